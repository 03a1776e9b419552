namespace System.Numerics;

internal static class BitOperations
{
    public static int PopCount(ulong value)
    {
        value -= (value >> 1) & 0x5555555555555555;
        value = (value & 0x3333333333333333) + ((value >> 2) & 0x3333333333333333);
        return (int)((((value + (value >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
    }

    public static int TrailingZeroCount(ulong value) => PopCount(~value & (value - 1));

    public static int TrailingZeroCount(uint value) => PopCount(~value & (value - 1));

    public static int TrailingZeroCount(int value) => TrailingZeroCount((uint)value);

    public static int Log2(ulong value)
    {
        for (int shift = 1; shift < 64; shift *= 2)
            value |= value >> shift;
        return PopCount(value >> 1);
    }

    public static bool IsPow2(long value) => value > 0 && (value & (value - 1)) == 0;

    public static ulong RotateLeft(ulong value, int offset) => (value << offset) | (value >> (64 - offset));

    public static uint RoundUpToPowerOf2(uint value) => value <= 1 ? value : 2u << Log2(value - 1);

    public static ulong RoundUpToPowerOf2(ulong value) => value <= 1 ? value : 2UL << Log2(value - 1);
}
