using System.Collections.Concurrent;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Heuristics;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>Tasks with several budgets, penalties, gains, refills and fluents, against a brute force that assumes no dominance.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class SeveralCostsTests
{
    private static readonly ConcurrentDictionary<int, (OspTask Task, Outcome? Best)> Cases = [];

    [Test]
    public void Each_technique_alone_finds_the_optimum_and_acts([ValueSource(typeof(Acting), nameof(Acting.Reported))] Techniques technique)
    {
        int acted = 0;
        for (int seed = 0; seed < 450; seed++)
        {
            (OspTask task, Outcome? best) = Case(seed);
            acted += Acting.SolveWith(technique, task, best, seed) ? 1 : 0;
        }

        Assert.That(acted, Is.GreaterThan(10));
    }

    [Test]
    public void All_techniques_together_find_the_optimum([Values(1, 3)] int threads, [Values] bool cheapest)
    {
        for (int seed = 0; seed < (threads == 1 ? 300 : 100); seed++)
            Check(seed, new SolveOptions { FirstInvestment = 1, Threads = threads, HasThreads = threads > 1, Cheapest = cheapest });
    }

    [Test]
    public void Each_named_heuristic_finds_the_optimum([ValueSource(typeof(HeuristicNames), nameof(HeuristicNames.All))] string heuristic, [Values] SearchKind search)
    {
        for (int seed = 0; seed < 300; seed += 1 + (seed % 2))
            Check(seed, new SolveOptions { Heuristic = heuristic, Search = search, Cheapest = seed % 3 == 0, Threads = heuristic == HeuristicNames.Blind && seed < 60 ? 2 : 1 });
    }

    [Test]
    public void The_upper_bound_is_true_wherever_a_search_stops()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            (OspTask task, Outcome? best) = Case(seed);
            using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 1 });
            long least = long.MaxValue;
            for (planner.Begin(); planner.Advance(TimeSpan.Zero) == SolveStatus.Running;)
                least = Math.Min(least, planner.UpperBound);
            Assert.That(least, Is.GreaterThanOrEqualTo(best?.Utility ?? long.MinValue), $"seed {seed}");
        }
    }

    [Test]
    public void A_reused_planner_follows_its_levels_costs_and_penalties()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            using Planner planner = Planner.Create(RandomCosts.Mixed(RandomTasks.Mixed(seed, 4), seed), new SolveOptions { FirstInvestment = 2, HasThreads = false, Cheapest = seed % 2 == 0 });
            var random = new Random(seed);
            for (int round = 0; round < 6; round++)
            {
                RandomEdits.Apply(planner, random);
                RandomEdits.ApplyToNumbers(planner, random);
                planner.Solve();
                Oracle.Check(planner, planner.Situation.ToTask(), seed, seed % 2 == 0);
            }
        }
    }

    [Test]
    public void The_curve_over_a_budget_is_optimal_at_every_level()
    {
        int curves = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            OspTask task = RandomCosts.Add(RandomTasks.Mixed(seed, 5), seed, CostFeatures.Budgets | (CostFeatures)(seed & 2));
            using Planner planner = Planner.Create(task, new SolveOptions { TradeOff = true, TradeOffResource = 0, FirstInvestment = 1 });
            try
            {
                planner.Solve();
            }
            catch (ArgumentException refusal) when (refusal.Message.Contains("(budget0) is no budget", StringComparison.Ordinal))
            {
                continue;
            }

            (long Used, long Utility) PointOf(GroundState end) => (task.Structure.Numerics.Resources[0].Start - end.Levels[0], end.Utility(task));
            List<(long Used, long Utility)> all = [.. CostsBruteForce.Plans(task).Select(PointOf).Distinct().Order()];
            Assert.That(
                planner.Curve.Select(point => PointOf(CostsBruteForce.End(task, point.Plan)!)),
                Is.EqualTo(all.Where(point => !all.Exists(other => other != point && other.Used <= point.Used && other.Utility >= point.Utility))),
                $"seed {seed}");
            curves += planner.Curve.Count > 1 ? 1 : 0;
        }

        Assert.That(curves, Is.GreaterThan(30));
    }

    [Test]
    public void A_budget_written_as_a_resource_costs_no_more_work_or_memory_than_a_bound([Values] bool unitCosts)
    {
        OspTask bounded = Errands.Create(5, places: 10, switches: 10, parcels: 3, bound: 18, unitCosts);
        ImmutableArray<GroundOperator> operators =
        [
            .. bounded.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, 1) { Numeric = new() { Uses = [new(0, -action.Cost, action.Cost)] } }),
        ];
        var structure = new TaskStructure(bounded.Variables, operators, []) { Numerics = new() { Resources = [new(new GroundName("battery"), bounded.Bound, AtEnd: 0)] } };

        static (long, long, long, long) Work(OspTask task)
        {
            using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 500, HasThreads = false });
            planner.Solve();
            return (planner.Utility, planner.Statistics.Generated, planner.Statistics.Stored, planner.Statistics.MemoryBytes);
        }

        Assert.That(Work(new OspTask(structure, bounded.InitialState, bounded.Rewards, OspTask.NoBound, [])), Is.EqualTo(Work(bounded)));
    }

    [Test]
    public void A_warm_planner_with_labels_allocates_nothing()
    {
        using Planner planner = Planner.Create(RandomCosts.Add(Errands.Create(2, places: 6, switches: 6, parcels: 1, bound: 10), 1, CostFeatures.Budgets | CostFeatures.Penalties | CostFeatures.Fluents));
        long allocated = 0;
        for (int round = 0; round < 3; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int level = 0; level < 8; level++)
            {
                planner.Situation.Levels[0] = level;
                planner.Situation.SetPenalty(0, level);
                planner.Situation.Bound = level % 3 == 0 ? OspTask.NoBound : 10;
                planner.Solve();
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.That(allocated, Is.Zero);
    }

    private static (OspTask Task, Outcome? Best) Case(int number) => Cases.GetOrAdd(number, static seed =>
    {
        OspTask plain = seed % 5 == 0 ? new Twins(seed, (Flaw)(seed / 5 % 6), maxVariables: 2).Task
            : seed % 5 == 1 ? Errands.Create(seed, places: 4, switches: 3, parcels: 1, bound: 5 + (seed % 6), unitCosts: seed % 2 == 0)
            : TaskVariants.Vary(RandomTasks.Mixed(seed), seed);
        OspTask task = RandomCosts.Mixed(plain, seed);
        return (task, CostsBruteForce.Solve(task));
    });

    private static void Check(int seed, SolveOptions options)
    {
        (OspTask task, Outcome? best) = Case(seed);
        using Planner planner = Planner.Create(task, options);
        planner.Solve();
        Oracle.Check(planner, task, best, seed, options.Cheapest);
    }
}
