#if NET
using System.Diagnostics;
using System.Diagnostics.Metrics;
#endif
using Osp.Search;

namespace OspCompiled;

/// <summary>Reports each search that has ended to the meter and the activity source <c>OspCompiled</c>. With no listener it reads three flags.</summary>
internal static class Telemetry
{
    public const string Name = "OspCompiled";

#if NET
    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);
    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>("osp.search.duration", "s", "The time that a search ran, without the pauses between its slices.");
    private static readonly Counter<long> Expanded = Meter.CreateCounter<long>("osp.search.expanded", "{state}", "The states that searches expanded.");

    public static bool IsHeard => Source.HasListeners() || Duration.Enabled || Expanded.Enabled;
#else
    // .NET Standard has neither meters nor activity sources.
    public static bool IsHeard => false;
#endif

    /// <summary>Reports the search that an engine has just ended.</summary>
    public static void Report(string operation, PlanningProblem problem, Planner engine)
    {
        if (IsHeard)
            Report(operation, problem, engine.Status, engine.Statistics);
    }

    /// <remarks>The activity is made afterwards and dated back: one that stayed open between slices would adopt the caller's own activities.</remarks>
    public static void Report(string operation, PlanningProblem problem, SolveStatus status, SearchStatistics statistics)
    {
#if NET
        var tags = new TagList { { "osp.operation", operation }, { "osp.problem", problem.Name }, { "osp.status", status.ToString() } };
        Duration.Record(statistics.Elapsed.TotalSeconds, tags);
        Expanded.Add(statistics.Expanded, tags);
        using Activity? activity = Source.StartActivity("osp." + operation, ActivityKind.Internal, parentContext: default, tags, startTime: DateTimeOffset.UtcNow - statistics.Elapsed);
        activity?.SetTag("osp.expanded", statistics.Expanded).SetTag("osp.generated", statistics.Generated).SetTag("osp.memory", statistics.MemoryBytes);
#endif
    }
}
