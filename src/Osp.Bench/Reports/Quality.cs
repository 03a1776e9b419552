using Osp.Bench.Results;
using static Osp.Bench.Reports.Column;

namespace Osp.Bench.Reports;

/// <summary>The tables of how good the plans are, by utility, cost or metric as each task asks.</summary>
internal static class Quality
{
    public static Table Summary(Study study)
    {
        Standing[] open = [.. Standings(study).Where(task => task.Best is not null && task.Criterion.HasDirection && study.RunsOf(task.Index).Any(run => !run.IsSolved))];
        Cell[] Row(Series series)
        {
            decimal?[] values = [.. open.Select(task => task.Criterion.Reached(series.Runs[task.Index]))];
            double?[] scores = [.. open.Zip(values, (task, value) => 100 * task.Score(value)).Where(score => score is not null)];
            return
            [
                series.Name, values.Count(value => value is not null), open.Zip(values).Count(pair => pair.First.Best == pair.Second),
                Cell.Of(scores.Average(), "N1"), Cell.Of(Metrics.Median(scores), "N1"), Cell.Of(scores.Min(), "N1"),
            ];
        }

        return new Table(
            "Plan quality",
            $"On the {Text.Count(open.Length, "task")} with a known plan that some run did not solve. Quality is a plan's value over the best known, or the inverse where less is better, and 0 without a plan. "
                + "A worse plan has no percentage where the best known is not positive.",
            ["Configuration", Numbers("With a plan"), Numbers("With the best plan"), Numbers("Mean %"), Numbers("Median %"), Numbers("Lowest %")],
            open.Length == 0 ? [] : [.. study.Series.Select(Row)]);
    }

    public static Table ByTask(Study study)
    {
        static Cell Value(decimal? value) => new(value?.Plain() ?? "", (double?)value);
        static Cell[] Cells(Standing task, RunRecord? run) => [run?.Status.Word(), Value(task.Criterion.Reached(run)), Cell.Of(run?.WallSeconds, "N2")];

        return new Table(
            "By task",
            "How each run ended, the value of its plan and its wall time. The best known is from the answers or from any run.",
            [
                "Task", "Measure", Numbers("Best known"),
                .. study.Series.Select(series => Text.OneLine(series.Name)).SelectMany(name => new Column[] { new("Status", false, name), new("Value", true, name), new("Seconds", true, name) }),
            ],
            [.. Standings(study).Select(Cell[] (task) => [study.Tasks[task.Index], task.Criterion.Name, Value(task.Best), .. study.Series.SelectMany(series => Cells(task, series.Runs[task.Index]))])])
        {
            IsLong = true,
        };
    }

    private static IEnumerable<Standing> Standings(Study study) => study.Tasks.Select((name, index) =>
    {
        RunRecord[] runs = study.RunsOf(index);
        Criterion criterion = Criterion.Of(runs, study.Known[name]);
        IEnumerable<decimal?> values = runs.Where(run => criterion.HasDirection || run.Status == RunStatus.Optimal).Select(criterion.Reached).Concat(study.Known[name].Select(criterion.Optimum));
        return new Standing(index, criterion, criterion.Sign > 0 ? values.Max() : values.Min());
    });

    private sealed record Standing(int Index, Criterion Criterion, decimal? Best)
    {
        /// <summary>From 0 to 1; null where a ratio means nothing.</summary>
        public double? Score(decimal? value) => value switch
        {
            null => 0,
            _ when value == Best => 1,
            _ when Criterion.Sign > 0 => Best > 0 ? Math.Max(0, (double)value / (double)Best) : null,
            _ => Best > 0 ? (double)Best / (double)value : null,
        };
    }
}
