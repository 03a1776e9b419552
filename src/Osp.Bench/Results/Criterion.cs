namespace Osp.Bench.Results;

/// <summary>The number by which a task's plans are compared.</summary>
/// <param name="Name">As in results and answer files.</param>
/// <param name="Sign">1 where more is better, and -1 where less is.</param>
/// <param name="Value">Of a run's plan.</param>
/// <param name="Bound">What a run says that no plan beats.</param>
/// <param name="Optimum">From an answer file.</param>
internal sealed record Criterion(string Name, int Sign, Func<RunRecord, decimal?> Value, Func<RunRecord, decimal?> Bound, Func<KnownOptimum, decimal?> Optimum)
{
    private const int QuotientDigits = 28;

    private static readonly Criterion Utility = new("utility", 1, run => run.Utility, run => new[] { run.UpperBound, run.InitialUpperBound }.Min(), known => known.Utility);
    private static readonly Criterion Cost = new("cost", -1, run => run.Cost, _ => null, known => known.Cost);
    private static readonly Criterion Metric = new("metric", 1, run => run.Metric, run => run.MetricBound, known => known.Metric);

    /// <summary>False for a metric whose task no validated plan has shown. Then only optima can be compared.</summary>
    public bool HasDirection { get; private init; } = true;

    public static Criterion Of(IReadOnlyCollection<RunRecord> runs, IEnumerable<KnownOptimum> known)
    {
        if (runs.Select(run => run.Direction).FirstOrDefault(direction => direction is not null) is { } found)
            return Metric with { Sign = found == MetricDirection.Maximize ? 1 : -1 };

        // A classical task's metric is its cost plus what total-cost starts at, and an answer may give either.
        if (runs.Any(run => run.Classical))
            return runs.Any(run => run.Metric is not null) && known.Any(optimum => optimum is { Cost: null, Metric: not null }) ? Metric with { Sign = -1 } : Cost;
        if (runs.Any(run => run.Plan is not null))
            return Utility;
        if (known.Any(optimum => optimum is { Utility: null, Cost: not null }))
            return Cost;
        return runs.Any(run => run is { Utility: null, Metric: not null }) || known.Any(optimum => optimum is { Utility: null, Metric: not null })
            ? Metric with { HasDirection = false }
            : Utility;
    }

    /// <summary>Exactly, but for a quotient such as a third: it fills all of a decimal's digits, and others round it.</summary>
    public static bool Differ(decimal first, decimal second) => IsQuotient(first) || IsQuotient(second)
        ? Math.Abs((double)first - (double)second) > 1e-6 * Math.Max(1, Math.Abs((double)first))
        : first != second;

    /// <summary>The value that a run shows can be reached: by a validated plan, or by its claim of an optimum or of a finished search.</summary>
    public decimal? Reached(RunRecord? run) => run is { IsFault: false } && (run.Plan is not null || run.Status is RunStatus.Optimal or RunStatus.Satisficing) ? Value(run) : null;

    private static bool IsQuotient(decimal value) => !decimal.IsInteger(value) && value.Plain().Length >= QuotientDigits;
}
