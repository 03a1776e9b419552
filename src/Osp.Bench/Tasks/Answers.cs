namespace Osp.Bench.Tasks;

/// <summary>A file of known optima, and perhaps of the seconds that published runs took.</summary>
internal sealed class Answers
{
    private readonly ILookup<string, TsvRow> _rows;

    public Answers(TsvFile file)
    {
        File = file;
        _rows = file.Rows.ToLookup(row => TaskNames.Ending(row.Required("task")));
        foreach (TsvRow row in file.Rows)
            _ = (row.Number("utility"), row.Number("cost"));
    }

    public TsvFile File { get; }

    /// <summary>Reads a file that the user named as answers, so one that could check nothing is a mistake.</summary>
    public static Answers Read(string path, IEnumerable<string> tasks)
    {
        Answers answers = new(TsvFile.Read(path));
        if (!answers.File.Columns.Intersect(["utility", "cost"]).Any())
            throw new BenchException($"{path}(1,1): an answer file needs a column 'utility' or 'cost'.");
        return tasks.Any(task => answers.Find(task) is not null) ? answers : throw new BenchException($"{path}: it names none of the tasks.");
    }

    /// <summary>The one row whose path ends as the task's name does.</summary>
    public TsvRow? Find(string task) =>
        _rows[TaskNames.Ending(task)].Where(row => EndsWith(row.Required("task"), task) || EndsWith(task, row.Required("task"))).ToArray() is [var only] ? only : null;

    private static bool EndsWith(string path, string ending) => $"/{path}".EndsWith($"/{ending}", StringComparison.Ordinal);
}
