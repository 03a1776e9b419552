using System.Text.RegularExpressions;

namespace Osp.Bench.Reports;

/// <summary>The tables as GitHub shows them, with links to the figures.</summary>
internal static partial class MarkdownReport
{
    public static void Write(Study study, IEnumerable<(string Title, string File)> figures, TextWriter output)
    {
        output.WriteLine("# Benchmark report\n");
        foreach (string warning in study.Warnings)
            output.WriteLine($"> **{Escape(warning)}**\n");

        Table[] tables = Tables.All(study);
        foreach (Table table in tables.Where(table => !table.IsLong))
            WriteTable(table, output);
        output.WriteLine("## Figures\n");
        foreach ((string title, string file) in figures)
            output.WriteLine($"![{Escape(title)}]({Uri.EscapeDataString(file)})\n");
        foreach (Table table in tables.Where(table => table.IsLong))
            WriteTable(table, output);
    }

    private static void WriteTable(Table table, TextWriter output)
    {
        void WriteRow(IEnumerable<string> cells) => output.WriteLine($"| {string.Join(" | ", cells)} |");

        output.WriteLine($"## {table.Title}\n");
        if (table.Note.Length > 0)
            output.WriteLine($"{Escape(table.Note)}\n");
        if (table.IsLong)
            output.WriteLine($"<details><summary>{Text.Count(table.Body.Count, "row")}</summary>\n");
        WriteRow(table.Columns.Select(column => Escape($"{column.Group} {column.Name}".Trim())));
        WriteRow(table.Columns.Select(column => column.IsNumeric ? "--:" : "---"));
        foreach (Cell[] row in table.Body.Concat(table.Footer))
            WriteRow(row.Select(cell => cell.IsBest ? $"**{Escape(cell.Text)}**" : Escape(cell.Text)));
        output.WriteLine(table.IsLong ? "\n</details>" : "");
    }

    private static string Escape(string text) => Markup().Replace(Text.OneLine(text), @"\$0");

    [GeneratedRegex(@"[\\`*_\[\]<>|&~$]")]
    private static partial Regex Markup();
}
