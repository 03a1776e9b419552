namespace Osp.Bench.Tasks;

/// <summary>A cell's text, without its quotes or the space around it, and where in the line it starts.</summary>
internal sealed record TsvCell(string Text, int Start)
{
    /// <summary>The cells up to the last that has text, quoted as spreadsheets do. Null when a quote is not closed.</summary>
    public static List<TsvCell>? Split(string line, char separator)
    {
        List<TsvCell> cells = [];
        for (int start = 0, end; start <= line.Length; start = end + 1)
        {
            int first = start;
            while (first < line.Length && line[first] == ' ')
                first++;
            bool isQuoted = first < line.Length && line[first] == '"';

            // A doubled quote closes and opens again.
            bool isOpen = false;
            for (end = first; end < line.Length && (isOpen || line[end] != separator); end++)
                isOpen ^= isQuoted && line[end] == '"';
            if (isOpen)
                return null;
            string text = line[first..end].Trim();
            cells.Add(new(text is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal).Trim() : text, start));
        }

        return cells[..(cells.FindLastIndex(cell => cell.Text.Length > 0) + 1)];
    }
}
