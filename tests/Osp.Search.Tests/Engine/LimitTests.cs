using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

public sealed class LimitTests
{
    private static IEnumerable<TestCaseData> Stops()
    {
        foreach (string heuristic in new[] { HeuristicNames.Auto, HeuristicNames.Blind })
        {
            yield return new TestCaseData(new SolveOptions { Heuristic = heuristic, NodeLimit = 30_000 }, SolveStatus.NodeLimit).SetArgDisplayNames(heuristic, "nodes");
            yield return new TestCaseData(new SolveOptions { Heuristic = heuristic, TimeLimit = TimeSpan.FromMilliseconds(50) }, SolveStatus.Timeout).SetArgDisplayNames(heuristic, "time");
            yield return new TestCaseData(new SolveOptions { Heuristic = heuristic, MemoryLimit = 6 << 20 }, SolveStatus.Memory).SetArgDisplayNames(heuristic, "memory");
            yield return new TestCaseData(new SolveOptions { Heuristic = heuristic, MemoryLimit = 6 << 20, Threads = 2 }, SolveStatus.Memory).SetArgDisplayNames(heuristic, "memory on threads");
            yield return new TestCaseData(new SolveOptions { Heuristic = heuristic, MemoryLimit = 0 }, SolveStatus.Memory).SetArgDisplayNames(heuristic, "no memory");
        }
    }

    [TestCaseSource(nameof(Stops))]
    public void A_limit_leaves_a_valid_plan_and_a_gap(SolveOptions options, SolveStatus expected)
    {
        OspTask task = Errands.Huge();
        using Planner planner = Planner.Create(task, options);
        Assert.That(planner.Solve(), Is.EqualTo(expected));
        Assert.That(BruteForce.Replay(task, planner.Plan.ToArray()), Is.EqualTo(new Outcome(planner.Utility, planner.Cost)));
        Assert.That(planner.UpperBound, Is.GreaterThan(planner.Utility));
        if (options.MemoryLimit > 0)
            Assert.That(planner.Statistics.MemoryBytes, Is.LessThanOrEqualTo(options.MemoryLimit));
    }

