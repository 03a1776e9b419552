using System.Runtime.CompilerServices;

namespace Osp.Search.Tasks;

/// <summary>The utility of a fact or a state, and its potential (see <see cref="StepBound"/>).</summary>
internal struct Worth(long utility, long potential)
{
    public long Utility = utility;
    public long Potential = potential;

    /// <summary>A constant, and the entry of a table that each reader finds in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Worth Sum(FactReader* readers, int count, Worth* table, ulong* state, long constant)
    {
        long utility = constant, potential = constant;
        for (FactReader* reader = readers, end = reader + count; reader < end; reader++)
        {
            Worth* entry = table + reader->Read(state);
            utility += entry->Utility;
            potential += entry->Potential;
        }

        return new Worth(utility, potential);
    }
}
