namespace Osp.Search.MultiCost;

/// <summary>How a multiple-cost-function task turned out.</summary>
public enum McfStatus
{
    /// <summary>The plan has the least primary cost.</summary>
    Optimal,

    /// <summary>No plan keeps within the bounds.</summary>
    Unsolvable,

    /// <summary>There is no best plan: one can go round a cycle of negative primary cost that no bound limits.</summary>
    NegativeCycle,

    /// <summary>The time limit stopped the search.</summary>
    Timeout,

    /// <summary>The memory limit stopped the search.</summary>
    Memory,

    /// <summary>The node limit stopped the search.</summary>
    NodeLimit,

    /// <summary>The caller stopped the search.</summary>
    Cancelled,
}

/// <summary>The answer to a multiple-cost-function task.</summary>
public sealed class McfResult
{
    internal McfResult(McfTask task, McfStatus status, bool hasPlan, ImmutableArray<int> plan, Range cycle, long? lowerBound, long expansions)
    {
        Status = status;
        HasPlan = hasPlan;
        LowerBound = lowerBound;
        Plan = plan;
        Cycle = cycle;
        Expansions = expansions;
        PrimaryCost = plan.Sum(action => task.PrimaryCosts[action]);
        SecondaryCosts = [.. task.SecondaryCosts.Select(secondary => plan.Sum(action => secondary.Costs[action]))];
    }

    /// <summary>How the task turned out.</summary>
    public McfStatus Status { get; }

    /// <summary>Whether a plan was found. After a limit, a better one may exist.</summary>
    public bool HasPlan { get; }

    /// <summary>No plan has a lower primary cost; <see langword="null"/> if no finite bound is known, or no plan exists.</summary>
    public long? LowerBound { get; }

    /// <summary>The operators of the best plan that was found; none without one.</summary>
    public ImmutableArray<int> Plan { get; }

    /// <summary>With <see cref="McfStatus.NegativeCycle"/>, the steps of <see cref="Plan"/> that can be repeated without end; otherwise empty.</summary>
    public Range Cycle { get; }

    /// <summary>The primary cost of <see cref="Plan"/>.</summary>
    public long PrimaryCost { get; }

    /// <summary>Each secondary cost of <see cref="Plan"/>.</summary>
    public ImmutableArray<long> SecondaryCosts { get; }

    /// <summary>The number of times that a state's successors were generated.</summary>
    public long Expansions { get; }
}
