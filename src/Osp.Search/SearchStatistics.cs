namespace Osp.Search;

/// <summary>The work that a search has done.</summary>
/// <param name="Expanded">The states whose successors were made.</param>
/// <param name="Generated">The successors within the budget, duplicates included.</param>
/// <param name="Stored">The states that were stored.</param>
/// <param name="MemoryBytes">The native memory that the planner holds.</param>
/// <param name="Elapsed">The time spent searching, the building of heuristics included.</param>
public readonly record struct SearchStatistics(long Expanded, long Generated, long Stored, long MemoryBytes, TimeSpan Elapsed);
