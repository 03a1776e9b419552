namespace Osp.Pddl.Text;

/// <summary>A line and a column, both from 1. A column counts UTF-16 code units, as the C# compiler's do.</summary>
internal readonly record struct LinePosition(int Line, int Column)
{
    public static bool IsLineEnd(char character) => character is '\n' or '\r' or '\u2028' or '\u2029';

    public static LinePosition Of(string text, int offset)
    {
        int line = 1, lineStart = 0;
        for (int index = 0; index < offset; index++)
        {
            if (IsLineEnd(text[index]) && !(text[index] == '\r' && index + 1 < text.Length && text[index + 1] == '\n'))
                (line, lineStart) = (line + 1, index + 1);
        }

        return new LinePosition(line, offset - lineStart + 1);
    }
}
