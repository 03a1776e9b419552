using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Runtime;
using Osp.Search.Engine;

namespace Osp.Search.Symmetry;

/// <summary>Turns a state into a symmetric one that no swap makes lexicographically smaller. It never changes, so threads may share it.</summary>
/// <remarks>
/// A swap maps plans to plans of equal cost and utility, and keeps the start. So a state's image is reached at the same cost, and is
/// worth the same with any budget: the search may store it in the state's place, and what is known of reachable states holds for it.
/// Symmetric states that end at different representatives only cost time.
/// </remarks>
internal sealed unsafe class Representatives
{
    private readonly int _words;
    private readonly Transfer[][] _swaps;

    /// <summary>For each operator, and for each swap, the swaps that read a variable which it changes.</summary>
    private readonly ulong[] _afterOperator, _afterSwap;

    public Representatives(SearchContext context, List<int[]> images)
    {
        (_words, _swaps) = (context.Layout.Words, new Transfer[images.Count][]);
        (_afterOperator, _afterSwap) = (new ulong[context.Task.Operators.Length], new ulong[images.Count]);
        ulong[] readers = new ulong[context.Task.Variables.Length];
        for (int swap = 0; swap < _swaps.Length; swap++)
            _swaps[swap] = TransfersOf(context, images[swap], readers, 1UL << swap);
        for (int action = 0; action < _afterOperator.Length; action++)
        {
            foreach (Effect effect in context.Task.Operators[action].Effects)
                _afterOperator[action] |= readers[effect.Fact.Variable];
        }

        foreach (ulong swaps in readers)
        {
            for (ulong rest = swaps; rest != 0; rest &= rest - 1)
                _afterSwap[BitOperations.TrailingZeroCount(rest)] |= swaps;
        }
    }

    /// <summary>Whether no swap makes the state smaller.</summary>
    public bool Includes(ulong* state) => !Array.Exists(_swaps, swap => Lowers(swap, state));

    /// <summary>Replaces each successor of a representative by its own.</summary>
    public void Replace(SuccessorBatch batch)
    {
        ulong* scratch = stackalloc ulong[_words];
        for (int index = 0; index < batch.Count; index++)
            Replace(Successor.State(batch[index]), batch[index]->Operator, 1, scratch);
    }

    /// <summary>Replaces the state that an operator made of a representative. The states before it in memory go through the same swaps.</summary>
    /// <param name="state">The last of <paramref name="count"/> states in a row.</param>
    /// <param name="action">The operator.</param>
    /// <param name="count">The states to change.</param>
    /// <param name="scratch">Room for a state.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(ulong* state, int action, int count, ulong* scratch)
    {
        for (ulong untried = _afterOperator[action]; untried != 0;)
        {
            int swap = BitOperations.TrailingZeroCount(untried);
            if (Lowers(_swaps[swap], state))
            {
                for (int back = 0; back < count; back++)
                    Apply(_swaps[swap], state - ((long)back * _words), scratch);
                untried |= _afterSwap[swap];
            }

            untried &= ~(1UL << swap);
        }
    }

    private static Transfer[] TransfersOf(SearchContext context, int[] image, ulong[] readers, ulong bit)
    {
        int[] first = context.Situation.FirstFact;
        List<Transfer> transfers = [];
        for (int target = 0; target < readers.Length; target++)
        {
            // A swap is its own inverse, so the variable that this one goes to is also the one that it comes from.
            int source = Array.BinarySearch(first, image[first[target]]) is var found && found >= 0 ? found : ~found - 1;
            int[] values = image[first[source]..first[source + 1]];
            bool moves = source != target;
            for (int value = 0; value < values.Length; value++)
                moves |= (values[value] -= first[target]) != value;
            if (!moves)
                continue;
            transfers.Add(new Transfer(context.Layout.Fields[source], context.Layout.Fields[target], values));
            readers[target] |= bit;
        }

        return [.. transfers];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Lowers(Transfer[] swap, ulong* state)
    {
        foreach (ref readonly Transfer transfer in swap.AsSpan())
        {
            int change = transfer.Values[Read(transfer.Source, state)] - Read(transfer.Target, state);
            if (change != 0)
                return change < 0;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Read(in Field field, ulong* state) => (int)((state[field.Word] >> field.Shift) & field.Mask);

    private void Apply(Transfer[] swap, ulong* state, ulong* before)
    {
        PackedState.Copy(state, before, _words);
        foreach (ref readonly Transfer transfer in swap.AsSpan())
            state[transfer.Target.Word] ^= (ulong)(transfer.Values[Read(transfer.Source, before)] ^ Read(transfer.Target, before)) << transfer.Target.Shift;
    }

    /// <summary>One variable's new value, for each value of another or of itself.</summary>
    private readonly record struct Transfer(Field Source, Field Target, int[] Values);
}
