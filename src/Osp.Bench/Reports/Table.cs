using System.Globalization;

namespace Osp.Bench.Reports;

/// <summary>A finished table, which each format only prints. Footer rows keep their place when the body is sorted.</summary>
internal sealed record Table(string Title, string Note, Column[] Columns, List<Cell[]> Body)
{
    public List<Cell[]> Footer { get; init; } = [];

    /// <summary>It may have a row for each run.</summary>
    public bool IsLong { get; init; }

    /// <summary>The headings above the columns, with the number of columns under each; none when no column has one.</summary>
    public (string Name, int Span)[] Groups =>
        Columns.All(column => column.Group is null) ? [] : [.. Columns.CountBy(column => column.Group ?? "").Select(pair => (pair.Key, pair.Value))];
}

internal sealed record Column(string Name, bool IsNumeric = false, string? Group = null)
{
    public static implicit operator Column(string name) => new(name);

    public static Column Numbers(string name) => new(name, true);
}

internal readonly record struct Cell(string Text, double? Value = null, bool IsBest = false)
{
    public static implicit operator Cell(string? text) => new(Bench.Text.OneLine(text ?? ""));

    public static implicit operator Cell(int count) => Of(count, "N0");

    public static Cell Of(double? value, string format) => new(value?.ToString(format, CultureInfo.InvariantCulture) ?? "", value);
}
