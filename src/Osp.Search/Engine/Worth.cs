using System.Runtime.CompilerServices;
using Osp.Model.Packing;

namespace Osp.Search.Engine;

/// <summary>The utility of a fact or a state, and its potential (see <see cref="StepBound"/>).</summary>
internal struct Worth(long utility, long potential)
{
    public long Utility = utility;
    public long Potential = potential;
}

/// <summary>Reads a variable from a packed state and gives the number of that fact.</summary>
internal readonly struct FactReader(Field field, int firstFact)
{
    private readonly int _word = field.Word;
    private readonly int _shift = field.Shift;
    private readonly int _mask = (int)field.Mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe int Read(ulong* state) => firstFact + ((int)(state[_word] >> _shift) & _mask);
}
