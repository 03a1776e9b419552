namespace Osp.Bench.Results;

/// <summary>
/// Finds wrong answers. Each plan shows that some value can be reached, and each proof or bound that no more can;
/// the best value reached must not pass the tightest bound. Where less is better, the values are negated.
/// </summary>
internal static class Agreement
{
    public static List<(string Task, string Conflict)> Check(IEnumerable<RunRecord> records, IEnumerable<KnownOptimum> optima)
    {
        ILookup<string, KnownOptimum> known = optima.ToLookup(optimum => optimum.Task);
        return [.. records.GroupBy(record => record.Task).SelectMany(runs => Conflicts([.. runs], [.. known[runs.Key]]).Select(conflict => (runs.Key, conflict)))];
    }

    private static IEnumerable<string> Conflicts(RunRecord[] runs, KnownOptimum[] known)
    {
        foreach (RunRecord run in runs.Where(run => run.Status == RunStatus.Invalid))
            yield return $"{run.Configuration}: {run.Cause}";

        Criterion criterion = Criterion.Of(runs, known);
        (string measure, int sign) = (criterion.Name, criterion.Sign);
        List<Claim> reached = [], bounds = [];
        void AddOptimum(string source, decimal optimum)
        {
            Claim claim = new(sign * optimum, $"{source} gives the optimal {measure} as {optimum.Plain()}");
            reached.Add(claim);
            bounds.Add(claim);
        }

        foreach (KnownOptimum answer in known)
        {
            if (criterion.Optimum(answer) is { } optimum)
                AddOptimum(answer.Source, optimum);
        }

        foreach (RunRecord run in runs.Where(run => !run.IsFault))
        {
            decimal? value = criterion.Reached(run);
            if (value is not null && run.Status == RunStatus.Optimal)
                AddOptimum(run.Configuration, value.Value);
            else if (value is not null && criterion.HasDirection)
                reached.Add(new(sign * value.Value, $"{run.Configuration} has a plan of {measure} {value.Value.Plain()}"));

            if (run.Status == RunStatus.Unsolvable)
                bounds.Add(new(decimal.MinValue, $"{run.Configuration} finds the task unsolvable"));
            else if (criterion.HasDirection && criterion.Bound(run) is { } bound)
                bounds.Add(new(sign * bound, $"{run.Configuration} bounds the {measure} by {bound.Plain()}"));
        }

        if (reached.MaxBy(claim => claim.Value) is { } best && bounds.MinBy(claim => claim.Value) is { } tightest && best.Value > tightest.Value
            && Criterion.Differ(best.Value, tightest.Value))
        {
            yield return $"{tightest.Words}, but {best.Words}";
        }
    }

    private sealed record Claim(decimal Value, string Words);
}
