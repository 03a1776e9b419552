namespace Osp.Bench.Reports;

/// <summary>The main tables in aligned columns, for a look at an experiment that is under way.</summary>
internal static class ConsoleReport
{
    public static void Write(Study study, TextWriter output)
    {
        foreach (Table table in Tables.Main(study))
        {
            string[][] rows =
            [
                .. table.Groups.Length > 0 ? new[] { table.Columns.Select(column => column.Group ?? "").ToArray() } : [],
                [.. table.Columns.Select(column => column.Name)],
                .. table.Body.Concat(table.Footer).Select(row => row.Select(cell => cell.Text).ToArray()),
            ];
            int[] widths = [.. table.Columns.Select((_, column) => rows.Max(row => row[column].Length))];
            output.WriteLine($"{table.Title}: {table.Note}\n");
            foreach (string[] row in rows)
                output.WriteLine(string.Join("  ", row.Select((text, i) => table.Columns[i].IsNumeric ? text.PadLeft(widths[i]) : text.PadRight(widths[i]))).TrimEnd());
            output.WriteLine();
        }
    }
}
