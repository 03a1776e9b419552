using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Checking;

namespace Osp.Pddl.Numerics;

/// <summary>Between fractions, decimals and whole units. What does not fit throws <see cref="OverflowException"/>.</summary>
internal static class Fractions
{
    public static Rational Of(decimal value)
    {
        long denominator = 1;
        for (; decimal.Truncate(value) != value; value *= 10)
            denominator = checked(denominator * 10);
        return new Rational((long)value, denominator);
    }

    /// <summary>The decimal unit in which multiples of one over the denominator are whole, if there is one.</summary>
    public static Scale? ScaleOf(long denominator)
    {
        int digits = 0;
        for (long power = 1; power % denominator != 0; power *= 10)
        {
            if (++digits > Scale.MaxDigits)
                return null;
        }

        return new Scale(digits);
    }

    /// <summary>The same number as a decimal, if one holds it exactly.</summary>
    public static decimal? AsDecimal(Rational value) =>
        value.IsWhole ? value.Numerator : ScaleOf(value.Denominator) is { } scale && scale.TryToUnits(value.ToDecimal(), out _) ? Numbers.Trim(value.ToDecimal()) : null;

    /// <summary>A decimal where that is exact, and otherwise a fraction.</summary>
    public static string Format(Rational value) => AsDecimal(value) is { } exact ? Numbers.Format(exact) : value.ToString();

    public static long Lcm(long first, long second) => checked(first / Rational.Gcd(first, second) * second);

    public static long Floor(Rational value) => (value.Numerator / value.Denominator) - (value.Numerator % value.Denominator < 0 ? 1 : 0);

    public static long Ceiling(Rational value) => -Floor(-value);

    /// <summary>A number that is known to be whole, within <see cref="OspTask.MaxMagnitude"/>.</summary>
    public static long Whole(Rational value) => value.IsWhole ? Magnitudes.Checked(value.Numerator) : throw new OverflowException();
}
