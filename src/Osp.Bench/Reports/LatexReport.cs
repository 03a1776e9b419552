namespace Osp.Bench.Reports;

/// <summary>The tables for a paper, to <c>\input</c>. They need no package.</summary>
internal static class LatexReport
{
    public static void Write(Study study, TextWriter output)
    {
        foreach (Table table in Tables.Main(study))
        {
            void WriteRows(IEnumerable<IEnumerable<string>> rows)
            {
                foreach (IEnumerable<string> row in rows)
                    output.WriteLine($@"{string.Join(" & ", row)} \\");
                output.WriteLine(@"\hline");
            }

            string alignment = string.Concat(table.Columns.Select((column, i) =>
                (i > 0 && column.Group != table.Columns[i - 1].Group ? "|" : "") + (column.IsNumeric ? 'r' : 'l')));
            output.WriteLine($@"\begin{{table*}}\centering\small\begin{{tabular}}{{{alignment}}}\hline");
            if (table.Groups.Length > 0)
                output.WriteLine($@"{string.Join(" & ", table.Groups.Select(group => $@"\multicolumn{{{group.Span}}}{{c}}{{{Escape(group.Name)}}}"))} \\");
            WriteRows([table.Columns.Select(column => Escape(column.Name))]);
            foreach (List<Cell[]> rows in new[] { table.Body, table.Footer }.Where(rows => rows.Count > 0))
                WriteRows(rows.Select(row => row.Select(cell => cell.IsBest ? $@"\textbf{{{Escape(cell.Text)}}}" : Escape(cell.Text))));
            output.WriteLine($@"\end{{tabular}}\caption{{{Escape(string.Join(' ', study.Warnings.Prepend(table.Note)))}}}\end{{table*}}");
            output.WriteLine();
        }
    }

    private static string Escape(string text) => string.Concat(Text.OneLine(text).Select(c => c switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{c}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",

        // At the start of a row these would be read as arguments of the \\ before them.
        '[' or ']' or '*' => $"{{{c}}}",
        _ => $"{c}",
    })).Replace("--", "-{}-", StringComparison.Ordinal);
}
