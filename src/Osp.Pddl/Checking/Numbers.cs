using System.Globalization;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Reads decimals exactly or not at all, in any culture.</summary>
internal static class Numbers
{
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static bool LooksNumeric(Node node) => node.Word is [(>= '0' and <= '9') or '-' or '+' or '.', ..];

    public static decimal? Read(Node node, Reporter reporter)
    {
        if (node.Word is { } word && TryParse(word, out decimal value))
            return value;

        if (!LooksNumeric(node))
            reporter.Report(Catalogue.InvalidNumber, node.Span, $"Expected a number, but found '{node}'.");
        else if (double.TryParse(node.Word, Style, CultureInfo.InvariantCulture, out _))
            reporter.Report(Catalogue.InvalidNumber, node.Span, $"The number '{node}' cannot be held exactly: it must fit 64 bits, with at most {Model.Scale.MaxDigits} digits after the point.");
        else
            reporter.Report(Catalogue.InvalidNumber, node.Span, $"'{node}' is not a number. Write digits with an optional sign and decimal point, and no commas or units.");
        return null;
    }

    /// <summary>False for a number that would be rounded. The value has no trailing zeros after its point.</summary>
    public static bool TryParse(string text, out decimal value)
    {
        if (!decimal.TryParse(text, Style, CultureInfo.InvariantCulture, out value) || Math.Abs(value) > long.MaxValue)
            return false;
        if (text.AsSpan().IndexOfAny('.', 'e', 'E') < 0)
            return true;

        value = Trim(value);
        return decimal.Round(value, Model.Scale.MaxDigits) == value && SignificantDigits(text) == SignificantDigits(Format(value));
    }

    /// <summary>The shortest plain form of a number.</summary>
    public static string Format(decimal value) => Trim(value).ToString(CultureInfo.InvariantCulture);

    /// <summary>Drops the zeros at the end of the fraction, which a decimal otherwise remembers.</summary>
    public static decimal Trim(decimal value) => value / 1.0000000000000000000000000000m;

    private static string SignificantDigits(string text) => text.Split('e', 'E')[0].Replace(".", "").TrimStart('-', '+').Trim('0');
}
