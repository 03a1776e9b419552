namespace Osp.Search.Contracts;

/// <summary>What the engine has spared itself.</summary>
/// <param name="Dropped">The successors that the step bound dropped.</param>
/// <param name="Skipped">The successors that move pruning never generated.</param>
/// <param name="Sliced">The parents whose operators were found together with those of others.</param>
internal readonly record struct SparedWork(long Dropped, long Skipped, long Sliced);
