using Osp.Bench.Results;
using Osp.Pddl.Diagnostics;

namespace Osp.Bench.Tasks;

/// <summary>A file of known optima, and perhaps of the seconds that published runs took.</summary>
internal sealed class Answers
{
    private static readonly string[] Columns = ["utility", "cost", "metric"];

    private readonly ILookup<string, (string Path, TsvRow Row)> _rows;

    private Answers(TsvFile file)
    {
        File = file;
        _rows = file.Rows.Select(row => (Path: PathOf(row), Row: row)).ToLookup(entry => Path.GetFileName(entry.Path));
        foreach (IGrouping<string, TsvRow> same in file.Rows.GroupBy(PathOf))
            _ = Combine(same.Key, [.. same]);
    }

    public TsvFile File { get; }

    /// <summary>Reads a file that the user named as answers, so one that could check nothing is a mistake.</summary>
    public static Answers Read(string path, IEnumerable<string> tasks)
    {
        Answers answers = new(TsvFile.Read(path));
        if (!Columns.Any(answers.File.Has))
            throw new BenchException($"{path}(1,1): an answer file needs a column 'utility' or 'cost' or 'metric'.");
        return tasks.Any(task => answers.Matches(task).Any()) ? answers : throw new BenchException($"{path}: it names none of the tasks.");
    }

    /// <summary>A warning for each column that would hold answers, but for its spelling.</summary>
    public static IEnumerable<string> Misspelt(TsvFile file) => file.Columns
        .Select(column => (column, Hint: Spelling.Suggest(column.ToLowerInvariant(), Columns.Where(name => !file.Has(name)))))
        .Where(pair => pair.Hint.Length > 0 && !Columns.Contains(pair.column, StringComparer.OrdinalIgnoreCase))
        .Select(pair => $"{file.Path}: no answers are read from the column '{pair.column}'.{pair.Hint}");

    /// <summary>What one file's rows say of a task. It may be listed again, but not with another optimum.</summary>
    public static KnownOptimum Combine(string task, IReadOnlyList<TsvRow> rows)
    {
        decimal? Value(string column)
        {
            TsvRow? first = rows.FirstOrDefault(row => row.Number(column) is not null);
            return rows.FirstOrDefault(row => row.Number(column) is { } value && value != first!.Number(column)) is { } other
                ? throw other.Error(column, $"{task} has the {column} {other[column]} here, and {first![column]} in line {first.Line}.")
                : first?.Number(column);
        }

        return new KnownOptimum(task, Path.GetFileName(rows[0].Path), Value("utility"), Value("cost"), Value("metric"));
    }

    /// <summary>The rows whose path ends as the task's name does. Where they are of several tasks, the problem's path decides, or there are none.</summary>
    public TsvRow[] Find(string task, string? problem = null)
    {
        IGrouping<string, TsvRow>[] found = [.. Matches(task).GroupBy(entry => entry.Path, entry => entry.Row)];
        if (found.Length == 1)
            return [.. found[0]];
        return [.. found.Where(rows => EndsWith(problem?.Replace('\\', '/') ?? task, rows.Key)).MaxBy(rows => rows.Key.Length) ?? Enumerable.Empty<TsvRow>()];
    }

    public KnownOptimum? Optimum(string task, string? problem = null) => Find(task, problem) is { Length: > 0 } rows ? Combine(task, rows) : null;

    /// <summary>Says which tasks the file cannot check, so that silence means that they were checked.</summary>
    public IEnumerable<string> Gaps(string[] unanswered)
    {
        foreach (IGrouping<bool, string> tasks in unanswered.GroupBy(task => Matches(task).Any()))
            yield return $"{File.Path} has {(tasks.Key ? "rows of several paths" : "no row")} for {Text.Count(tasks.Count(), "task")}, such as {tasks.First()}, and does not check {(tasks.Count() == 1 ? "it" : "them")}.";
    }

    private static bool EndsWith(string path, string ending) => $"/{path}".EndsWith($"/{ending}", StringComparison.Ordinal);

    /// <summary>With forward slashes and no dots. A bare file name is one in the list's own folder.</summary>
    private static string PathOf(TsvRow row)
    {
        string[] parts = [.. row.Required("task").Split('/', '\\').Where(part => part is not ("" or "." or ".."))];
        return parts is [var name] ? $"{Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(row.Path)))}/{name}" : string.Join('/', parts);
    }

    private IEnumerable<(string Path, TsvRow Row)> Matches(string task) => _rows[Path.GetFileName(task)].Where(entry => EndsWith(entry.Path, task) || EndsWith(task, entry.Path));
}
