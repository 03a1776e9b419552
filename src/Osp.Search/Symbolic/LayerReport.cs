namespace Osp.Search.Symbolic;

/// <summary>A completed layer.</summary>
/// <param name="Direction">Its sweep. A backward sweep starts again at cost 0 when the incumbent has risen.</param>
/// <param name="Cost">The cost from the initial state, or to a state better than the incumbent.</param>
/// <param name="Nodes">The size of its diagram.</param>
/// <param name="States">Its states.</param>
/// <param name="Steps">The work so far in the present variable order.</param>
/// <param name="Elapsed">The time of the whole search so far.</param>
internal readonly record struct LayerReport(Direction Direction, long Cost, long Nodes, double States, long Steps, TimeSpan Elapsed);
