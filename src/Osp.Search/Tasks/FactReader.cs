using System.Runtime.CompilerServices;
using Osp.Model.Packing;

namespace Osp.Search.Tasks;

/// <summary>Reads a variable from a packed state, and adds its value to the number of its first fact.</summary>
internal readonly struct FactReader(Field field, int firstFact)
{
    private readonly int _word = field.Word;
    private readonly int _shift = field.Shift;
    private readonly int _mask = (int)field.Mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(ReadOnlySpan<ulong> state) => firstFact + ((int)(state[_word] >> _shift) & _mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe int Read(ulong* state) => firstFact + ((int)(state[_word] >> _shift) & _mask);
}
