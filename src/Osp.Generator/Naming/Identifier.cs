using System.Globalization;
using System.Text;

namespace Osp.Generator.Naming;

/// <summary>Spells PDDL names in C#. Every result starts with a letter that is not lower case or with an underscore, so none is a keyword.</summary>
internal static class Identifier
{
    // Metadata limits a qualified name to 1,023 bytes and file systems a file name to 255.
    private const int MaxLength = 64;

    private static readonly HashSet<string> Keywords =
    [
        .. ("abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event "
            + "explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null "
            + "object operator out override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static "
            + "string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while").Split(' '),
    ];

    /// <summary><c>pick-up</c> is <c>PickUp</c>. A separator between digits stays, so <c>cell-1-12</c> is <c>Cell1_12</c>.</summary>
    public static string Plain(string name) => Spell(name, _ => "");

    /// <summary>Writes the separators out, to tell apart names whose plain forms are equal: <c>a-b</c> is <c>ADashB</c> and <c>a_b</c> is <c>A_B</c>.</summary>
    public static string Exact(string name)
    {
        string exact = Spell(name, separator => separator switch
        {
            '_' => "_",
            '-' => "Dash",
            '.' => "Dot",
            _ => "U" + ((int)separator).ToString("X4", CultureInfo.InvariantCulture),
        });
        return exact == Plain(name) ? exact + "_" : exact;
    }

    /// <summary>Appends a hash of a text that is the same in every process.</summary>
    public static string Hashed(string identifier, string text)
    {
        uint hash = 2166136261;
        foreach (char character in text)
            hash = unchecked((hash ^ character) * 16777619);
        return identifier + "_" + hash.ToString("X8", CultureInfo.InvariantCulture);
    }

    /// <summary>The parameter that goes with a property's name.</summary>
    public static string Camel(string identifier) =>
        identifier[0] is >= 'A' and <= 'Z' ? Escape(char.ToLowerInvariant(identifier[0]) + identifier.Substring(1)) : identifier;

    /// <summary>A valid namespace for what a project calls its root namespace, which may be any file name.</summary>
    public static string Namespace(string text) =>
        string.Join(".", text.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(part => Escape(Repair(part.TrimStart('@')))));

    /// <summary>Whether a name that the user chose can stand as it is.</summary>
    public static bool IsValid(string text) => text.Length <= MaxLength && Repair(text) == text && !char.IsLower(text[0]) && !text.StartsWith("__", StringComparison.Ordinal);

    private static string Escape(string identifier) => Keywords.Contains(identifier) ? "@" + identifier : identifier;

    private static string Repair(string text)
    {
        string repaired = new([.. text.Select(character => IsPart(character) ? character : '_')]);
        return repaired.Length > 0 && (repaired[0] == '_' || char.IsLetter(repaired[0])) ? repaired : "_" + repaired;
    }

    private static string Spell(string name, Func<char, string> spellSeparator)
    {
        var text = new StringBuilder();
        bool startsWord = true;
        foreach (char character in name)
        {
            if (!IsPart(character))
            {
                text.Append(spellSeparator(character));
                startsWord = true;
                continue;
            }

            if (startsWord && text.Length > 0 && char.IsDigit(character) && char.IsDigit(text[text.Length - 1]))
                text.Append('_');
            text.Append(startsWord ? char.ToUpperInvariant(character) : character);
            startsWord = false;
        }

        string identifier = Repair(text.ToString());
        return identifier.Length > MaxLength ? Hashed(identifier.Substring(0, MaxLength - 9), name) : identifier;
    }

    private static bool IsPart(char character) =>
        char.IsLetterOrDigit(character) || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
