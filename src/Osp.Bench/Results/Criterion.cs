namespace Osp.Bench.Results;

/// <summary>The number by which a task's plans are compared.</summary>
/// <param name="Name">As in results and answer files.</param>
/// <param name="Sign">1 where more is better, and -1 where less is.</param>
/// <param name="Value">Of a run's plan.</param>
/// <param name="Bound">What a run says that no plan beats.</param>
/// <param name="Optimum">From an answer file.</param>
internal sealed record Criterion(string Name, int Sign, Func<RunRecord, decimal?> Value, Func<RunRecord, decimal?> Bound, Func<KnownOptimum, decimal?> Optimum)
{
    private static readonly Criterion Utility = new("utility", 1, run => run.Utility, run => new[] { run.UpperBound, run.InitialUpperBound }.Min(), known => known.Utility);
    private static readonly Criterion Cost = new("cost", -1, run => run.Cost, _ => null, known => known.Cost ?? known.Metric);
    private static readonly Criterion Metric = new("metric", 1, run => run.Metric, run => run.MetricBound, known => known.Metric);

    /// <summary>False for a metric whose task no validated plan has shown. Then only optima can be compared.</summary>
    public bool HasDirection { get; private init; } = true;

    public static Criterion Of(IReadOnlyCollection<RunRecord> runs, IEnumerable<KnownOptimum> known)
    {
        if (runs.Select(run => run.Direction).FirstOrDefault(direction => direction is not null) is { } found)
            return Metric with { Sign = found == MetricDirection.Maximize ? 1 : -1 };
        if (runs.Any(run => run.Classical))
            return Cost;
        if (runs.Any(run => run.Plan is not null))
            return Utility;
        if (known.Any(optimum => optimum is { Utility: null, Cost: not null }))
            return Cost;
        return runs.Any(run => run is { Utility: null, Metric: not null }) || known.Any(optimum => optimum is { Utility: null, Metric: not null })
            ? Metric with { HasDirection = false }
            : Utility;
    }

    /// <summary>The value that a run shows can be reached: by a validated plan, or by its claim of an optimum or of a finished search.</summary>
    public decimal? Reached(RunRecord? run) => run is { IsFault: false } && (run.Plan is not null || run.Status is RunStatus.Optimal or RunStatus.Satisficing) ? Value(run) : null;
}
