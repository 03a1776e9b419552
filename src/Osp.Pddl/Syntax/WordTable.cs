using System.Globalization;
using System.Text;

namespace Osp.Pddl.Syntax;

/// <summary>Gives each spelling its canonical word, allocating only the first time that it is seen.</summary>
internal sealed class WordTable(string text)
{
    /// <summary>A direct-mapped cache: a collision costs one more string, so no input can make look-ups slow.</summary>
    private readonly (int Start, int Length, string Word)[] _recent = new (int, int, string)[text.Length < 1 << 14 ? 1 << 8 : 1 << 13];

    /// <summary>The word for a run of the text; empty when all of the run is invisible.</summary>
    public string Get(int start, int length)
    {
        ReadOnlySpan<char> spelling = text.AsSpan(start, length);
        uint hash = 2166136261;
        foreach (char character in spelling)
            hash = unchecked((hash ^ character) * 16777619);

        ref var entry = ref _recent[(hash ^ (hash >> 15)) & (_recent.Length - 1)];
        if (!spelling.SequenceEqual(text.AsSpan(entry.Start, entry.Length)))
            entry = (start, length, Canonical(text.Substring(start, length)));
        return entry.Word;
    }

    /// <summary>Lower case with composed accents, no invisible characters, and a hyphen for each typographic dash.</summary>
    public static string Canonical(string spelling)
    {
        foreach (char character in spelling)
        {
            if (character >= 0x80)
                return Tidy(spelling.ToLowerInvariant());
        }

        return spelling.ToLowerInvariant();
    }

    private static string Tidy(string spelling)
    {
        var word = new StringBuilder(spelling.Length);
        foreach (char character in spelling)
        {
            if (word.Length > 0 && Accents.Compose(word[word.Length - 1], character) is { } accented)
                word[word.Length - 1] = accented;
            else if (char.GetUnicodeCategory(character) != UnicodeCategory.Format)
                word.Append(character is (>= '\u2010' and <= '\u2014') or '\u2212' ? '-' : character);
        }

        return word.ToString();
    }
}
