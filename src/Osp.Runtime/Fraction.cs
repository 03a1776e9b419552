using System.ComponentModel;
using System.Runtime.CompilerServices;
using Osp.Model.Numeric;

namespace Osp.Runtime;

/// <summary>Exact arithmetic for generated code; it is not for use by hand. What cannot be held exactly throws <see cref="OverflowException"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Fraction
{
    private readonly Rational _value;

    /// <summary>Creates a fraction in lowest terms.</summary>
    public Fraction(long numerator, long denominator) => _value = new Rational(numerator, denominator);

    internal Fraction(Rational value) => _value = value;

    /// <summary>It carries the sign.</summary>
    public long Numerator => _value.Numerator;

    /// <summary>Always positive.</summary>
    public long Denominator => _value.Denominator;

    internal Rational Value => _value;

    /// <summary>The sum.</summary>
    public static Fraction operator +(Fraction left, Fraction right) => new(left._value + right._value);

    /// <summary>The difference.</summary>
    public static Fraction operator -(Fraction left, Fraction right) => new(left._value - right._value);

    /// <summary>The product.</summary>
    public static Fraction operator *(Fraction left, Fraction right) => new(left._value * right._value);

    /// <summary>The quotient, or 0 for a division by zero: each operator that divides is guarded, so no plan depends on that.</summary>
    public static Fraction operator /(Fraction left, Fraction right) => right.Numerator == 0 ? default : new(left._value / right._value);

    /// <summary>What a field holds for a count of units: how far that is above the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong ToField(long units, long denominator, long least, long most, object fluent)
    {
        if (units < least || units > most)
            ThrowNoFit(units, denominator, fluent);
        return (ulong)(units - least);
    }

    /// <summary>Adds a part of a penalty to a total, and keeps both in the range where any two can be added.</summary>
    public static long AddPenalty(long total, long part) => Magnitudes.Checked(total + Magnitudes.Checked(part));

    /// <summary>The value as a whole number of a fluent's units.</summary>
    public long ToUnits(long denominator, object fluent)
    {
        Rational units = _value * denominator;
        if (!units.IsWhole)
            ThrowNoFit(Numerator, Denominator, fluent);
        return units.Numerator;
    }

    /// <summary>The value as a whole number of the metric's units.</summary>
    public long ToPenalty() => _value.IsWhole ? Numerator : throw new OverflowException("The metric takes a value with more digits than can be held exactly.");

    private static void ThrowNoFit(long numerator, long denominator, object fluent) =>
        throw new OverflowException($"{fluent} reaches {new Rational(numerator, denominator)}, which its field cannot hold exactly.");
}
