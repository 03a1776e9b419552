using System.Globalization;
using System.Text;

namespace Osp.Generator.Emit;

/// <summary>Keeps users' text as text in generated code.</summary>
internal static class SafeText
{
    /// <summary>Text for a line comment: nothing in it ends the line or reorders it on screen.</summary>
    public static string Comment(string text) => Escape(text, static _ => null);

    /// <summary>Text for an XML documentation comment.</summary>
    public static string Xml(string text) => Escape(text, static character => character switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '"' => "&quot;",
        _ => null,
    });

    /// <summary>A string literal, with its quotes.</summary>
    public static string Literal(string text) => $"\"{Escape(text, static character => character is '"' or '\\' ? $"\\{character}" : null)}\"";

    private static string Escape(string text, Func<char, string?> special)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (special(character) is { } replacement)
                escaped.Append(replacement);
            else if (character is >= ' ' and <= '~' || char.IsLetterOrDigit(character))
                escaped.Append(character);
            else
                escaped.Append("\\u").Append(((int)character).ToString("X4", CultureInfo.InvariantCulture));
        }

        return escaped.ToString();
    }
}
