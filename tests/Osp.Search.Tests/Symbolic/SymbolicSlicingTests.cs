using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Symbolic;

/// <summary>How symbolic search shares its work between directions, threads and slices.</summary>
public class SymbolicSlicingTests
{
    [TestCase(1, 0.9, false, true)]
    [TestCase(1, 1.0, true, false)]
    [TestCase(2, 0.9, true, true)]
    [TestCase(2, 1.1, true, true)]
    [TestCase(2, 0.5, false, true)]
    [TestCase(2, 2.0, true, false)]
    [TestCase(2, double.PositiveInfinity, true, false)]
    public void A_direction_runs_unless_it_is_ahead_of_its_share(int threads, double backwardProgress, bool forward, bool backward) =>
        Assert.That(DirectionBalance.Choose(threads, backwardProgress, maxLead: 1.15), Is.EqualTo((forward, backward)));

    [Test]
    public void Both_directions_may_run_at_once([Values(0, 1)] long weight)
    {
        var options = new SymbolicOptions { HeadStart = 0, StepsBetweenCheckpoints = 4, WordsBeforeCollection = 0, MaxLead = double.PositiveInfinity, CostWeight = weight };
        for (int seed = 0; seed < 12; seed++)
        {
            OspTask task = Errands.Create(seed, places: 6, switches: 5, parcels: 2, bound: 8 + seed, unitCosts: seed % 2 == 0);
            using var account = new MemoryAccount();
            using var search = new SymbolicSearch(task, account, options) { StepLimit = 1 };
            search.Advance(long.MaxValue, long.MinValue);
            Assert.That(search.StartBeside(2, long.MaxValue, long.MinValue), Is.EqualTo(2));
            search.EndBy(long.MaxValue);

            Outcome outcome = BruteForce.Replay(task, search.Plan)!.Value;
            Assert.That((search.IsFinished, outcome.Utility - (weight * outcome.Cost), account.Used), Is.EqualTo((true, SymbolicRuns.BestNetValue(task, weight), 0L)), $"seed {seed}");
        }
    }

    [Test]
    public void Without_threads_slices_change_nothing()
    {
        OspTask task = Errands.Create(3, places: 8, switches: 8, parcels: 3, bound: 20);
        Assert.That(Run(deadline: 0), Is.EqualTo(Run(long.MaxValue)));

        (long Steps, string Plan) Run(long deadline)
        {
            using var account = new MemoryAccount();
            using var search = new SymbolicSearch(task, account, new SymbolicOptions { UsesThreads = false, HeadStart = 100, StepsBetweenCheckpoints = 2 });
            while (!search.IsFinished)
                search.Advance(deadline, long.MinValue);
            return (search.Steps, string.Join(' ', search.Plan));
        }
    }

    [Test]
    public void It_pauses_soon_after_a_step_limit([Values] bool usesThreads)
    {
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(Errands.Huge(), account, new SymbolicOptions { UsesThreads = usesThreads });
        for (long limit = 100_000; limit <= 500_000; limit += 100_000)
        {
            search.StepLimit = limit;
            search.Advance(long.MaxValue, long.MinValue);
            Assert.That(search.Steps, Is.InRange(limit, limit + (usesThreads ? 1000 : 100_000)));
        }
    }

    [Test]
    public void Cancellation_ends_a_slice_and_the_search_goes_on_afterwards([Values] bool usesThreads)
    {
        using var cancellation = new CancellationTokenSource();
        int thread = 0;

        // The backward search asks for the mutexes in its first turn, which so is the moment of the cancellation.
        var options = new SymbolicOptions
        {
            UsesThreads = usesThreads,
            HeadStart = 100,
            SharedMutexes = () =>
            {
                thread = Environment.CurrentManagedThreadId;
                cancellation.Cancel();
                return null;
            },
        };
        OspTask task = Errands.Create(0, places: 6, switches: 5, parcels: 2, bound: 12);
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(task, account, options);
        search.Advance(long.MaxValue, long.MinValue, cancellation.Token);
        Assert.That((search.IsFinished, thread != Environment.CurrentManagedThreadId), Is.EqualTo((false, usesThreads)));

        search.Advance(long.MaxValue, long.MinValue);
        Assert.That((search.IsFinished, BruteForce.Replay(task, search.Plan)), Is.EqualTo((true, BruteForce.Solve(task))));
    }
}
