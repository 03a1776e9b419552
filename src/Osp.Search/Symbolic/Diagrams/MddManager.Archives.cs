using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Symbolic.Diagrams;

// Passing sets between managers. A manager works with one archive only, since its computed table does not tell archives apart.
internal sealed unsafe partial class MddManager
{
    /// <summary>Copies a set, and returns its number in the archive. Nodes that were copied before are mostly not copied again.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public int Export(int set, MddArchive archive, int level = 0)
    {
        if (set == Empty || set == Full(level))
            return set == Empty ? Empty : MddArchive.Full;
        if (TryRecall(MddOperation.Export, set, 0, out long known))
            return (int)known;
        int* children = Row(level);
        for (int child = 0; child < BitOperations.PopCount(Values(set)); child++)
            children[child] = Export(_nodes[set + 1 + child], archive, level + 1);
        int node = archive.Add(Values(set), new ReadOnlySpan<int>(children, BitOperations.PopCount(Values(set))));
        Remember(MddOperation.Export, set, 0, node);
        return node;
    }

    /// <summary>The states of a set that are also in a set of the archive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Restrict(int set, MddArchive archive, int archived, int level = 0)
    {
        if (set == Empty || archived <= MddArchive.Full)
            return archived == Empty ? Empty : set;
        return TryRecall(MddOperation.Restriction, set, archived, out long known) ? (int)known : ComputeRestriction(set, archive, archived, level);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private int ComputeRestriction(int set, MddArchive archive, int archived, int level)
    {
        int* other = archive[archived];
        uint own = Values(set), allowed = (uint)*other, values = 0;
        for (uint rest = own & allowed; rest != 0; rest &= rest - 1)
        {
            uint bit = rest & (0 - rest);
            int child = ChildAt(set, own, bit);
            _computed.Prefetch(ComputedTable.Key(MddOperation.Restriction, child, other[1 + BitOperations.PopCount(allowed & (bit - 1))]));
            _nodes.Prefetch(child);
        }

        int* children = Row(level);
        int count = 0, unlike = 0;
        for (uint rest = own & allowed; rest != 0; rest &= rest - 1)
        {
            uint bit = rest & (0 - rest);
            int whole = ChildAt(set, own, bit), child = Restrict(whole, archive, other[1 + BitOperations.PopCount(allowed & (bit - 1))], level + 1);
            unlike |= child ^ whole;
            if (child == Empty)
                continue;
            children[count++] = child;
            values |= bit;
        }

        int result = unlike == 0 && values == own ? set : _nodes.Intern(values, children);
        Remember(MddOperation.Restriction, set, archived, result);
        return result;
    }
}
