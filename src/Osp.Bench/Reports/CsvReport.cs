using Osp.Bench.Results;

namespace Osp.Bench.Reports;

/// <summary>A row for each run.</summary>
internal static class CsvReport
{
    private static readonly (string Name, Func<RunRecord, string?> Value)[] Columns =
    [
        ("task", run => Quote(run.Task)),
        ("domain", run => Quote(run.Place().Domain)),
        ("suite", run => run.Place().Suite),
        ("configuration", run => Quote(run.Configuration)),
        ("status", run => run.Status.Word()),
        ("solved", run => run.IsSolved ? "1" : "0"),
        ("utility", run => run.Utility?.Plain()),
        ("cost", run => run.Cost?.Plain()),
        ("upperBound", run => run.UpperBound?.Plain()),
        ("initialUpperBound", run => run.InitialUpperBound?.Plain()),
        ("maxUtility", run => run.MaxUtility?.Plain()),
        ("planLength", run => $"{run.Plan?.Length}"),
        ("expanded", run => $"{run.Expanded}"),
        ("generated", run => $"{run.Generated}"),
        ("stored", run => $"{run.Stored}"),
        ("peakMemoryBytes", run => $"{run.PeakMemoryBytes}"),
        ("translateSeconds", run => run.TranslateSeconds?.Plain()),
        ("compileSeconds", run => run.CompileSeconds?.Plain()),
        ("searchSeconds", run => run.SearchSeconds?.Plain()),
        ("cpuSeconds", run => run.CpuSeconds?.Plain()),
        ("wallSeconds", run => run.WallSeconds.Plain()),
        ("host", run => Quote(run.Machine.Host)),
        ("cause", run => run.Cause is null ? null : Quote(run.Cause)),
        ("metric", run => run.Metric?.Plain()),
        ("metricBound", run => run.MetricBound?.Plain()),
    ];

    public static void Write(Study study, TextWriter output)
    {
        output.WriteLine(string.Join(',', Columns.Select(column => column.Name)));
        foreach (RunRecord run in study.Series.SelectMany(series => series.Made))
            output.WriteLine(string.Join(',', Columns.Select(column => column.Value(run))));
    }

    /// <summary>A spreadsheet runs even a quoted cell that starts like a formula, unless an apostrophe comes first.</summary>
    private static string Quote(string text)
    {
        bool isFormula = text is ['\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        return $"\"{(isFormula ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
