using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Heuristics;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class PlannerTests
{
    private static IEnumerable<TestCaseData> Configurations()
    {
        foreach (string heuristic in HeuristicNames.All)
        {
            yield return new TestCaseData(heuristic, HeuristicNames.Blind, SearchKind.BranchAndBound);
            yield return new TestCaseData(heuristic, HeuristicNames.Blind, SearchKind.AStar);
            yield return new TestCaseData(HeuristicNames.Step, heuristic, SearchKind.BranchAndBound);
        }

        yield return new TestCaseData(HeuristicNames.LandmarkCut, HeuristicNames.MergeAndShrinkSoftGoals, SearchKind.BranchAndBound);
    }

    [TestCaseSource(nameof(Configurations))]
    public void Every_configuration_finds_the_brute_force_optimum(string heuristic, string guidance, SearchKind search)
    {
        for (int seed = 0; seed < 600; seed++)
        {
            OspTask task = TaskVariants.Vary(RandomTasks.Mixed(seed), seed);
            bool cheapest = seed % 2 == 0;
            using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = heuristic, Guidance = guidance, Search = search, Cheapest = cheapest });
            planner.Solve();
            Oracle.Check(planner, task, seed, cheapest);
        }
    }

    [Test]
    public void The_step_bound_keeps_the_optimum_on_many_tasks([Values(4, 7)] int variables)
    {
        for (int seed = 0; seed < 6000; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed, variables);
            using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = HeuristicNames.Step });
            planner.Solve();
            Oracle.Check(planner, task, seed);
        }
    }

    [Test]
    public void Any_number_of_threads_finds_the_optimum([Values(2, 3)] int threads, [Values(HeuristicNames.Blind, HeuristicNames.Step)] string heuristic)
    {
        for (int seed = 0; seed < 250; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed, 8);
            using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = heuristic, Threads = threads, Cheapest = seed % 2 == 0 });
            planner.Solve();
            Oracle.Check(planner, task, seed, seed % 2 == 0);
        }
    }

    [Test]
    public void A_classical_task_gets_its_cheapest_plan([ValueSource(typeof(HeuristicNames), nameof(HeuristicNames.All))] string heuristic)
    {
        for (int seed = 0; seed < 600; seed++)
        {
            OspTask random = RandomTasks.Create(seed, TaskFeatures.HardGoal | (TaskFeatures)(seed & 0b111001));
            var task = new OspTask(random.Structure, random.InitialState, [], random.Bound, random.Goal, new TaskTraits(isClassical: true));
            using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = heuristic });
            planner.Solve();
            Oracle.Check(planner, task, seed, cheapest: true);
        }
    }

    [Test]
    public void No_step_of_a_plan_can_be_dropped()
    {
        for (int seed = 0; seed < 2000; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed);
            using Planner planner = Planner.Create(task, new SolveOptions { Guidance = HeuristicNames.Step });
            planner.Solve();
            int[] plan = planner.Plan.ToArray();
            for (int dropped = 0; dropped < plan.Length; dropped++)
                Assert.That(BruteForce.Replay(task, plan.Where((_, step) => step != dropped))?.Utility ?? long.MinValue, Is.LessThan(planner.Utility), $"seed {seed}");
        }
    }

    [Test]
    public void The_trade_off_curve_is_optimal_at_every_budget([Values(HeuristicNames.Auto, HeuristicNames.Blind, HeuristicNames.LandmarkCut)] string heuristic)
    {
        for (int seed = 0; seed < 800; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed);
            using Planner planner = Planner.Create(task, new SolveOptions { TradeOff = true, Heuristic = heuristic });
            planner.Solve();
            Oracle.Check(planner, task, seed, cheapest: true);
            IEnumerable<Outcome?> expected = Enumerable.Range(0, (int)Math.Min(task.Bound, planner.Cost) + 1)
                .Select(budget => BruteForce.Solve(task, task.InitialState, budget)).Where(outcome => outcome is not null).Distinct();
            Assert.That(planner.Curve.Select(point => BruteForce.Replay(task, point.Plan)), Is.EqualTo(expected), $"seed {seed}");
        }
    }

    [Test]
    public void A_reused_planner_follows_its_situation([Values(HeuristicNames.Auto, HeuristicNames.MergeAndShrinkSoftGoals)] string heuristic)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed);
            using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = heuristic });
            var random = new Random(seed);
            for (int round = 0; round < 8; round++)
            {
                RandomEdits.Apply(planner, random);
                planner.Solve();
                Oracle.Check(planner, planner.Situation.ToTask(), seed);
                Assert.That(planner.Plan.ToArray().Where(planner.Situation.IsForbidden), Is.Empty);
            }
        }
    }

    [Test]
    public void A_task_survives_being_written_as_data()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed);
            var writer = new DataWriter();
            TaskCodec.Write(writer, task);
            OspTask read = TaskCodec.Read(new DataReader(System.Text.Encoding.ASCII.GetBytes(writer.ToString())));
            Assert.That(BruteForce.Solve(read), Is.EqualTo(BruteForce.Solve(task)));
            Assert.That(read.Operators.Select(action => action.Name), Is.EqualTo(task.Operators.Select(action => action.Name)));
        }
    }
}
