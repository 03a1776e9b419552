namespace Osp.Bench.Tasks;

/// <summary>A list of tasks, or their answers: a table with a header and a <c>task</c> column, or one path a line.</summary>
internal sealed record TsvFile(string Path, string[] Columns, List<TsvRow> Rows)
{
    private const string Separators = "\t,;";

    /// <summary>Column names are read in any letter case.</summary>
    public int IndexOf(string column) => Array.FindIndex(Columns, name => name.Equals(column, StringComparison.OrdinalIgnoreCase));

    public bool Has(string column) => IndexOf(column) >= 0;

    public static TsvFile Read(string path)
    {
        (int Number, string Text)[] lines = [.. File.ReadLines(path).Select((text, index) => (index + 1, text))
            .Where(line => line.text.AsSpan().Trim().Trim(Separators) is not ([] or ['#', ..]))];

        // A title may stand above the header, but a task may not: it would be lost.
        int header = Array.FindIndex(lines, line => SeparatorOf(line.Text) is not null || NamesTask(line.Text));
        if (header < 0)
            throw new BenchException($"{path}(1,1): the first line must be a .pddl file's path, or name the columns, separated by tabs or commas, with 'task' among them.");

        char? found = SeparatorOf(lines[header].Text);
        char separator = found ?? '\t';
        TsvFile file = new(path, found is null ? ["task"] : [.. TsvCell.Split(lines[header].Text, separator)!.Select(cell => cell.Text)], []);
        if (file.Columns.Where(name => name.Length > 0).CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
            throw new BenchException($"{path}({lines[header].Number},1): two columns are named '{twice}'.");

        foreach ((int number, string text) in lines.Skip(found is null ? header : header + 1))
        {
            TsvRow row = new(file, number, TsvCell.Split(text, separator) ?? throw new BenchException($"{path}({number},1): a quoted cell is not closed on its line."));
            if (row.Cells.Count > file.Columns.Length)
            {
                throw row.Error(file.Columns[^1], found is null
                    ? $"the line has {row.Cells.Count} cells, so the first line must name the columns, with 'task' among them."
                    : $"the line has {row.Cells.Count} cells, and the header {file.Columns.Length}.");
            }

            if (row.Cells.Count > 0)
                file.Rows.Add(row);
        }

        return file;
    }

    private static bool NamesTask(string line) => line.Contains(".pddl", StringComparison.OrdinalIgnoreCase);

    /// <summary>What separates the names, if this line is the header.</summary>
    private static char? SeparatorOf(string line) =>
        Separators.Cast<char?>().FirstOrDefault(separator => TsvCell.Split(line, separator!.Value)?.Exists(cell => cell.Text.Equals("task", StringComparison.OrdinalIgnoreCase)) ?? false);
}

internal sealed class TsvRow(TsvFile file, int line, List<TsvCell> cells)
{
    public List<TsvCell> Cells => cells;

    public string Path => file.Path;

    public int Line => line;

    /// <summary>Null for an empty cell, and for a column that the file lacks.</summary>
    public string? this[string column] => cells.ElementAtOrDefault(file.IndexOf(column))?.Text is { Length: > 0 } cell ? cell : null;

    public string Required(string column) => this[column] ?? throw Error(column, $"there is no value in a column '{column}'.");

    public decimal? Number(string column) =>
        this[column] is { } cell ? Text.Number(cell) ?? throw Error(column, $"'{cell}' in column '{column}' is not a number. Write it like 1234.5.") : null;

    public BenchException Error(string column, string message) => new($"{file.Path}({line},{1 + (cells.ElementAtOrDefault(file.IndexOf(column))?.Start ?? 0)}): {message}");
}
