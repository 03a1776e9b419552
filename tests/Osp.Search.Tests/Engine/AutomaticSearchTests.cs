using Osp.Model;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>The automatic search with its thresholds lowered, so that tiny tasks go through every stage.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class AutomaticSearchTests
{
    private static readonly Techniques All = Enum.GetValues<Techniques>().Aggregate((all, one) => all | one);

    [Test]
    public void Each_technique_finds_the_optimum_alone_and_the_others_without_it([Values] Techniques technique, [Values] bool isAlone)
    {
        int acted = 0;
        for (int seed = 0; seed < 100; seed++)
            acted += Check(seed + (1000 * (int)technique), isAlone ? All & ~technique : technique, technique);
        if (!isAlone || Acting.Reported.Contains(technique))
            Assert.That(acted, isAlone ? Is.Positive : Is.Zero);
    }

    [Test]
    public void Each_technique_acts_when_it_has_the_first_turn([ValueSource(typeof(Acting), nameof(Acting.Reported))] Techniques technique) =>
        Assert.That(Enumerable.Range(0, 150).Select(seed => (seed, Task: TaskVariants.Vary(TaskOf(seed), seed))).Count(one => Acting.SolveWith(technique, one.Task, BruteForce.Solve(one.Task), one.seed)), Is.GreaterThan(5));

    [Test]
    public void Every_combination_of_the_general_techniques_finds_the_optimum_beside_any_others([Range(0, 3)] int round)
    {
        var random = new Random(round);
        for (int without = 0; without < (int)Techniques.Decomposition; without++)
            Check((1000 * without) + without + round, All & (Techniques)(without + ((int)Techniques.Decomposition * random.Next(256))));
    }

    [Test]
    public void The_curve_survives_pruning_by_patterns()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            OspTask task = TaskOf(seed);
            using Planner pruned = Planner.Create(task, new SolveOptions { FirstInvestment = 1, TradeOff = true });
            using Planner blind = Planner.Create(task, new SolveOptions { Heuristic = "blind", TradeOff = true });
            pruned.Solve();
            blind.Solve();
            Assert.That(pruned.Curve.Select(point => BruteForce.Replay(task, point.Plan)), Is.EqualTo(blind.Curve.Select(point => new Outcome(point.Utility, point.Cost))), $"seed {seed}");
        }
    }

    [Test]
    public void Tables_are_built_again_for_each_situation()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            using Planner planner = Planner.Create(TaskOf(seed), new SolveOptions { FirstInvestment = 1, HasThreads = false });
            var random = new Random(seed);
            for (int round = 0; round < 6; round++)
            {
                RandomEdits.Apply(planner, random);
                planner.Situation.SetCost(random.Next(planner.Task.Operators.Length), random.Next(5));
                planner.Solve();
                Oracle.Check(planner, planner.Situation.ToTask(), seed);
            }
        }
    }

    [Test]
    public void A_classical_search_stays_optimal_when_it_changes_heuristic()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            OspTask errands = Errands.Create(seed, places: 5, switches: 3, parcels: 2, OspTask.NoBound);
            var task = new OspTask(errands.Structure, errands.InitialState, [], OspTask.NoBound, [.. errands.Rewards.Select(reward => reward.Fact!.Value)], new TaskTraits(isClassical: true));
            using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 1 });
            planner.Solve();
            Oracle.Check(planner, task, seed, cheapest: true);
        }
    }

    [Test]
    public void Any_number_of_threads_proves_what_blind_search_does([Values(2, 3, 5)] int threads)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            OspTask task = Errands.Create(seed, places: 12, switches: 12, parcels: 3, bound: 17, unitCosts: seed % 2 == 0);
            using Planner blind = Planner.Create(task, new SolveOptions { Heuristic = "blind" });
            using Planner planner = Planner.Create(task, new SolveOptions { Threads = threads, FirstInvestment = 10, Without = Techniques.Patterns | Techniques.Beam });
            Assert.That((blind.Solve(), planner.Solve()), Is.EqualTo((SolveStatus.Optimal, SolveStatus.Optimal)));
            Assert.That(BruteForce.Replay(task, planner.Plan.ToArray())?.Utility, Is.EqualTo(blind.Utility), $"seed {seed}");
        }
    }

    [Test]
    public void One_thread_gives_the_same_plan_every_time()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            using Planner planner = Planner.Create(Errands.Create(seed, places: 9, switches: 9, parcels: 3, bound: 20), new SolveOptions { FirstInvestment = 20 });
            planner.Solve();
            (int[] plan, long generated) = (planner.Plan.ToArray(), planner.Statistics.Generated);
            planner.Solve();
            Assert.That(planner.Plan.ToArray(), Is.EqualTo(plan));
            Assert.That(planner.Statistics.Generated, Is.EqualTo(generated));
        }
    }

    private static int Check(int seed, Techniques without, Techniques watched = Techniques.None)
    {
        OspTask task = TaskVariants.Vary(TaskOf(seed), seed);
        using Planner planner = Planner.Create(task, new SolveOptions { Without = without, FirstInvestment = 1, Cheapest = seed % 3 == 0, Threads = seed % 7 < 2 ? 2 + (seed % 7) : 1, HasThreads = seed % 14 < 3 });
        planner.Solve();
        Oracle.Check(planner, task, seed, seed % 3 == 0);
        return Acting.Count(planner, watched);
    }

    private static OspTask TaskOf(int seed) =>
        seed % 5 == 0 ? new Twins(seed, (Flaw)(seed / 5 % 6)).Task
        : seed % 2 == 0 ? RandomTasks.Mixed(seed, 9)
        : Errands.Create(seed, places: 5, switches: 4, parcels: 2, bound: 4 + (seed % 11), unitCosts: seed % 4 == 1);
}
