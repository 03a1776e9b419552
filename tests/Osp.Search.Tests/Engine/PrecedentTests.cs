using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>Solves that build on the last one, against brute force.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class PrecedentTests
{
    [Test]
    public void Any_run_of_edits_and_steps_stays_optimal([Values] bool hasSeveralCosts, [Values] bool cheapest)
    {
        (int unsearched, int withKeptTables) = (0, 0);
        for (int seed = 0; seed < 250; seed++)
        {
            OspTask task = hasSeveralCosts ? RandomCosts.Mixed(RandomTasks.Mixed(seed, 4), seed)
                : seed % 5 == 0 ? Errands.Create(seed, places: 5, switches: 4, parcels: 2, bound: 12) : RandomTasks.Mixed(seed);
            using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 1, HasThreads = false, Cheapest = cheapest });
            planner.BuildOnEarlierSolves();
            var random = new Random(seed);
            for (int round = 0; round < 10; round++)
            {
                if (random.Next(8) == 0)
                {
                    // A search that is dropped half-way must leave nothing wrong behind.
                    planner.Begin();
                    for (int slice = random.Next(60); slice > 0; slice--)
                        planner.Advance(TimeSpan.Zero);
                    RandomEdits.Apply(planner, random);
                }

                planner.Solve();
                OspTask edited = planner.Situation.ToTask();
                Oracle.Check(planner, edited, seed, cheapest);
                unsearched += planner.Statistics.Generated == 0 && planner.Plan.Length > 0 ? 1 : 0;
                withKeptTables += planner.Report().Exists(report => report.Achievement.Text.Contains("kept", StringComparison.Ordinal)) ? 1 : 0;
                Edit(planner, edited, random, hasSeveralCosts);
            }
        }

        Assert.That(unsearched, Is.GreaterThan(100));
        if (!hasSeveralCosts)
            Assert.That(withKeptTables, Is.GreaterThan(50));
    }

    [Test]
    public void A_step_along_the_plan_needs_no_search_and_a_forbidden_step_no_new_tables()
    {
        OspTask task = Errands.Create(3, places: 14, switches: 16, parcels: 5, bound: 45);
        using Planner planner = Planner.Create(task, new SolveOptions { HasThreads = false, FirstInvestment = 200 });
        planner.BuildOnEarlierSolves();
        planner.Solve();
        (long utility, int[] plan) = (planner.Utility, planner.Plan.ToArray());
        TakeStep(planner, planner.Situation.ToTask());
        Assert.That((planner.Solve(), planner.Utility, planner.Statistics.Generated), Is.EqualTo((SolveStatus.Optimal, utility, 0L)));
        Assert.That(planner.Plan.ToArray(), Is.EqualTo(plan[1..]));

        planner.Situation.SetForbidden(plan[1], true);
        planner.Solve();
        using Planner cold = Planner.Create(planner.Situation.ToTask(), planner.Options);
        cold.Solve();
        Assert.That(planner.Utility, Is.EqualTo(cold.Utility));
        Assert.That(planner.Report().Single(report => report.Technique == Techniques.Patterns).Achievement, Has.Property("Text").Contains("kept").And.Property("Count").Positive);
    }

    private static void Edit(Planner planner, OspTask task, Random random, bool hasSeveralCosts)
    {
        Situation situation = planner.Situation;
        int action = planner.Plan.IsEmpty || random.Next(3) == 0 ? random.Next(planner.Task.Operators.Length) : planner.Plan[random.Next(planner.Plan.Length)];
        switch (random.Next(9))
        {
            case <= 1 when !planner.Plan.IsEmpty:
                TakeStep(planner, task);
                break;
            case 2:
                situation.SetForbidden(action, true);
                break;
            case 3:
                situation.SetCost(action, Math.Max(0, situation.CostOf(action) + random.Next(-1, 3)));
                break;
            case 4 when situation.Bound != OspTask.NoBound:
                situation.Bound = Math.Max(0, situation.Bound + random.Next(-2, 2));
                break;
            case 5 when hasSeveralCosts:
                RandomEdits.ApplyToNumbers(planner, random);
                break;
            case 5:
                situation.SetUtility(new Fact(random.Next(task.Variables.Length), 0), random.Next(4) == 0 ? 1_000_000 : random.Next(9));
                break;
            default:
                RandomEdits.Apply(planner, random);
                break;
        }
    }

    /// <summary>Moves the start one step along the plan, and takes the step's cost off the bound.</summary>
    private static void TakeStep(Planner planner, OspTask task)
    {
        Situation situation = planner.Situation;
        GroundState state = GroundState.StartOf(task).After(task.Structure, task.Operators[situation.AllowedOperators().ToList().BinarySearch(planner.Plan[0])])!;
        state.Values.CopyTo(situation.Start);
        state.Levels.CopyTo(situation.Levels);
        state.Fluents.CopyTo(situation.Fluents);
        situation.Bound -= situation.Bound == OspTask.NoBound ? 0 : state.Cost;
    }
}
