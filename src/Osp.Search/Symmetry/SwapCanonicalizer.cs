using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Contracts;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Symmetry;

/// <summary>Turns a state into a symmetric one that no swap makes lexicographically smaller. It never changes, so threads may share it.</summary>
/// <remarks>
/// A swap maps plans to plans of equal costs and utility, and keeps the start. So a state's image is reached with the same costs, and is
/// worth the same with any budget: the search may store it in the state's place, and what is known of reachable states holds for it.
/// Symmetric states that end at different canonical ones only cost time.
/// </remarks>
internal sealed class SwapCanonicalizer : ICanonicalizer
{
    private readonly int _words;
    private readonly Transfer[][] _swaps;

    /// <summary>For each operator, and for each swap, the swaps that read a variable which it changes.</summary>
    private readonly ulong[] _afterOperator, _afterSwap;

    public SwapCanonicalizer(TaskView view, List<int[]> images)
    {
        (_words, _swaps) = (view.Words, new Transfer[images.Count][]);
        (_afterOperator, _afterSwap) = (new ulong[view.Operators.Length], new ulong[images.Count]);
        ulong[] readers = new ulong[view.Variables.Length];
        for (int swap = 0; swap < _swaps.Length; swap++)
            _swaps[swap] = TransfersOf(view, images[swap], readers, 1UL << swap);
        for (int action = 0; action < _afterOperator.Length; action++)
        {
            foreach (Effect effect in view.Operators[action].Effects)
                _afterOperator[action] |= readers[effect.Fact.Variable];
        }

        foreach (ulong swaps in readers)
        {
            for (ulong rest = swaps; rest != 0; rest &= rest - 1)
                _afterSwap[BitOperations.TrailingZeroCount(rest)] |= swaps;
        }
    }

    /// <summary>Whether no swap makes the state smaller.</summary>
    public bool IsCanonical(ReadOnlySpan<ulong> state)
    {
        foreach (Transfer[] swap in _swaps)
        {
            if (Lowers(swap, state))
                return false;
        }

        return true;
    }

    public void Canonicalize(SuccessorBatch successors)
    {
        Span<ulong> scratch = stackalloc ulong[_words];
        for (int index = 0; index < successors.Count; index++)
            Canonicalize(successors.StateOf(index), successors.Header(index).Operator, scratch);
    }

    public void Canonicalize(Span<ulong> path, int action) => Canonicalize(path, action, stackalloc ulong[_words]);

    private static Transfer[] TransfersOf(TaskView view, int[] image, ulong[] readers, ulong bit)
    {
        FactNumbering facts = view.Facts;
        List<Transfer> transfers = [];
        for (int target = 0; target < readers.Length; target++)
        {
            // A swap is its own inverse, so the variable that this one goes to is also the one that it comes from.
            int source = facts.FactOf(image[facts.First(target)]).Variable;
            int[] values = image[facts.First(source)..facts.End(source)];
            bool moves = source != target;
            for (int value = 0; value < values.Length; value++)
                moves |= (values[value] -= facts.First(target)) != value;
            if (!moves)
                continue;
            Field field = view.Layout.Fields[target];
            transfers.Add(new Transfer(new FactReader(view.Layout.Fields[source], 0), new FactReader(field, 0), field.Word, field.Shift, values));
            readers[target] |= bit;
        }

        return [.. transfers];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Lowers(Transfer[] swap, ReadOnlySpan<ulong> state)
    {
        foreach (ref readonly Transfer transfer in swap.AsSpan())
        {
            int change = transfer.Values[transfer.Source.Read(state)] - transfer.Target.Read(state);
            if (change != 0)
                return change < 0;
        }

        return false;
    }

    private static void Apply(Transfer[] swap, Span<ulong> state, Span<ulong> before)
    {
        for (int word = 0; word < before.Length; word++)
            before[word] = state[word];
        foreach (ref readonly Transfer transfer in swap.AsSpan())
            state[transfer.Word] ^= (ulong)(transfer.Values[transfer.Source.Read(before)] ^ transfer.Target.Read(before)) << transfer.Shift;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Canonicalize(Span<ulong> path, int action, Span<ulong> scratch)
    {
        for (ulong untried = _afterOperator[action]; untried != 0;)
        {
            int swap = BitOperations.TrailingZeroCount(untried);
            if (Lowers(_swaps[swap], path[^_words..]))
            {
                for (int first = 0; first < path.Length; first += _words)
                    Apply(_swaps[swap], path[first..], scratch);
                untried |= _afterSwap[swap];
            }

            untried &= ~(1UL << swap);
        }
    }

    /// <summary>One variable's new value, for each value of another or of itself. The word and shift are the target's.</summary>
    private readonly record struct Transfer(FactReader Source, FactReader Target, int Word, int Shift, int[] Values);
}
