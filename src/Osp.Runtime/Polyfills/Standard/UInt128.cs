namespace System;

/// <summary>As a key: it adds, wrapping round, and compares.</summary>
internal readonly record struct UInt128(ulong Upper, ulong Lower) : IComparable<UInt128>
{
    public static UInt128 Zero => default;

    public static UInt128 One => new(0, 1);

    public static UInt128 MaxValue => new(ulong.MaxValue, ulong.MaxValue);

    public static explicit operator ulong(UInt128 value) => value.Lower;

    public static UInt128 operator +(UInt128 left, UInt128 right)
    {
        ulong lower = left.Lower + right.Lower;
        return new(left.Upper + right.Upper + (lower < left.Lower ? 1UL : 0), lower);
    }

    public static UInt128 operator -(UInt128 left, UInt128 right) => new(left.Upper - right.Upper - (left.Lower < right.Lower ? 1UL : 0), left.Lower - right.Lower);

    public int CompareTo(UInt128 other) => Upper != other.Upper ? Upper.CompareTo(other.Upper) : Lower.CompareTo(other.Lower);
}
