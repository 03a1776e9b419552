using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace System.Runtime.Intrinsics;

/// <summary>A vector in four plain words, with the operations and element types that the search uses.</summary>
/// <remarks>Sixteen-bit lanes are in the hot loops, so they are worked on four to a word.</remarks>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Vector256<T>(ulong A, ulong B, ulong C, ulong D)
    where T : unmanaged
{
    public static Vector256<T> Zero => default;

    public static Vector256<T> AllBitsSet => ~Zero;

    public static Vector256<T> operator ~(Vector256<T> vector) => new(~vector.A, ~vector.B, ~vector.C, ~vector.D);

    public static Vector256<T> operator &(Vector256<T> left, Vector256<T> right) => new(left.A & right.A, left.B & right.B, left.C & right.C, left.D & right.D);

    public static Vector256<T> operator |(Vector256<T> left, Vector256<T> right) => new(left.A | right.A, left.B | right.B, left.C | right.C, left.D | right.D);

    public static Vector256<T> operator ^(Vector256<T> left, Vector256<T> right) => new(left.A ^ right.A, left.B ^ right.B, left.C ^ right.C, left.D ^ right.D);

    /// <summary>Only for 64-bit lanes, as is the other shift.</summary>
    public static Vector256<T> operator <<(Vector256<T> vector, int bits) => new(vector.A << bits, vector.B << bits, vector.C << bits, vector.D << bits);

    public static Vector256<T> operator >>>(Vector256<T> vector, int bits) => new(vector.A >> bits, vector.B >> bits, vector.C >> bits, vector.D >> bits);

    /// <summary>No whole lane that the search adds or subtracts wraps around, so nothing carries into the next.</summary>
    public static Vector256<T> operator +(Vector256<T> left, Vector256<T> right) => typeof(T) == typeof(float)
        ? Vector256.Zip(left.As<float>(), right.As<float>(), static (first, second) => first + second).As<T>()
        : new(left.A + right.A, left.B + right.B, left.C + right.C, left.D + right.D);

    public static Vector256<T> operator -(Vector256<T> left, Vector256<T> right) => new(left.A - right.A, left.B - right.B, left.C - right.C, left.D - right.D);

    public static Vector256<T> operator *(Vector256<T> left, Vector256<T> right) => typeof(T) == typeof(float)
        ? Vector256.Zip(left.As<float>(), right.As<float>(), static (first, second) => first * second).As<T>()
        : Vector256.Zip(left.As<double>(), right.As<double>(), static (first, second) => first * second).As<T>();

    public static Vector256<T> operator *(Vector256<T> left, T right) => left * Vector256.Create(right);

    public static Vector256<T> operator *(T left, Vector256<T> right) => right * left;

    public bool Equals(Vector256<T> other) => ((A ^ other.A) | (B ^ other.B) | (C ^ other.C) | (D ^ other.D)) == 0;

    public override int GetHashCode() => HashCode.Combine(A, B, C, D);

    public Vector256<TOther> As<TOther>()
        where TOther : unmanaged => new(A, B, C, D);

    public Vector256<short> AsInt16() => As<short>();

    public Vector256<uint> AsUInt32() => As<uint>();
}

internal static unsafe class Vector256
{
    private const ulong High = 0x8000800080008000;

    public static Vector256<T> Create<T>(T value)
        where T : unmanaged
    {
        Vector256<T> vector = default;
        Lanes(ref vector).Fill(value);
        return vector;
    }

    public static Vector256<T> Create<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.Read<Vector256<T>>(MemoryMarshal.AsBytes(values));

    public static Vector256<T> Create<T>(T[] values, int index)
        where T : unmanaged => Create(new ReadOnlySpan<T>(values)[index..]);

    public static Vector256<ushort> CreateScalar(ushort value) => new(value, 0, 0, 0);

