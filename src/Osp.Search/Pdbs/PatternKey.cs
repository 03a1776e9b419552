using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics.X86;
#endif
using Osp.Model.Packing;

namespace Osp.Search.Pdbs;

/// <summary>The bits that a pattern takes from one word of a state, and where they go in its key.</summary>
internal readonly record struct KeyPart(int Word, ulong Mask, int Shift)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe uint Read(ulong* state) => Read(state[Word]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Read(ulong word) => (uint)Extract(word, Mask) << Shift;

    /// <summary>Gathers the bits under a mask at the low end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Extract(ulong value, ulong mask) =>
#if NET
        Bmi2.X64.IsSupported ? Bmi2.X64.ParallelBitExtract(value, mask) :
#endif
        ExtractByRuns(value, mask);

    internal static ulong ExtractByRuns(ulong value, ulong mask)
    {
        ulong result = 0;
        for (int filled = 0; mask != 0;)
        {
            ulong run = mask & ~(mask + (mask & (0 - mask)));
            result |= (value & run) >> BitOperations.TrailingZeroCount(run) << filled;
            filled += BitOperations.PopCount(run);
            mask ^= run;
        }

        return result;
    }
}

/// <summary>Names an abstract state by its pattern's fields, squeezed together: one instruction for each word, with no unpacking.</summary>
internal sealed class PatternKey
{
    public PatternKey(List<int> variables, StateLayout layout)
    {
        Variables = [.. variables];
        Variables.AsSpan().Sort((left, right) => Position(layout.Fields[left]) - Position(layout.Fields[right]));
        Fields = new Field[Variables.Length];
        List<KeyPart> parts = [];
        for (int index = 0; index < Variables.Length; index++)
        {
            Field field = layout.Fields[Variables[index]];
            if (parts.Count == 0 || parts[^1].Word != field.Word)
                parts.Add(new KeyPart(field.Word, 0, Bits));
            parts[^1] = parts[^1] with { Mask = parts[^1].Mask | (field.Mask << field.Shift) };
            Fields[index] = new Field(0, Bits, field.Bits);
            Bits += field.Bits;
        }

        Parts = [.. parts];
    }

    public int[] Variables { get; }

    /// <summary>Where each of <see cref="Variables"/> lies in a key.</summary>
    public Field[] Fields { get; }

    public KeyPart[] Parts { get; }

    public int Bits { get; }

    public uint Of(ReadOnlySpan<ulong> state)
    {
        uint key = 0;
        foreach (KeyPart part in Parts)
            key |= part.Read(state[part.Word]);
        return key;
    }

    private static int Position(Field field) => (field.Word * 64) + field.Shift;
}
