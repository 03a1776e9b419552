using Osp.Bench.Experiments;
using Osp.Bench.Results;
using Osp.Bench.Tasks;

namespace Osp.Bench.Reports;

/// <summary>One configuration's runs, by task index; null where a run has not been made.</summary>
internal sealed record Series(string Name, RunRecord?[] Runs)
{
    public IEnumerable<RunRecord> Made => Runs.OfType<RunRecord>();
}

/// <summary>A configuration's wall time on each task; null where it did not solve the task. Published runs have only this.</summary>
internal sealed record SolveTimes(string Name, double?[] Seconds, bool IsPublished);

/// <summary>The results of some folders as one grid of tasks and configurations, with what is known from elsewhere.</summary>
internal sealed class Study
{
    public Study(
        IReadOnlyList<(string Folder, List<RunRecord> Records)> folders,
        string? answersPath = null,
        IReadOnlyList<string>? published = null,
        string? baseline = null,
        IEnumerable<KnownOptimum>? stored = null)
    {
        Records = Merge(folders);
        Tasks = [.. Records.Select(record => record.Task).Distinct().Order(StringComparer.Ordinal)];
        Dictionary<string, int> indices = Tasks.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Series = [.. Records.GroupBy(record => record.Configuration).OrderBy(runs => runs.Min(run => run.Position)).Select(runs =>
        {
            Series series = new(runs.Key, new RunRecord?[Tasks.Length]);
            foreach (RunRecord run in runs)
                series.Runs[indices[run.Task]] ??= run;
            return series;
        })];
        Baseline = baseline is null ? Series[0] : Series.FirstOrDefault(series => series.Name == baseline)
            ?? throw new BenchException($"--baseline '{baseline}' is not one of: {string.Join(", ", Series.Select(series => series.Name))}.", BenchExit.Usage);

        Answers? answers = answersPath is null ? null : Answers.Read(answersPath, Tasks);
        TsvRow?[] rows = [.. Tasks.Select(task => answers?.Find(task).FirstOrDefault())];
        List<KnownOptimum> known = KnownOptimum.Merge([.. Tasks.Select(task => answers?.Optimum(task)).OfType<KnownOptimum>()], stored ?? []);
        Known = known.ToLookup(optimum => optimum.Task);
        Wrong = Agreement.Check(Records, known);
        Places = [.. Tasks.Select((_, task) => RunsOf(task).Select(run => run.Place()).OrderBy(place => place.Suite is null).First())];
        Optima = [.. Tasks.Select((name, task) => Known[name].Max(optimum => optimum.Utility) ?? Series.Select(series => series.Runs[task]).FirstOrDefault(run => run is { Status: RunStatus.Optimal, Utility: not null })?.Utility)];
        Times =
        [
            .. Series.Select(series => new SolveTimes(series.Name, [.. series.Runs.Select(run => run is { IsSolved: true } ? run.WallSeconds : (double?)null)], false)),
            .. (published ?? []).Distinct().Select(column => answers!.File.Has(column)
                ? new SolveTimes($"{column} (published)", [.. rows.Select(row => (double?)row?.Number(column))], true)
                : throw new BenchException($"{answersPath}(1,1): '{column}' is not one of its columns: {string.Join(", ", answers.File.Columns)}.")),
        ];
        TimeLimit = Records.Max(record => record.Settings.TimeLimit);
        Warnings = [.. Caveats(published is { Count: > 0 } ? rows.Count(row => row is null) : 0), .. answers?.Gaps([.. Tasks.Where((_, task) => rows[task] is null)]) ?? []];
    }

    public List<RunRecord> Records { get; }

    public string[] Tasks { get; }

    /// <summary>Each task's domain and suite.</summary>
    public (string Domain, string? Suite, string Problem)[] Places { get; }

    /// <summary>By task name: the optima from the answer file, and those that the runs were checked against.</summary>
    public ILookup<string, KnownOptimum> Known { get; }

    public Series[] Series { get; }

    public Series Baseline { get; }

    /// <summary>Those of <see cref="Series"/>, then the published ones.</summary>
    public SolveTimes[] Times { get; }

    public decimal?[] Optima { get; }

    public double TimeLimit { get; }

    public List<(string Task, string Conflict)> Wrong { get; }

    public string[] Warnings { get; }

    public RunRecord[] RunsOf(int task) => [.. Series.Select(series => series.Runs[task]).OfType<RunRecord>()];

    /// <summary>Runs under one name are one configuration only if their settings are the same; otherwise the folder joins the name.</summary>
    private static List<RunRecord> Merge(IReadOnlyList<(string Folder, List<RunRecord> Records)> folders)
    {
        (string Folder, RunRecord Run)[] all = [.. folders.SelectMany(folder => folder.Records.Select(run => (folder.Folder, run)))];
        foreach (IGrouping<string, (string Folder, RunRecord Run)> task in all.GroupBy(pair => pair.Run.Task))
        {
            (string folder, RunRecord first) = task.First();
            if (task.FirstOrDefault(pair => !pair.Run.Inputs.IsSameTask(first.Inputs)).Folder is { } other)
                throw new BenchException($"The files of {task.Key} differ between its runs in {folder} and in {other}, so those cannot be compared.");
        }

        List<RunRecord> merged = [];
        foreach (IGrouping<string, (string Folder, RunRecord Run)> named in all.GroupBy(pair => pair.Run.Configuration))
        {
            List<(RunSettings Settings, string Folder)> variants = [];
            List<int> variantOf = [];
            foreach ((string folder, RunRecord run) in named)
            {
                int index = variants.FindIndex(variant => run.Settings.ChangeSince(variant.Settings) is null);
                variantOf.Add(index < 0 ? variants.Count : index);
                if (index < 0)
                    variants.Add((run.Settings, variants.Exists(variant => variant.Folder == folder) ? $"{folder}, {variants.Count + 1}" : folder));
            }

            merged.AddRange(named.Select((pair, i) => variants.Count == 1 ? pair.Run : pair.Run with { Configuration = $"{named.Key} ({variants[variantOf[i]].Folder})" }));
        }

        return merged;
    }

    private IEnumerable<string> Caveats(int unpublished)
    {
        if (Wrong.Count > 0)
            yield return $"{Text.Count(Wrong.Count, "wrong answer")}: the results cannot be trusted.";
        foreach (Series series in Series.Where(series => series.Runs.Contains(null)))
            yield return $"{series.Name} has no run for {Text.Count(series.Runs.Count(run => run is null), "task")}, counted as not solved.";
        if (Records.Count - Series.Sum(series => series.Made.Count()) is > 0 and var repeats)
            yield return $"Left out as made before with the same settings: {Text.Count(repeats, "run")}.";
        if (Series.Select(series => series.Made.First().Settings.Limits).Distinct().ToArray() is { Length: > 1 } limits)
            yield return $"The configurations had different limits: {string.Join<RunLimits>("; ", limits)}.";
        if (Records.DistinctBy(record => record.Machine.Processor).Skip(1).Any())
            yield return "The runs were made on different processors.";
        if (unpublished > 0)
            yield return $"The published runs lack {Text.Count(unpublished, "task")}, counted as not solved.";
    }
}
