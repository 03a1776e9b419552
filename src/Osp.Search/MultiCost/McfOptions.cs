using Osp.Search.Heuristics;

namespace Osp.Search.MultiCost;

/// <summary>A report from a running search of a multiple-cost-function task.</summary>
/// <param name="PrimaryCost">That of the best plan so far; <see langword="null"/> without one.</param>
/// <param name="LowerBound">No plan has a lower primary cost; <see langword="null"/> while no finite bound is known.</param>
/// <param name="Statistics">The work so far.</param>
public readonly record struct McfProgress(long? PrimaryCost, long? LowerBound, SearchStatistics Statistics);

/// <summary>How to search a multiple-cost-function task, and when to stop.</summary>
public sealed class McfOptions
{
    /// <summary>An admissible heuristic for the task. Without one the automatic search runs.</summary>
    public IMcfHeuristic? Heuristic { get; init; }

    /// <summary>The most time to spend searching.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most bytes that the search may hold. The default is three quarters of the machine's or container's memory.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Stop once this many nodes are expanded. The search works in batches, and finishes the one that it is in.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>The threads that a long automatic search may use.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Gets a report about ten times a second, on the thread that searches, and one at the end.</summary>
    public IProgress<McfProgress>? Progress { get; init; }
}
