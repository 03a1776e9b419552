namespace Osp.Search.Symbolic;

/// <summary>A completed forward layer: its cost, the size of its diagram, and its states.</summary>
internal readonly record struct LayerReport(long Cost, long Nodes, double States);
