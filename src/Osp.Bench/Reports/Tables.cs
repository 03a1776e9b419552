using Osp.Bench.Results;
using Osp.Bench.Tasks;
using static Osp.Bench.Reports.Column;

namespace Osp.Bench.Reports;

/// <summary>The tables of a report.</summary>
internal static class Tables
{
    /// <summary>In the order of reading. A table with nothing to show is left out.</summary>
    public static Table[] All(Study study) =>
        NotEmpty([Wrong(study), .. Main(study), Estimates(study), Quality.ByTask(study), Failures(study), Configurations(study), Machines(study)]);

    public static Table[] Main(Study study) => NotEmpty([Summary(study), Coverage(study), Speed(study), Quality.Summary(study)]);

    public static string SuiteName(string? suite) => suite is null ? "No suite" : $"{suite}%";

    public static Table Summary(Study study)
    {
        bool published = study.Times.Any(times => times.IsPublished);
        RunStatus[] unproven = [.. new[] { RunStatus.Satisficing, RunStatus.Incomplete }.Where(status => study.Records.Exists(run => run.Status == status))];
        Cell[] Solved(SolveTimes times) =>
            [times.Name, times.Seconds.Count(seconds => seconds is not null), .. published ? new Cell[] { times.Seconds.Count(seconds => seconds <= study.TimeLimit) } : []];
        Cell[] Row(Series series, SolveTimes times) =>
        [
            .. Solved(times), .. unproven.Select(Cell (status) => series.Made.Count(run => run.Status == status)),
            series.Made.Count(run => run.Status == RunStatus.Timeout), series.Made.Count(run => run.Status == RunStatus.Memory), series.Made.Count(run => run.IsFault),
            Cell.Of(Metrics.Median(series.Runs.Select(Metrics.Rate.Of)), "N0"), Cell.Of(Metrics.Median(series.Runs.Select(Metrics.Size.Of)), "N1"),
        ];

        return new Table(
            "Summary",
            $"{Text.Count(study.Tasks.Length, "task")}. States a second is the median of expansions over search time, in runs of at least {Metrics.SecondsForRate.Plain()} s and a thousand expansions. "
                + "Bytes a state is the median of the process's peak memory over stored states, in runs that stored a million or more."
                + (published ? " Published runs had their own machines and limits." : ""),
            [
                "Configuration", Numbers("Solved"), .. published ? new[] { Numbers($"Within {study.TimeLimit.Plain()} s") } : [],
                .. unproven.Select(status => Numbers(status == RunStatus.Satisficing ? "Plan without proof" : "Gave up")),
                Numbers("Out of time"), Numbers("Out of memory"), Numbers("Faults"), Numbers("States a second"), Numbers("Bytes a state"),
            ],
            [.. study.Series.Zip(study.Times, Row), .. study.Times.Where(times => times.IsPublished).Select(Cell[] (times) => [.. Solved(times), .. unproven.Select(Cell (_) => ""), "", "", "", "", ""])]);
    }

    /// <summary>The paper's Table 1.</summary>
    public static Table Coverage(Study study)
    {
        var tasks = study.Places.Select((place, index) => (Index: index, Name: place)).ToArray();
        string?[] suites = [.. tasks.Select(task => task.Name.Suite).Distinct().OrderBy(TaskNames.SuiteOrder)];
        var domains = tasks.GroupBy(task => task.Name.Domain).OrderBy(domain => domain.Key, StringComparer.Ordinal).Select(domain => (
            Name: domain.Key,
            Size: domain.Count(),
            Solved: suites.Select(suite => study.Times.Select(times => domain.Count(task => task.Name.Suite == suite && times.Seconds[task.Index] is not null)).ToArray()).ToArray()))
            .ToArray();
        var equal = domains.Where(domain => study.Times.Length > 1 && domain.Solved.All(counts => counts.Min() == counts.Max())).ToArray();

        Cell[] Row(string label, (string Name, int Size, int[][] Solved)[] summed) =>
        [
            label, summed.Sum(domain => domain.Size),
            .. suites.SelectMany((_, suite) => MarkBest([.. study.Times.Select((_, column) => summed.Sum(domain => domain.Solved[suite][column]))])),
        ];

        return new Table(
            "Coverage",
            "Tasks solved, by domain and suite." + (equal.Length > 0 ? $" Sum equal folds the {Text.Count(equal.Length, "domain")} where all configurations solve as many in every suite." : ""),
            ["Domain", Numbers("Tasks"), .. suites.SelectMany(suite => study.Times.Select(times => new Column(Text.OneLine(times.Name), true, suites is [null] ? null : SuiteName(suite))))],
            [.. domains.Except(equal).Select(domain => Row(domain.Name, [domain]))])
        {
            Footer = [.. equal.Length > 0 ? new[] { Row("Sum equal", equal) } : [], Row("Sum all", domains)],
        };
    }

