namespace Osp.Bench.Tasks;

/// <summary>A tab-separated file with a header and a <c>task</c> column: a list of tasks, or their answers.</summary>
internal sealed record TsvFile(string Path, string[] Columns, List<TsvRow> Rows)
{
    public static TsvFile Read(string path)
    {
        string[] lines = File.ReadAllLines(path);
        string[] columns = lines is [var header, ..] ? header.Split('\t', StringSplitOptions.TrimEntries) : [];
        if (!columns.Contains("task"))
            throw new BenchException($"{path}(1,1): the first line must name the columns, separated by tabs, with 'task' among them.");

        TsvFile file = new(path, columns, []);
        for (int i = 1; i < lines.Length; i++)
        {
            if (string.IsNullOrWhiteSpace(lines[i]) || lines[i].StartsWith('#'))
                continue;
            TsvRow row = new(file, i + 1, lines[i].Split('\t'));
            if (row.Cells.Length > columns.Length)
                throw row.Error(columns[^1], $"the line has {row.Cells.Length} cells, and the header {columns.Length}.");
            file.Rows.Add(row);
        }

        return file;
    }
}

internal sealed class TsvRow(TsvFile file, int line, string[] cells)
{
    public string[] Cells => cells;

    public string Path => file.Path;

    /// <summary>Null for an empty cell, and for a column that the file lacks.</summary>
    public string? this[string column] => cells.ElementAtOrDefault(Array.IndexOf(file.Columns, column))?.Trim() is { Length: > 0 } cell ? cell : null;

    public string Required(string column) => this[column] ?? throw Error(column, $"there is no value in a column '{column}'.");

    public decimal? Number(string column) =>
        this[column] is { } cell ? Text.Number(cell) ?? throw Error(column, $"'{cell}' in column '{column}' is not a number.") : null;

    public BenchException Error(string column, string message) =>
        new($"{file.Path}({line},{1 + cells.Take(Array.IndexOf(file.Columns, column)).Sum(cell => cell.Length + 1)}): {message}");
}
