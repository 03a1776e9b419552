using Osp.Model;
using Osp.Search;
using Osp.Search.Heuristics;
using Osp.Search.LandmarkCut;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;
using Released.Ferry;

namespace Osp.Compatibility.Tests;

/// <summary>The ground task and the search, as the release offers them to researchers.</summary>
public class SearchProgramTests
{
    private static readonly TaskStructure Lamps = new(
        [new Variable([null, new GroundName("lit", "a")]), new Variable([null, new GroundName("lit", "b")])],
        [
            new GroundOperator(new GroundName("light", "a"), [new Fact(0, 0)], [new Effect(new Fact(0, 1))], 2),
            new GroundOperator(new GroundName("light", "b"), [new Fact(1, 0)], [new Effect(new Fact(1, 1))], 3),
        ],
        []);

    private static readonly OspTask Evening = new(
        Lamps, [0, 0], [new Reward(new GroundName("lit", "a"), 4, new Fact(0, 1)), new Reward(new GroundName("lit", "b"), 5, new Fact(1, 1))], 4, []);

    [Test]
    public void Stored_data_is_the_task_that_the_stored_code_runs()
    {
        OspTask task = default(Monday.CompiledTask).Model;
        using Planner compiled = Planner.Create<Monday.CompiledTask>(), tables = Planner.Create(task);

        Assert.That((task.CostScale.ToDecimal(task.Bound), task.MaxUtility), Is.EqualTo((5.5m, 11L)));
        Assert.That((compiled.Solve(), compiled.Utility, compiled.Cost), Is.EqualTo((SolveStatus.Optimal, 7L, 55L)));
        Assert.That((tables.Solve(), tables.Utility, tables.Cost), Is.EqualTo((SolveStatus.Optimal, 7L, 55L)));
    }

    [Test]
    public void A_heuristic_of_ones_own_prunes()
    {
        using Planner planner = Planner.Create(Evening, new SolveOptions
        {
            Search = SearchKind.AStar,
            Without = Techniques.Symbolic,
            CustomHeuristic = (task, budget) =>
            {
                var soft = Reformulation.SoftGoals(task);
                return soft.ToOspHeuristic(new LandmarkCutHeuristic(soft.Task, budget.Cancellation));
            },
        });

        Assert.That((planner.Solve(), planner.Utility, planner.UpperBound, planner.MaxUtility), Is.EqualTo((SolveStatus.Optimal, 5L, 5L, 9L)));
        Assert.That(planner.Task.Operators[planner.Plan[0]].ToString(), Is.EqualTo("(light b)"));
        Assert.That(HeuristicNames.All, Does.Contain(HeuristicNames.LandmarkCut));
    }

    [Test]
    public void Several_cost_functions_are_kept()
    {
        McfResult result = McfSolver.Solve(new McfTask(Lamps, [0, 0], [], [-4, -5], new SecondaryCost([2, 3], 5), new SecondaryCost([1, 7], 6)));
        Assert.That((result.Status, result.PrimaryCost, result.Plan.Single()), Is.EqualTo((McfStatus.Optimal, -4L, 0)));

        var deltas = Reformulation.StateDelta(Evening);
        Assert.That(deltas.UtilityOf(McfSolver.Solve(deltas.Task).PrimaryCost), Is.EqualTo(5));
    }
}