    [Test]
    public void Running_out_of_memory_at_any_point_never_gives_a_wrong_answer([Values(1, 2)] int threads)
    {
        HashSet<SolveStatus> seen = [];
        OspTask twins = Enumerable.Range(0, 200).Select(seed => new Twins(seed).Task).First(task => task.Goal.IsEmpty && BruteForce.Reachable(task.Structure, task.InitialState, task.Bound).Count > 1000);
        OspTask[] tasks = [.. Enumerable.Range(0, 4).Select(seed => Errands.Create(seed, places: 7, switches: 6, parcels: 2, bound: 14)), twins];
        long[] optima = Array.ConvertAll(tasks, task => BruteForce.Solve(task)!.Value.Utility);
        for (int seed = 0; seed < 500; seed++)
        {
            (OspTask task, long best) = (tasks[seed % 5], optima[seed % 5]);
            using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 50, MemoryLimit = 40_000 + (seed * 900 * threads), Threads = threads });
            for (int round = 0; round < 2; round++)
            {
                seen.Add(planner.Solve());
                Assert.That(BruteForce.Replay(task, planner.Plan.ToArray())?.Utility, Is.EqualTo(planner.Utility));
                Assert.That(planner.UpperBound, Is.GreaterThanOrEqualTo(best));
                Assert.That(planner.Status == SolveStatus.Memory || planner.Utility == best);
            }
        }

        Assert.That(seen, Is.EquivalentTo(new[] { SolveStatus.Memory, SolveStatus.Optimal }));
    }

    [Test]
    public void The_upper_bound_is_true_wherever_a_search_stops([Values(SearchKind.BranchAndBound, SearchKind.AStar)] SearchKind search, [Values(HeuristicNames.Auto, HeuristicNames.LandmarkCut)] string heuristic)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            OspTask task = Errands.Create(seed, places: 5, switches: 4, parcels: 1, bound: 9);
            long best = BruteForce.Solve(task)!.Value.Utility;
            using Planner planner = Planner.Create(task, new SolveOptions { Search = search, Heuristic = heuristic, FirstInvestment = 1, Cheapest = true });
            planner.Begin();
            while (planner.Advance(TimeSpan.Zero) == SolveStatus.Running)
                Assert.That(planner.UpperBound, Is.GreaterThanOrEqualTo(best));
            Oracle.Check(planner, task, seed, cheapest: true);
        }
    }

    [Test]
    public void Cancelling_from_a_better_plan_keeps_that_plan()
    {
        using var cancellation = new CancellationTokenSource();
        using Planner planner = Planner.Create(Errands.Huge());
        List<long> utilities = [];
        planner.Improved += (_, _) =>
        {
            utilities.Add(planner.Utility);
            if (utilities.Count == 4)
                cancellation.Cancel();
        };
        Assert.That(planner.Solve(cancellation.Token), Is.EqualTo(SolveStatus.Cancelled));
        Assert.That(utilities, Is.Ordered.And.Unique);
        Assert.That(planner.Utility, Is.EqualTo(utilities[3]));
    }

    [Test]
    public void Blind_search_stores_once_each_state_that_can_afford_a_step([Values] bool unitCosts, [Values(1, 2)] int threads)
    {
        OspTask task = Errands.Create(3, places: 12, switches: 14, parcels: 3, bound: unitCosts ? 10 : 13, unitCosts);
        using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = HeuristicNames.Blind, Threads = threads });
        planner.Solve();
        Assert.That(planner.Statistics.Stored, Is.EqualTo(BruteForce.Reachable(task.Structure, task.InitialState, task.Bound - task.Operators.Min(action => action.Cost)).Count).And.GreaterThan(10_000));
    }

    [Test]
    public void A_warm_planner_allocates_nothing()
    {
        using Planner planner = Planner.Create(Errands.Create(2, places: 6, switches: 6, parcels: 1, bound: 10));
        long allocated = 0;
        for (int round = 0; round < 3; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int place = 0; place < 6; place++)
            {
                planner.Situation.Start[0] = place;
                planner.Situation.SetUtility(new Fact(1, 1), place);
                planner.Solve();
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.That(allocated, Is.Zero);
    }

    [Test]
    public void Short_searches_warm_a_planner_for_a_long_one()
    {
        const int Places = 12;
        OspTask task = Errands.Create(3, Places, switches: 14, parcels: 3, bound: 11, unitCosts: true);
        (long Allocated, long Generated) Run()
        {
            using Planner planner = Planner.Create(task, new SolveOptions { Heuristic = HeuristicNames.Blind, Threads = 1 });

            // Only a switch that cannot be set is worth anything. So the search is long, but no list has to grow for a plan.
            foreach (Reward reward in task.Rewards.Skip(1))
                planner.Situation.SetUtility(reward.Fact!.Value, 0);
            planner.Situation.SetForbidden(3 * Places, true);
            planner.Situation.Bound = 2;
            planner.Solve();
            planner.Solve();
            planner.Situation.Bound = task.Bound;
            long before = GC.GetAllocatedBytesForCurrentThread();
            planner.Solve();
            return (GC.GetAllocatedBytesForCurrentThread() - before, planner.Statistics.Generated);
        }

        // The runtime itself allocates when it first runs some code.
        Run();
        (long allocated, long generated) = Run();
        Assert.That(generated, Is.GreaterThan(2 * SolveOptions.Default.FirstInvestment));
        Assert.That(allocated, Is.Zero);
    }

    [Test]
    public void Costs_that_could_overflow_are_exact_or_refused([Values(40, 61)] int bits)
    {
        OspTask small = Errands.Create(4, places: 4, switches: 3, parcels: 1, OspTask.NoBound, unitCosts: true);
        ImmutableArray<GroundOperator> dear = [.. small.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, 1L << bits))];
        using Planner planner = Planner.Create(new OspTask(new TaskStructure(small.Variables, dear, []), small.InitialState, small.Rewards, OspTask.NoBound, []));
        if (bits == 61)
        {
            Assert.That(() => planner.Solve(), Throws.TypeOf<OverflowException>());
            return;
        }

        planner.Solve();
        Oracle.Check(planner, planner.Task, bits);
    }

    [Test]
    public void Very_fine_costs_without_a_bound_keep_the_automatic_search()
    {
        OspTask small = Errands.Create(4, places: 8, switches: 8, parcels: 2, OspTask.NoBound);
        using Planner planner = Planner.Create(WithCosts(small, cost => (cost * 1_000_000_000_000) + 1, small.Rewards, []), new SolveOptions { FirstInvestment = 10, HasThreads = false });
        planner.Solve();
        Assert.That((planner.Status, planner.Utility, Acting.Count(planner, Techniques.Beam) + Acting.Count(planner, Techniques.LocalSearch) > 0), Is.EqualTo((SolveStatus.Optimal, small.MaxUtility, true)));
    }

    [Test]
    public void A_plan_too_dear_for_a_number_is_never_passed_over([Values] bool tradesOff, [Values] bool isReachable)
    {
        OspTask small = Errands.Create(4, places: 4, switches: 3, parcels: 0, OspTask.NoBound, unitCosts: true);
        OspTask task = WithCosts(small, _ => 1L << 61, tradesOff ? small.Rewards : [], tradesOff ? [] : [new Fact(1, 1), new Fact(2, 1)]);
        using Planner planner = Planner.Create(task, new SolveOptions { TradeOff = tradesOff });
        for (int action = 0; action < task.Operators.Length && !isReachable; action++)
            planner.Situation.SetForbidden(action, task.Operators[action].Name.Symbol == "set");
        if (isReachable)
            Assert.That(() => planner.Solve(), Throws.TypeOf<OverflowException>());
        else
            Assert.That(planner.Solve(), Is.EqualTo(tradesOff ? SolveStatus.Optimal : SolveStatus.Unsolvable));
    }

    [Test]
    public void Use_after_dispose_throws()
    {
        Planner planner = Planner.Create(RandomTasks.Create(1));
        planner.Dispose();
        Assert.That(() => planner.Solve(), Throws.TypeOf<ObjectDisposedException>());
        Assert.That(() => planner.Plan.Length, Throws.TypeOf<ObjectDisposedException>());
    }

    private static OspTask WithCosts(OspTask task, Func<long, long> cost, ImmutableArray<Reward> rewards, ImmutableArray<Fact> goal) => new(
        new TaskStructure(task.Variables, [.. task.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, cost(action.Cost)))], []),
        task.InitialState,
        rewards,
        OspTask.NoBound,
        goal,
        new TaskTraits(isClassical: rewards.IsEmpty));
}
