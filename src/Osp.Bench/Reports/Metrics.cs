using Osp.Bench.Results;

namespace Osp.Bench.Reports;

/// <summary>A number to compare runs by. Scales are logarithmic, so a smaller value is drawn at the floor.</summary>
internal sealed record Metric(string Key, string Name, double Floor, Func<RunRecord, double?> Raw)
{
    /// <summary>For time, a run that solved nothing is drawn at its limit.</summary>
    public bool IsTime { get; init; }

    public double? Of(RunRecord? run) => run is not null && Raw(run) is { } value ? Math.Max(value, Floor) : null;

    public double? Plotted(RunRecord? run) => Of(run) ?? (IsTime && run is { IsSolved: false } ? run.Settings.TimeLimit : null);
}

internal static class Metrics
{
    /// <summary>Below these, start-up and the runtime's own memory would be what is measured.</summary>
    public const double SecondsForRate = 0.1, StatesForRate = 1000, StatesForSize = 1e6;

    public static Metric WallTime { get; } = new("time", "wall time (s)", 0.001, run => run.IsSolved ? run.WallSeconds : null) { IsTime = true };

    public static Metric SearchTime { get; } = new("search-time", "search time (s)", 0.001, run => run.IsSolved ? run.SearchSeconds : null) { IsTime = true };

    public static Metric Expansions { get; } = new("expansions", "states expanded", 1, run => run.IsSolved ? run.Expanded : null);

    public static Metric Rate { get; } = new("rate", "states a second", 1, run => run.SearchSeconds >= SecondsForRate && run.Expanded >= StatesForRate ? run.Expanded / run.SearchSeconds : null);

    public static Metric Size { get; } = new("size", "bytes a state", 1, run => run.Stored >= StatesForSize ? (double?)run.PeakMemoryBytes / run.Stored : null);

    public static Metric[] All { get; } = [WallTime, SearchTime, Expansions, Rate, Size];

    public static double? Median(IEnumerable<double?> values) =>
        values.OfType<double>().Order().ToArray() is { Length: > 0 } sorted ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2 : null;

    public static double? GeometricMean(double[] values) => values.Length == 0 ? null : Math.Exp(values.Average(Math.Log));

    /// <summary>The baseline's value over the other's, on each task where both have one.</summary>
    public static double[] Ratios(Metric metric, Series baseline, Series other) =>
        [.. baseline.Runs.Zip(other.Runs, (first, second) => metric.Of(first) / metric.Of(second)).OfType<double>()];

    /// <summary>The points of the paper's Figure 2. Empty for a configuration whose estimate is always M.</summary>
    public static EstimatePoint[] Estimates(Study study, Series series)
    {
        EstimatePoint[] points = [.. series.Runs.Select((run, task) =>
            run is { IsFault: false, MaxUtility: > 0 and var most, InitialUpperBound: > 0 and var estimate } && study.Optima[task] is >= 0 and var optimum
                ? new EstimatePoint(task, (double)optimum / (double)most, (double)optimum / (double)estimate)
                : null).OfType<EstimatePoint>()];
        return series.Made.Any(run => run.InitialUpperBound < run.MaxUtility) ? points : [];
    }
}

/// <summary>h*/M and h*/h in a task's initial state.</summary>
internal sealed record EstimatePoint(int Task, double Blind, double Informed);
