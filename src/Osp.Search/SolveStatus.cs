namespace Osp.Search;

/// <summary>How far a search has come.</summary>
public enum SolveStatus
{
    /// <summary>The search has not ended.</summary>
    Running,

    /// <summary>The plan is proven optimal.</summary>
    Optimal,

    /// <summary>No plan reaches the hard goal within the bound.</summary>
    Unsolvable,

    /// <summary>The time limit stopped the search.</summary>
    Timeout,

    /// <summary>The memory limit stopped the search.</summary>
    Memory,

    /// <summary>The node limit stopped the search.</summary>
    NodeLimit,

    /// <summary>The caller stopped the search.</summary>
    Cancelled,

    /// <summary>There is no best plan: the plan has a cycle of steps that improves the metric each time round, and nothing limits that.</summary>
    Unbounded,
}
