using System.Text;

namespace Osp.Pddl.Text;

/// <summary>Turns bytes into text: UTF-8, UTF-16 or UTF-32, marked or not, and Windows-1252 for each byte that is not UTF-8.</summary>
internal static class SourceDecoder
{
    /// <summary>Windows-1252 from 0x80 to 0x9F. The rest of that code page has Unicode's own numbers.</summary>
    private const string Windows1252 =
        "\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD" +
        "\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";

    private const int SniffedBytes = 4096;

    public static SourceFile Decode(string path, byte[] bytes) => Decode(path, bytes, bytes.Length);

    public static SourceFile Decode(string path, byte[] bytes, int length)
    {
        if (WideEncoding(bytes.AsSpan(0, length)) is { } wide)
            return FromText(path, wide.GetString(bytes, 0, length));

        int start = bytes.AsSpan(0, length) is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        string text = Encoding.UTF8.GetString(bytes, start, length - start);
        return text.Contains('\uFFFD') ? DecodeMixed(path, bytes, start, length) : FromText(path, text);
    }

    /// <summary>Takes text that a host has decoded, and undoes the host's guess where ours would differ.</summary>
    /// <param name="path">The name to show in diagnostics.</param>
    /// <param name="text">The text.</param>
    /// <param name="hostEncoding">What the host decoded it with, if known.</param>
    public static SourceFile FromText(string path, string text, Encoding? hostEncoding = null)
    {
        if (hostEncoding is not null && (hostEncoding.IsSingleByte || (hostEncoding is UTF8Encoding && text.Contains('\0'))))
        {
            byte[] bytes = hostEncoding.GetBytes(text);
            if (hostEncoding.GetString(bytes) == text)
                return Decode(path, bytes);
        }

        text = text.TrimStart('\uFEFF');

        // Beside other line ends, U+0085 is a misread ellipsis, and must not end a comment.
        return new SourceFile(path, text.AsSpan().IndexOfAny('\n', '\r') < 0 ? text.Replace('\u0085', '\n') : text);
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes)
    {
        switch (bytes)
        {
            case [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..]:
                return Encoding.UTF32;
            case [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, 0, 0, 0, not 0, ..]:
                return new UTF32Encoding(bigEndian: true, byteOrderMark: false);
            case [0xFF, 0xFE, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..]:
                return Encoding.BigEndianUnicode;
        }

        // PDDL is mostly ASCII, so unmarked UTF-16 has a zero in one half of most pairs.
        int pairs = Math.Min(bytes.Length, SniffedBytes) / 2, little = 0, big = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            bool first = bytes[2 * pair] == 0, second = bytes[(2 * pair) + 1] == 0;
            little += second && !first ? 1 : 0;
            big += first && !second ? 1 : 0;
        }

        return Math.Max(little, big) * 8 <= pairs ? null : little > big ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Byte by byte, so that a comment in a legacy code page leaves the UTF-8 names beside it whole.</summary>
    private static SourceFile DecodeMixed(string path, byte[] bytes, int start, int end)
    {
        char[] text = new char[end - start];
        int count = 0;
        int? firstGuess = null;
        bool inComment = false;
        for (int index = start; index < end;)
        {
            byte next = bytes[index];
            if (next >= 0x80 && SequenceLength(bytes.AsSpan(index, end - index)) is > 0 and int length)
            {
                count += Encoding.UTF8.GetChars(bytes, index, length, text, count);
                index += length;
                continue;
            }

            char character = next is >= 0x80 and < 0xA0 ? Windows1252[next - 0x80] : (char)next;
            inComment = character == ';' || (inComment && character is not ('\n' or '\r'));
            if (next >= 0x80 && !inComment && !char.IsWhiteSpace(character))
                firstGuess ??= count;
            text[count++] = character;
            index++;
        }

        return new SourceFile(path, new string(text, 0, count)) { FirstGuess = firstGuess };
    }

    /// <summary>The length of the well-formed UTF-8 sequence at the start, or 0.</summary>
    private static int SequenceLength(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xE0, < 0xA0, ..] or [0xED, > 0x9F, ..] or [0xF0, < 0x90, ..] or [0xF4, > 0x8F, ..] => 0,
        [>= 0xC2 and <= 0xDF, >= 0x80 and <= 0xBF, ..] => 2,
        [>= 0xE0 and <= 0xEF, >= 0x80 and <= 0xBF, >= 0x80 and <= 0xBF, ..] => 3,
        [>= 0xF0 and <= 0xF4, >= 0x80 and <= 0xBF, >= 0x80 and <= 0xBF, >= 0x80 and <= 0xBF, ..] => 4,
        _ => 0,
    };
}
