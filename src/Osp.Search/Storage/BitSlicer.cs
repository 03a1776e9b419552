using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Memory;
using Osp.Search.Tasks;
using StateSet = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Osp.Search.Storage;

/// <summary>
/// Finds the applicable operators of 256 states at once. The states are transposed so that each fact is a vector with a bit for each
/// state, and an operator's preconditions are then a few vector ands. No jump depends on a single state.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class BitSlicer(TaskView view, MemoryAccount account)
{
    private const int WordBits = 64, SetWords = ParentBatch.Capacity / WordBits;

    /// <summary>The operators that are gathered before their states are listed.</summary>
    private const int Gathered = 32;

    /// <summary>The steps that are written without asking whether there are so many.</summary>
    private const int Unrolled = 4;

    private NativeArray<ulong> _sets = new(account);

    /// <summary>Lists the steps of the origins, operator by operator. Returns the nodes of the trie that it visited.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public int List(PreconditionTrie trie, ReadOnlySpan<Origin> origins, StepList steps)
    {
        _sets.Reserve(SetWords * ((long)trie.Sets + WordBits));
        var sets = (StateSet*)_sets.Pointer;
        StateSet* bits = sets + trie.Sets;
        Span<ulong> all = new(bits, SetWords);
        for (int word = 0; word < SetWords; word++)
            all[word] = origins.Length - (word * WordBits) is var count && count >= WordBits ? ulong.MaxValue : count <= 0 ? 0 : (1UL << count) - 1;
        StateSet everyState = *bits;
        int transposed = -1;
        foreach (int variable in trie.Variables)
        {
            Field field = view.Layout.Fields[variable];
            if (field.Word != transposed)
                Transpose(origins, transposed = field.Word, bits);
            Decode(bits + field.Shift, field.Bits, view.Variables[variable].Size, everyState, sets + view.Facts.First(variable));
        }

        sets[trie.AllStates] = everyState;
        fixed (TrieNode* nodes = trie.Nodes)
            return Walk(nodes, trie.Nodes.Length, sets, steps);
    }

    public void Free() => _sets.Free();

    /// <summary>Makes of one word of all states a set for each of its bits.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private static void Transpose(ReadOnlySpan<Origin> origins, int word, StateSet* bits)
    {
        // Rows of missing states hold whatever was there, and no set that is read has those states.
        for (int index = 0; index < origins.Length; index++)
            ((ulong*)bits)[((index & (WordBits - 1)) * SetWords) + (index >> 6)] = origins[index].State[word];
        SwapBlocks(bits, 32, 0x00000000FFFFFFFF);
        SwapBlocks(bits, 16, 0x0000FFFF0000FFFF);
        SwapBlocks(bits, 8, 0x00FF00FF00FF00FF);
        SwapBlocks(bits, 4, 0x0F0F0F0F0F0F0F0F);
        SwapBlocks(bits, 2, 0x3333333333333333);
        SwapBlocks(bits, 1, 0x5555555555555555);
    }

    /// <summary>One round of transposing a 64 by 64 matrix in each lane: exchanges the blocks beside the diagonals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SwapBlocks(StateSet* rows, int width, ulong lowBits)
    {
        StateSet low = Vector256.Create(lowBits);
        for (nint row = 0; row < WordBits; row = (row + width + 1) & ~width)
        {
            StateSet upper = rows[row], lower = rows[row + width], differing = ((upper >>> width) ^ lower) & low;
            rows[row] = upper ^ (differing << width);
            rows[row + width] = lower ^ differing;
        }
    }

    /// <summary>Makes of a field's bits a set for each of its values, by splitting all states on one bit after another.</summary>
    /// <remarks>A set needs no split where the bit would give a value that the variable does not have.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Decode(StateSet* bits, int width, int size, in StateSet everyState, StateSet* values)
    {
        values[0] = everyState;
        for (int bit = 0, known = 1; bit < width; bit++, known *= 2)
        {
            StateSet isSet = bits[bit];
            for (nint value = 0, end = Math.Min(known, size - known); value < end; value++)
            {
                StateSet states = values[value];
                values[value + known] = states & isSet;
                values[value] = states & ~isSet;
            }
        }
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private static int Walk(TrieNode* nodes, int count, StateSet* sets, StepList steps)
    {
        StateSet* enabled = stackalloc StateSet[Gathered];
        int* operators = stackalloc int[Gathered];
        nint found = 0;
        int visited = 0;
        for (TrieNode* node = nodes, end = nodes + count; node < end; visited++)
        {
            StateSet states = sets[(uint)node->Before] & sets[(uint)node->First] & sets[(uint)node->Second] & sets[(uint)node->Third];
            if (node->End != 0)
            {
                sets[(uint)node->Result] = states;
                if (states == StateSet.Zero)
                    node = nodes + node->End - 1;
                node++;
                continue;
            }

            enabled[found] = states;
            operators[found] = node++->Result;
            found += states != StateSet.Zero ? 1 : 0;
            if (found < Gathered)
                continue;
            ListStates((ulong*)enabled, operators, Gathered, steps);
            found = 0;
        }

        ListStates((ulong*)enabled, operators, (int)found, steps);
        return visited;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Jit.AggressiveOptimization)]
    private static void ListStates(ulong* enabled, int* operators, int count, StepList steps)
    {
        Debug.Assert(count <= Gathered, "Too many operators were gathered.");
        int* words = stackalloc int[Gathered * SetWords];
        nint filled = 0;
        for (int word = 0; word < count * SetWords; word++)
        {
            words[filled] = word;
            filled += enabled[word] != 0 ? 1 : 0;
        }

        ulong* next = steps.Reserve((filled * WordBits) + Unrolled);
        for (nint index = 0; index < filled; index++)
        {
            uint word = (uint)words[index];
            ulong states = enabled[word], first = StepList.Of(operators[word / SetWords], (int)(word % SetWords * WordBits));
            ulong* slot = next;
            next += BitOperations.PopCount(states);
            do
            {
                slot[0] = first + (ulong)BitOperations.TrailingZeroCount(states);
                slot[1] = first + (ulong)BitOperations.TrailingZeroCount(states &= states - 1);
                slot[2] = first + (ulong)BitOperations.TrailingZeroCount(states &= states - 1);
                slot[3] = first + (ulong)BitOperations.TrailingZeroCount(states &= states - 1);
                slot += Unrolled;
            }
            while ((states &= states - 1) != 0);
        }

        steps.End = next;
    }
}
