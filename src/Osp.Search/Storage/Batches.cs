namespace Osp.Search.Storage;

/// <summary>What a better plan must do: have more utility than the threshold, at a main cost of at most the bound.</summary>
internal readonly record struct Cutoff(long Threshold, long Bound);

/// <summary>A plan that beat the incumbent when it was generated: the path to a parent, and one more operator.</summary>
internal readonly record struct Find(uint Parent, int Operator, long Cost, long Utility);

/// <summary>A node that is new, or cheaper than it was, and the operator that led to it.</summary>
internal readonly record struct Opened(uint Node, int Operator, long Cost);