    public static Table Speed(Study study)
    {
        Cell[] Row(Series series)
        {
            double[] Ratios(Metric metric) => Metrics.Ratios(metric, study.Baseline, series);
            double[] wall = Ratios(Metrics.WallTime), search = Ratios(Metrics.SearchTime);
            return
            [
                series.Name, wall.Length, Cell.Of(Metrics.GeometricMean(search), "N2"), Cell.Of(search.Min(ratio => (double?)ratio), "N2"),
                Cell.Of(Metrics.GeometricMean(wall), "N2"), Cell.Of(Metrics.GeometricMean(Ratios(Metrics.Expansions)), "N2"),
            ];
        }

        return new Table(
            "Speed",
            $"The figure of {Text.OneLine(study.Baseline.Name)} over that of each other configuration, as a geometric mean on the tasks that both solve. Above 1, the other is better.",
            ["Configuration", Numbers("Tasks"), Numbers("Search time"), Numbers("Search time, lowest"), Numbers("Wall time"), Numbers("Expansions")],
            [.. study.Series.Where(series => series != study.Baseline).Select(Row)]);
    }

    private static Table Estimates(Study study) => new(
        "Estimates",
        "Means over the tasks with a known optimum h*. M is the most utility that a state can have, and h the heuristic's value in the initial state.",
        ["Configuration", "Suite", Numbers("Tasks"), Numbers("With h below M"), Numbers("h*/M"), Numbers("h*/h")],
        [.. study.Series.SelectMany(series => Metrics.Estimates(study, series)
            .GroupBy(point => study.Places[point.Task].Suite).OrderBy(suite => TaskNames.SuiteOrder(suite.Key))
            .Select(Cell[] (suite) =>
            [
                series.Name, SuiteName(suite.Key), suite.Count(), suite.Select(point => series.Runs[point.Task]!).Count(run => run.InitialUpperBound < run.MaxUtility),
                Cell.Of(suite.Average(point => point.Blind), "N2"), Cell.Of(suite.Average(point => point.Informed), "N2"),
            ]))]);

    private static Table Wrong(Study study) => new(
        "Wrong answers", "Invalid plans, and claims that cannot both be true.", ["Task", "Conflict"], [.. study.Wrong.Select(Cell[] (wrong) => [wrong.Task, wrong.Conflict])]);

    private static Table Failures(Study study) => new(
        "Failures",
        "Every run that did not solve its task, faults first.",
        ["Task", "Configuration", "Status", "Cause", Numbers("Seconds"), Numbers("MB")],
        [.. study.Series.SelectMany(series => series.Made).Where(run => !run.IsSolved).OrderBy(run => !run.IsFault).ThenBy(run => run.Task, StringComparer.Ordinal)
            .Select(Cell[] (run) => [run.Task, run.Configuration, run.Status.Word(), run.Cause, Cell.Of(run.WallSeconds, "N2"), Cell.Of(run.PeakMemoryBytes >> 20, "N0")])])
    {
        IsLong = true,
    };

    private static Table Configurations(Study study) => new(
        "Configurations",
        "",
        ["Configuration", "Command", "Limits", "Version of osp"],
        [.. study.Series.Select(series => series.Made.First()).Select(Cell[] (run) => [run.Configuration, string.Join(' ', run.Settings.Command), $"{run.Settings.Limits}", run.Product])]);

    private static Table Machines(Study study) => new(
        "Machines",
        "",
        ["Processor", Numbers("Cores"), Numbers("GB"), "System", Numbers("Runs side by side"), Numbers("Runs")],
        [.. study.Series.SelectMany(series => series.Made).CountBy(run => run.Machine with { Host = "", Runtime = "", MemoryBytes = (run.Machine.MemoryBytes + (1 << 29)) >> 30 << 30 })
            .Select(Cell[] (pair) => [pair.Key.Processor, pair.Key.Cores, (int)(pair.Key.MemoryBytes >> 30), pair.Key.System, pair.Key.Jobs, pair.Value])]);

    private static Table[] NotEmpty(Table[] tables) => Array.FindAll(tables, table => table.Body.Count + table.Footer.Count > 0);

    private static IEnumerable<Cell> MarkBest(int[] counts) => counts.Select(count => (Cell)count with { IsBest = count == counts.Max() && count > counts.Min() });
}
