using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Symbolic.Diagrams;

// What a relation makes of a set: in one step, or in any number of them.
internal sealed unsafe partial class MddManager
{
    /// <summary>The states that one rule of the relation makes of a state in the set.</summary>
    /// <remarks>Product, projection and renaming are one pass, which ends at a rule's last level.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Image(int set, int relation, int level = 0)
    {
        if (relation == RelationStore.Identity)
            return set;
        if (relation == RelationStore.None || set == Empty)
            return Empty;
        return _computed.TryGet(ComputedTable.Key(MddOperation.Image, set, relation), out long known) ? (int)known : ComputeImage(set, relation, level);
    }

    /// <summary>The states that any number of rules make of a state in the set, by saturation (Ciardo, Lüttgen and Siminiceanu 2001).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Closure(int set, int relation, int level = 0)
    {
        if (relation is RelationStore.None or RelationStore.Identity || set == Empty)
            return set;
        return _computed.TryGet(ComputedTable.Key(MddOperation.Closure, set, relation), out long known) ? (int)known : Saturate(set, relation, level);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private int ComputeImage(int set, int relation, int level)
    {
        CountStep();
        RelationNode rules = Relations[relation];
        bool startsHere = rules.Level == level;
        int below = startsHere ? rules.Below : relation;
        uint values = Values(set), sources = startsHere ? values & rules.Sources : 0, reached = 0;
        int* children = Row(level);
        for (uint rest = sources; rest != 0; rest &= rest - 1)
        {
            int child = ChildAt(set, values, rest & (0 - rest));
            _nodes.Prefetch(child);
            foreach (RelationEdge edge in rules.From(BitOperations.TrailingZeroCount(rest)))
            {
                if (edge.Next != RelationStore.Identity)
                    _computed.Prefetch(ComputedTable.Key(MddOperation.Image, child, edge.Next));
            }
        }

        if (below != RelationStore.None)
        {
            for (int index = BitOperations.PopCount(values); index > 0; index--)
            {
                int child = _nodes[set + index];
                _computed.Prefetch(ComputedTable.Key(MddOperation.Image, child, below));
                _nodes.Prefetch(child);
            }

            int position = set;
            for (uint rest = values; rest != 0; rest &= rest - 1)
            {
                int image = Image(_nodes[++position], below, level + 1);
                children[BitOperations.TrailingZeroCount(rest)] = image;
                reached |= image == Empty ? 0 : rest & (0 - rest);
            }
        }

        for (uint rest = sources; rest != 0; rest &= rest - 1)
        {
            int child = ChildAt(set, values, rest & (0 - rest));
            foreach (RelationEdge edge in rules.From(BitOperations.TrailingZeroCount(rest)))
            {
                int image = Image(child, edge.Next, level + 1);
                if (image == Empty)
                    continue;
                AddTo(children, reached, edge.Targets, image, level + 1);
                reached |= edge.Targets;
            }
        }

        int result = Pack(reached, children);
        _computed.Set(ComputedTable.Key(MddOperation.Image, set, relation), result);
        return result;
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private int Saturate(int set, int relation, int level)
    {
        CountStep();
        RelationNode rules = Relations[relation];
        bool startsHere = rules.Level == level;
        int below = startsHere ? rules.Below : relation;
        uint reached = Values(set);
        int* children = Row(level);
        int position = set;
        for (uint rest = reached; rest != 0; rest &= rest - 1)
            children[BitOperations.TrailingZeroCount(rest)] = Closure(_nodes[++position], below, level + 1);

        // The children stay closed under the rules below, since a union of closed sets is closed.
        for (uint pending = startsHere ? reached & rules.Sources : 0; pending != 0;)
        {
            int value = BitOperations.TrailingZeroCount(pending);
            pending &= pending - 1;
            foreach (RelationEdge edge in rules.From(value))
            {
                int image = Closure(Image(children[value], edge.Next, level + 1), below, level + 1);
                if (image == Empty)
                    continue;
                pending |= AddTo(children, reached, edge.Targets, image, level + 1) & rules.Sources;
                reached |= edge.Targets;
            }
        }

        int result = Pack(reached, children);
        _computed.Set(ComputedTable.Key(MddOperation.Closure, set, relation), result);
        _computed.Set(ComputedTable.Key(MddOperation.Closure, result, relation), result);
        return result;
    }

    /// <summary>Adds a set to the child of each target value, and returns the values whose child grew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint AddTo(int* children, uint present, uint targets, int set, int level)
    {
        uint grown = 0;
        for (uint rest = targets; rest != 0; rest &= rest - 1)
        {
            uint bit = rest & (0 - rest);
            int value = BitOperations.TrailingZeroCount(rest);
            int before = (present & bit) == 0 ? Empty : children[value];
            children[value] = Apply<UnionOf>(before, set, level);
            grown |= children[value] == before ? 0 : bit;
        }

        return grown;
    }

    /// <summary>The node for a row that is indexed by value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pack(uint values, int* children)
    {
        int count = 0;
        for (uint rest = values; rest != 0; rest &= rest - 1)
            children[count++] = children[BitOperations.TrailingZeroCount(rest)];
        return _nodes.Intern(values, children);
    }
}
