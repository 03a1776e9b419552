using System.Text.RegularExpressions;
using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

/// <summary>The code in docs/extending.md is the code here.</summary>
public partial class DocumentedExampleTests
{
    [Test]
    public void The_example_heuristic_is_admissible_and_keeps_the_optimum()
    {
        var options = new SolveOptions
        {
            CustomHeuristic = (task, budget) =>
            {
                Reformulation delta = Reformulation.StateDelta(task, budget.Cancellation);
                return delta.ToOspHeuristic(new BestRateHeuristic(delta.Task));
            },
        };

        int informed = 0;
        foreach ((int seed, OspTask task) in Samples.Mixed(200))
        {
            IOspHeuristic heuristic = options.CustomHeuristic(task, Samples.Ample);
            Assert.That(Samples.Situations(task).Where(at => heuristic.UpperBound(at.State, at.Budget) < at.Best), Is.Empty, $"seed {seed}");
            informed += heuristic.UpperBound(task.InitialState.AsSpan(), 1) < task.MaxUtility ? 1 : 0;

            using var planner = Planner.Create(task, options);
            planner.Solve();
            Assert.That(planner.HasPlan ? planner.Utility : (long?)null, Is.EqualTo(BruteForce.Solve(task)?.Utility), $"seed {seed}");
        }

        Assert.That(informed, Is.GreaterThan(30));
    }

    [Test]
    public void The_example_task_takes_the_road_that_fits_both_bounds()
    {
        var place = new Variable([new GroundName("at", "depot"), new GroundName("at", "harbour")]);
        GroundOperator Road(string name) => new(new GroundName(name), [new Fact(0, 0)], [new Effect(new Fact(0, 1))], cost: 0);
        var structure = new TaskStructure([place], [Road("hill"), Road("coast"), Road("tunnel")], axioms: []);

        var battery = new SecondaryCost([9, 3, 4], bound: 5);
        var minutes = new SecondaryCost([20, 60, 15], bound: 30);
        var task = new McfTask(structure, initialState: [0], goal: [new Fact(0, 1)], primaryCosts: [0, 1, 7], battery, minutes);

        McfResult result = McfSolver.Solve(task); // Optimal: the tunnel, for a toll of 7

        Assert.That((result.Status, result.Plan.Single(), result.PrimaryCost), Is.EqualTo((McfStatus.Optimal, 2, 7)));
    }

    [Test]
    public void The_page_shows_this_code()
    {
        static string Squeezed(string code) => string.Concat(code.Where(character => !char.IsWhiteSpace(character)));
        string compiled = Squeezed(string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "tests", "Osp.Search.Tests", "Paper")).Select(File.ReadAllText)));
        string[] shown = [.. CodeBlock().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "extending.md"))).Select(block => block.Groups[1].Value)];

        Assert.That(shown, Is.Not.Empty);
        Assert.That(shown.Where(code => !compiled.Contains(Squeezed(code), StringComparison.Ordinal)), Is.Empty);
    }

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
