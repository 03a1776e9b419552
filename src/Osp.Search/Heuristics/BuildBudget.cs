namespace Osp.Search.Heuristics;

/// <summary>What the construction of a heuristic may spend. Past it, construction ends with what it has, which is still admissible.</summary>
/// <param name="Time">The wall time.</param>
/// <param name="MemoryBytes">The memory.</param>
/// <param name="Cancellation">Ends construction at once, with <see cref="OperationCanceledException"/>.</param>
public readonly record struct BuildBudget(TimeSpan Time, long MemoryBytes, CancellationToken Cancellation = default);
