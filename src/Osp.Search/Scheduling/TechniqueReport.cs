using Osp.Search.Contracts;

namespace Osp.Search.Scheduling;

/// <summary>What one part of the search did in a solve.</summary>
/// <param name="Technique">Its flag; for the engine, that of its step bound.</param>
/// <param name="Name">What reports call it.</param>
/// <param name="Time">How long it ran on the planner's thread.</param>
/// <param name="TimeBeside">How long it ran on others.</param>
/// <param name="Achievement">What it pruned or found.</param>
internal sealed record TechniqueReport(Techniques Technique, string Name, TimeSpan Time, TimeSpan TimeBeside, Achievement Achievement);
