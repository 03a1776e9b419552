using Osp.Pddl.Text;

namespace Osp.Pddl.Validation;

/// <summary>Blanks out what stands around a plan: FF's report, and a Markdown fence with its prose. Every step keeps its place.</summary>
internal static class PlanWrapping
{
    public static SourceFile Remove(SourceFile file)
    {
        List<(int Start, int End, string Text)> lines = Lines(file.Text);
        int header = lines.FindLastIndex(line => line.Text.StartsWith("ff: found legal plan", StringComparison.OrdinalIgnoreCase)
            || line.Text.StartsWith("ff: goal can be simplified to true", StringComparison.OrdinalIgnoreCase));
        int footer = lines.FindIndex(header + 1, line => line.Text.StartsWith("time spent:", StringComparison.Ordinal) || line.Text.StartsWith("plan cost:", StringComparison.Ordinal));
        int opening = lines.FindIndex(line => IsFence(line.Text)), closing = lines.FindLastIndex(line => IsFence(line.Text));
        if (header < 0 && footer < 0 && opening < 0)
            return file;

        char[] text = file.Text.ToCharArray();
        for (int index = 0; index < lines.Count; index++)
        {
            (int start, int end, string line) = lines[index];
            bool isProse = opening < closing && (index < opening || index > closing) && line is not ['(' or (>= '0' and <= '9'), ..];
            if (index <= header || (footer >= 0 && index >= footer && line is not ['(', ..]) || IsFence(line) || isProse)
                text.AsSpan(start, end - start).Fill(' ');
        }

        return file with { Text = new string(text) };
    }

    private static bool IsFence(string line) => line.StartsWith("```", StringComparison.Ordinal) || line.StartsWith("~~~", StringComparison.Ordinal);

    private static List<(int Start, int End, string Text)> Lines(string text)
    {
        List<(int, int, string)> lines = [];
        for (int start = 0, end = 0; start < text.Length; start = ++end)
        {
            while (end < text.Length && !LinePosition.IsLineEnd(text[end]))
                end++;
            lines.Add((start, end, text.Substring(start, end - start).TrimStart()));
        }

        return lines;
    }
}
