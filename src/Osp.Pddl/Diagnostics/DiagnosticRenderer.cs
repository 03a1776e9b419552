using System.Globalization;
using System.Text;
using Osp.Pddl.Text;

namespace Osp.Pddl.Diagnostics;

/// <summary>Writes diagnostics for people, in the form that editors and MSBuild recognise.</summary>
internal static class DiagnosticRenderer
{
    /// <summary>How much of a long line is shown before the caret, and after it.</summary>
    private const int Reach = 80;

    /// <summary>As <c>coast.pddl(12,9): error OSP0012: ...</c>.</summary>
    public static string Headline(PddlDiagnostic diagnostic)
    {
        var (kind, span, message) = diagnostic;
        LinePosition position = span.Position;
        string place = span.File is null ? "" : $"{span.File.Path}({position.Line},{position.Column}): ";
        return Printable($"{place}{(kind.Severity == Severity.Warning ? "warning" : "error")} {kind.Id}: {message}");
    }

    /// <summary>The headline, and the source line with a caret under the place.</summary>
    public static string Render(PddlDiagnostic diagnostic) =>
        Excerpt(diagnostic.Span) is var (source, marker) ? $"{Headline(diagnostic)}\n{source}\n{marker}" : Headline(diagnostic);

    public static (string Source, string Marker)? Excerpt(SourceSpan span)
    {
        if (span is not { File.Text: var text, Length: > 0 })
            return null;

        int start = span.Start, end = span.Start;
        while (start > 0 && !LinePosition.IsLineEnd(text[start - 1]) && (span.Start - start < Reach || char.IsLowSurrogate(text[start])))
            start--;
        while (end < text.Length && !LinePosition.IsLineEnd(text[end]) && (end - span.Start < Reach || char.IsLowSurrogate(text[end])))
            end++;

        string before = (start > 0 && !LinePosition.IsLineEnd(text[start - 1]) ? "..." : "") + Slice(text, start, span.Start);
        string after = Slice(text, span.Start, end) + (end < text.Length && !LinePosition.IsLineEnd(text[end]) ? "..." : "");
        int marked = Width(Slice(text, span.Start, Math.Min(end, span.Start + span.Length)));
        string number = span.Position.Line.ToString(CultureInfo.InvariantCulture).PadLeft(5);
        return ($"{number} | {before}{after}", $"{new string(' ', number.Length)} | {new string(' ', Width(before))}^{new string('~', Math.Max(0, marked - 1))}");
    }

    /// <summary>Text from a file must not steer the terminal.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (char.GetUnicodeCategory(character) != UnicodeCategory.Format)
                printable.Append(char.IsWhiteSpace(character) ? ' ' : char.IsControl(character) ? '\uFFFD' : character);
        }

        return printable.ToString();
    }

    private static string Slice(string text, int start, int end) => Printable(text.Substring(start, end - start).Replace("\t", "    "));

    /// <summary>In terminal cells: none for a combining mark, two for most East Asian characters.</summary>
    private static int Width(string text) => text.Sum(character =>
        char.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark ? 0
        : character is (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60') ? 2
        : 1);
}
