namespace Osp.Bench.Tasks;

/// <summary>The comment with which <c>osp make-tasks</c> starts a task. A file's name could not tell its suite: <c>instance-25.pddl</c> is in none.</summary>
internal static class SuiteMark
{
    private const string Start = "; Suite: ";

    public static string Line(int percentage) => $"{Start}{percentage}%\n";

    public static string? Read(string path)
    {
        using StreamReader file = new(path);
        Span<char> head = stackalloc char[Start.Length + "100%".Length];
        string text = new(head[..file.ReadBlock(head)]);
        return TaskNames.Suites.FirstOrDefault(suite => text.StartsWith($"{Start}{suite}%", StringComparison.Ordinal));
    }
}
