using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic;
using Osp.Testing;

namespace Osp.Search.Tests.Symbolic;

/// <summary>Runs symbolic searches to their end, and adds up how often their pruning acted.</summary>
internal sealed class SymbolicRuns
{
    public long BackwardPrunings { get; private set; }

    public long MutexPrunings { get; private set; }

    /// <summary>By brute force; null when the hard goal is out of reach.</summary>
    public static long? BestNetValue(OspTask task, long weight) => BruteForce.Reachable(task.Structure, task.InitialState, task.Bound)
        .Where(reached => TaskStructure.Holds(task.Goal, reached.State.AsSpan()))
        .Max(reached => (long?)(task.UtilityOf(reached.State.AsSpan()) - (weight * reached.Cost)));

    /// <summary>The plan's net value and cost, after a check that the plan has them.</summary>
    public Outcome? Solve(OspTask task, SymbolicOptions options, Func<int, long> incumbentAt, long deadline = long.MaxValue)
    {
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(task, account, options);
        for (int slice = 0; !search.IsFinished && !search.IsOutOfMemory; slice++)
            search.Advance(deadline, incumbentAt(slice));
        Assert.That((search.IsFinished, account.Used), Is.EqualTo((true, 0L)));
        BackwardPrunings += search.BackwardPrunings;
        MutexPrunings += search.MutexPrunings;
        if (!search.HasPlan)
            return null;
        Assert.That(BruteForce.Replay(task, search.Plan), Is.EqualTo(new Outcome(search.Utility + (options.CostWeight * search.Cost), search.Cost)));
        return new Outcome(search.Utility, search.Cost);
    }
}
