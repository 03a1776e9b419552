using System.Diagnostics;
using Osp.Search.Heuristics;

namespace Osp.Search.MergeAndShrink;

/// <summary>Holds construction to its budget. A step builds its result apart and commits last, so any step can be abandoned.</summary>
internal sealed class BuildMeter(BuildBudget budget)
{
#if NET
    private const GCCollectionMode Thoroughly = GCCollectionMode.Aggressive;
#else
    private const GCCollectionMode Thoroughly = GCCollectionMode.Forced;
#endif

    // Merging leaves the rest of the time to the distance tables, which get a little even when there is none.
    private const double MergingShare = 0.8;
    private const double LeastSecondsForTables = 0.1;
    private const int WorkBetweenChecks = 1 << 15;
    private const long LeastGarbageBytes = 8 << 20;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly double _seconds = budget.Time == Timeout.InfiniteTimeSpan ? double.PositiveInfinity : budget.Time.TotalSeconds;
    private readonly long _garbageAllowance = Math.Max(LeastGarbageBytes, budget.MemoryBytes / 4);
    private readonly long _allocatedAtStart = GC.GetAllocatedBytesForCurrentThread();
    private long _allocatedAtCollection;
    private double? _tablesDeadline;
    private long _work;

    public CancellationToken Cancellation => budget.Cancellation;

    /// <summary>The bytes that finished steps hold.</summary>
    public long HeldBytes { get; set; }

    /// <summary>What a step may use. A quarter of the budget is for garbage.</summary>
    public long FreeBytes => (budget.MemoryBytes / 4 * 3) - HeldBytes;

    private double Elapsed => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    private long Allocated => GC.GetAllocatedBytesForCurrentThread() - _allocatedAtStart;

    public void StartTables() => _tablesDeadline = Math.Max(_seconds, Elapsed + LeastSecondsForTables);

    /// <summary>Counts work, in transitions or the like, and now and then looks at the clock and the token.</summary>
    public bool HasTimeAfter(long work)
    {
        _work += work + 1;
        if (_work < WorkBetweenChecks)
            return true;
        _work = 0;
        Cancellation.ThrowIfCancellationRequested();

        // The collector knows nothing of the budget, and would let discarded factors pile up past it.
        if (Allocated - _allocatedAtCollection > _garbageAllowance)
        {
            GC.Collect();
            _allocatedAtCollection = Allocated;
        }

        return Elapsed < (_tablesDeadline ?? _seconds * MergingShare);
    }

    public void Spend(long work)
    {
        if (!HasTimeAfter(work))
            throw new BudgetSpentException();
    }

    /// <summary>After a construction that used much of its budget, gives the memory back to the system, where the search gets its own.</summary>
    public void ReleaseGarbage()
    {
        if (Allocated > _garbageAllowance)
            GC.Collect(GC.MaxGeneration, Thoroughly, blocking: true, compacting: true);
    }

    public void Check() => Spend(WorkBetweenChecks);

    public void Require(long bytes)
    {
        if (bytes > FreeBytes)
            throw new BudgetSpentException();
    }
}

/// <summary>Abandons a step of construction.</summary>
internal sealed class BudgetSpentException : Exception;
