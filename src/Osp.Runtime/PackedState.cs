using System.Runtime.CompilerServices;

namespace Osp.Runtime;

/// <summary>Word-wise operations on packed states.</summary>
/// <remarks>
/// The first words are spelled out because the JIT does not unroll these loops: for a compiled task the
/// tests on <c>words</c> then fold away, and for a table task they are always predicted.
/// </remarks>
internal static unsafe class PackedState
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(ulong* state, ulong* masks, ulong* successor, int words)
    {
        successor[0] = (state[0] & masks[0]) | masks[1];
        if (words < 2)
            return;
        successor[1] = (state[1] & masks[2]) | masks[3];
        if (words < 3)
            return;
        successor[2] = (state[2] & masks[4]) | masks[5];
        for (nint word = 3; word < words; word++)
            successor[word] = (state[word] & masks[2 * word]) | masks[(2 * word) + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ulong* source, ulong* target, int words)
    {
        target[0] = source[0];
        if (words < 2)
            return;
        target[1] = source[1];
        if (words < 3)
            return;
        target[2] = source[2];
        for (nint word = 3; word < words; word++)
            target[word] = source[word];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Equal(ulong* left, ulong* right, int words)
    {
        ulong difference = left[0] ^ right[0];
        if (words > 1)
        {
            difference |= left[1] ^ right[1];
            if (words > 2)
            {
                difference |= left[2] ^ right[2];
                for (nint word = 3; word < words; word++)
                    difference |= left[word] ^ right[word];
            }
        }

        return difference == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong* state, int words)
    {
        ulong hash = Mix(state[0]);
        if (words > 1)
        {
            hash = Mix(hash + state[1]);
            if (words > 2)
            {
                hash = Mix(hash + state[2]);
                for (nint word = 3; word < words; word++)
                    hash = Mix(hash + state[word]);
            }
        }

        hash *= 0xD6E8FEB86659FD93;
        return hash ^ (hash >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 29)) * 0x9E3779B97F4A7C15;
        return value ^ (value >> 32);
    }
}
