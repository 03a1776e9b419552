using Osp.Bench.Tasks;

namespace Osp.Bench.Results;

/// <summary>
/// Finds wrong answers. Each plan shows that some value can be reached, and each proof or bound that no more can;
/// the best value reached must not pass the tightest bound. A classical task's value is minus its cost.
/// </summary>
internal static class Agreement
{
    public static List<(string Task, string Conflict)> Check(IEnumerable<RunRecord> records, IReadOnlyList<Answers> answers) =>
        [.. records.GroupBy(record => record.Task).SelectMany(runs => Conflicts([.. runs], answers).Select(conflict => (runs.Key, conflict)))];

    private static IEnumerable<string> Conflicts(RunRecord[] runs, IReadOnlyList<Answers> answers)
    {
        foreach (RunRecord run in runs.Where(run => run.Status == RunStatus.Invalid))
            yield return $"{run.Configuration}: {run.Cause}";

        TsvRow[] rows = [.. answers.Select(file => file.Find(runs[0].Task)).OfType<TsvRow>()];
        bool classical = runs.Any(run => run.Classical)
            || (runs.All(run => run.Plan is null) && rows.Any(row => row["cost"] is not null && row["utility"] is null));
        string measure = classical ? "cost" : "utility";
        int sign = classical ? -1 : 1;

        List<Claim> reached = [], bounds = [];
        void AddOptimum(string source, decimal optimum)
        {
            Claim claim = new(sign * optimum, $"{source} gives the optimal {measure} as {optimum.Plain()}");
            reached.Add(claim);
            bounds.Add(claim);
        }

        foreach (TsvRow row in rows)
        {
            if (row.Number(measure) is { } optimum)
                AddOptimum(Path.GetFileName(row.Path), optimum);
        }

        foreach (RunRecord run in runs.Where(run => !run.IsFault))
        {
            decimal? value = classical ? run.Cost : run.Utility;
            if (value is not null && run.Status == RunStatus.Optimal)
                AddOptimum(run.Configuration, value.Value);
            else if (value is not null && run.Plan is not null)
                reached.Add(new(sign * value.Value, $"{run.Configuration} has a plan of {measure} {value.Value.Plain()}"));

            if (run.Status == RunStatus.Unsolvable)
                bounds.Add(new(decimal.MinValue, $"{run.Configuration} finds the task unsolvable"));
            else if (!classical && new[] { run.UpperBound, run.InitialUpperBound }.Min() is { } bound)
                bounds.Add(new(bound, $"{run.Configuration} bounds the utility by {bound.Plain()}"));
        }

        if (reached.MaxBy(claim => claim.Value) is { } best && bounds.MinBy(claim => claim.Value) is { } tightest && best.Value > tightest.Value)
            yield return $"{tightest.Words}, but {best.Words}";
    }

    private sealed record Claim(decimal Value, string Words);
}