    public static Vector256<T> ConditionalSelect<T>(Vector256<T> mask, Vector256<T> left, Vector256<T> right)
        where T : unmanaged => (mask & left) | (~mask & right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Min(Vector256<ushort> left, Vector256<ushort> right) => new(Min(left.A, right.A), Min(left.B, right.B), Min(left.C, right.C), Min(left.D, right.D));

    public static Vector256<float> Min(Vector256<float> left, Vector256<float> right) => Zip(left, right, static (first, second) => Math.Min(first, second));

    public static Vector256<ushort> Max(Vector256<ushort> left, Vector256<ushort> right) => ~Min(~left, ~right);

    public static Vector256<ushort> Equals(Vector256<ushort> left, Vector256<ushort> right) => (left ^ right) is var bits ? new(AtLeast(0, bits.A), AtLeast(0, bits.B), AtLeast(0, bits.C), AtLeast(0, bits.D)) : default;

    public static bool LessThanOrEqualAll(Vector256<ushort> left, Vector256<ushort> right) =>
        (AtLeast(right.A, left.A) & AtLeast(right.B, left.B) & AtLeast(right.C, left.C) & AtLeast(right.D, left.D)) == ulong.MaxValue;

    public static Vector256<uint> WidenLower(Vector256<ushort> vector) => new(Spread(vector.A), Spread(vector.A >> 32), Spread(vector.B), Spread(vector.B >> 32));

    public static Vector256<uint> WidenUpper(Vector256<ushort> vector) => WidenLower(new Vector256<ushort>(vector.C, vector.D, 0, 0));

    /// <summary>Only for masks, whose lanes are all zeros or all ones.</summary>
    public static Vector256<int> WidenLower(Vector256<short> mask) => WidenLower(mask.As<ushort>()) is var low ? new(low.A * 0x10001, low.B * 0x10001, low.C * 0x10001, low.D * 0x10001) : default;

    public static Vector256<int> WidenUpper(Vector256<short> mask) => WidenLower(new Vector256<short>(mask.C, mask.D, 0, 0));

    public static uint Sum(Vector256<uint> vector) => vector.A + vector.B + vector.C + vector.D is var pairs ? (uint)pairs + (uint)(pairs >> 32) : 0;

    public static Vector256<float> Narrow(Vector256<double> low, Vector256<double> high) => Join(low, high, static lane => (float)lane);

    public static Vector256<ushort> Narrow(Vector256<uint> low, Vector256<uint> high) => Join(low, high, static lane => (ushort)lane);

    public static Vector256<int> ConvertToInt32(Vector256<float> vector) => Join(vector, default, static lane => (int)lane);

    public static Vector256<T> Zip<T>(Vector256<T> left, Vector256<T> right, Func<T, T, T> combine)
        where T : unmanaged
    {
        Span<T> lanes = Lanes(ref left), others = Lanes(ref right);
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = combine(lanes[lane], others[lane]);
        return left;
    }

    /// <summary>Converts the lanes of one vector and then of the other, as far as they fit.</summary>
    private static Vector256<TResult> Join<T, TResult>(Vector256<T> low, Vector256<T> high, Func<T, TResult> convert)
        where T : unmanaged
        where TResult : unmanaged
    {
        Vector256<TResult> result = default;
        Span<TResult> lanes = Lanes(ref result);
        Span<T> first = Lanes(ref low), second = Lanes(ref high);
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = convert(lane < first.Length ? first[lane] : second[lane - first.Length]);
        return result;
    }

    private static Span<T> Lanes<T>(ref Vector256<T> vector)
        where T : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<Vector256<T>, T>(ref vector), 32 / sizeof(T));

    /// <summary>All ones in each 16-bit lane where the left is at least the right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong AtLeast(ulong left, ulong right) => ((((left & ~right) | (~(left ^ right) & ((left | High) - (right & ~High)))) & High) >> 15) * 0xFFFF;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Min(ulong left, ulong right) => left ^ ((left ^ right) & AtLeast(left, right));

    private static ulong Spread(ulong pair) => (pair & 0xFFFF) | ((pair & 0xFFFF0000) << 16);
}
