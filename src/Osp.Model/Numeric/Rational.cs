using System.Globalization;

namespace Osp.Model.Numeric;

/// <summary>An exact fraction of two 64-bit numbers, in lowest terms. Arithmetic that does not fit throws <see cref="OverflowException"/>.</summary>
internal readonly record struct Rational : IComparable<Rational>
{
    // Stored less one, so that the default value is 0/1.
    private readonly long _denominatorLessOne;

    public Rational(long numerator, long denominator = 1)
    {
        if (denominator == 0)
            throw new DivideByZeroException();
        long divisor = denominator == 1 ? 1 : Gcd(numerator, denominator) * Math.Sign(denominator);
        (Numerator, _denominatorLessOne) = (numerator / divisor, (denominator / divisor) - 1);
    }

    public long Numerator { get; }

    /// <summary>Always positive.</summary>
    public long Denominator => _denominatorLessOne + 1;

    public bool IsWhole => _denominatorLessOne == 0;

    public int Sign => Math.Sign(Numerator);

    public static implicit operator Rational(long whole) => new(whole);

    public static Rational operator -(Rational value) => new(checked(-value.Numerator), value.Denominator);

    public static Rational operator +(Rational left, Rational right)
    {
        if (left.IsWhole && right.IsWhole)
            return checked(left.Numerator + right.Numerator);
        long common = Gcd(left.Denominator, right.Denominator);
        return checked(new Rational((left.Numerator * (right.Denominator / common)) + (right.Numerator * (left.Denominator / common)), left.Denominator / common * right.Denominator));
    }

    public static Rational operator -(Rational left, Rational right) => left + -right;

    public static Rational operator *(Rational left, Rational right)
    {
        if (left.IsWhole && right.IsWhole)
            return checked(left.Numerator * right.Numerator);
        (long first, long second) = (Gcd(left.Numerator, right.Denominator), Gcd(right.Numerator, left.Denominator));
        return checked(new Rational(left.Numerator / first * (right.Numerator / second), left.Denominator / second * (right.Denominator / first)));
    }

    public static Rational operator /(Rational left, Rational right) => left * new Rational(right.Denominator, right.Numerator);

    public static bool operator <(Rational left, Rational right) => left.CompareTo(right) < 0;

    public static bool operator <=(Rational left, Rational right) => left.CompareTo(right) <= 0;

    public static bool operator >(Rational left, Rational right) => left.CompareTo(right) > 0;

    public static bool operator >=(Rational left, Rational right) => left.CompareTo(right) >= 0;

    public static long Gcd(long left, long right)
    {
        while (right != 0)
            (left, right) = (right, left % right);
        return Math.Abs(left);
    }

    public int CompareTo(Rational other) => (this - other).Sign;

    /// <summary>The nearest decimal, for showing a result.</summary>
    public decimal ToDecimal() => (decimal)Numerator / Denominator;

    public override string ToString() =>
        Numerator.ToString(CultureInfo.InvariantCulture) + (IsWhole ? "" : "/" + Denominator.ToString(CultureInfo.InvariantCulture));
}
