using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Checking;
using Osp.Pddl.Numerics;

namespace OspCompiled;

/// <summary>Holds numbers from a program to the rules for those in PDDL.</summary>
internal static class Amounts
{
    public static decimal NotNegative(decimal value) =>
        value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "A cost or a budget cannot be negative.");

    public static decimal Trim(decimal value) => Numbers.Trim(value);

    public static Rational ToRational(decimal value)
    {
        try
        {
            return Fractions.Of(Exact(value));
        }
        catch (OverflowException)
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "The number has more digits than can be held exactly. Round it.");
        }
    }

    /// <summary>The number without zeros at the end of its fraction, so that its scale is the digits that it needs.</summary>
    public static decimal Exact(decimal value) =>
        (value.Scale == 0 ? value : Numbers.Trim(value)) is { Scale: <= Scale.MaxDigits } trimmed && Math.Abs(trimmed) <= long.MaxValue
            ? trimmed
            : throw new ArgumentOutOfRangeException(nameof(value), value, $"A number must fit 64 bits, with at most {Scale.MaxDigits} digits after the point. Round it.");
}
