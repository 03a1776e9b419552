using System.Runtime.CompilerServices;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>
/// A budgeted pattern database. For an abstract state and a budget it holds, in each lane, the least sum of its share of
/// priced cost and loss over the paths whose real cost fits that budget.
/// </summary>
/// <remarks>
/// Budgets count in quanta, and an operator's cost is rounded down to them, so a path that fits the real budget fits here.
/// There is a slice for each small budget; larger ones share the slice for an unlimited budget.
/// </remarks>
internal sealed unsafe class PatternDatabase(CostPartition partition, MemoryAccount account) : IDisposable
{
    private readonly int _states = partition.Projection.States;
    private NativeArray<Lanes> _unlimited = new(account);
    private NativeArray<Lanes>[] _slices = [];
    private int _sliceCount;

    public Projection Projection => partition.Projection;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* Slice(long quanta) => quanta < _sliceCount ? _slices[quanta].Pointer : _unlimited.Pointer;

    /// <summary>Computes the slices.</summary>
    public IEnumerable<Pause> Fill(long quantum, int maxSlices)
    {
        _unlimited = NewSlice();
        foreach (Pause pause in partition.Solve(_unlimited))
            yield return pause;
        int[] quanta = new int[partition.Costs.Length];
        for (int action = 0; action < quanta.Length; action++)
            quanta[action] = (int)Math.Min(Projection.Operators.Costs[action] / quantum, maxSlices);
        bool hasFree = quanta.AsSpan().Contains(0);
        _slices = new NativeArray<Lanes>[maxSlices];
        while (_sliceCount < maxSlices)
        {
            NativeArray<Lanes> slice = _slices[_sliceCount++] = NewSlice();
            for (int first = 1; first < _states; first = Projection.EndOfRun(first))
            {
                StartSlice(first, Projection.EndOfRun(first));
                yield return Pause.Here;
            }

            // Free operators stay within the slice, so only they make it take more than one sweep.
            for (bool fell = true, forwards = false; fell; fell &= hasFree, forwards = !forwards)
            {
                fell = false;
                for (int first = 1; first < _states; first = Projection.EndOfRun(first))
                {
                    fell |= Relax(quanta, first, Projection.EndOfRun(first), forwards);
                    yield return Pause.Here;
                }
            }

            if (slice.AsSpan(_states).SequenceEqual(_unlimited.AsSpan(_states)))
                break;
        }

        Projection.FreeTransitions();
    }

    public bool TryFreeSlice()
    {
        if (_sliceCount == 0)
            return false;
        _slices[--_sliceCount].Free();
        return true;
    }

    public void Dispose()
    {
        _unlimited.Free();
        foreach (ref NativeArray<Lanes> slice in _slices.AsSpan())
            slice.Free();
    }

    /// <summary>Only state 0 is written: touching all the memory at once would make too long a step.</summary>
    private NativeArray<Lanes> NewSlice()
    {
        var slice = new NativeArray<Lanes>(account);
        slice.Resize(_states);
        slice[0] = Lanes.Zero;
        return slice;
    }

    private void StartSlice(int first, int end)
    {
        if (_sliceCount == 1)
            partition.WriteLosses(_slices[0], first, end);
        else
            _slices[_sliceCount - 2].AsSpan(end)[first..].CopyTo(_slices[_sliceCount - 1].AsSpan(end)[first..]);
    }

    private bool Relax(int[] quanta, int first, int end, bool forwards)
    {
        int budget = _sliceCount - 1;
        Lanes* values = _slices[budget].Pointer;
        Lanes* unlimited = _unlimited.Pointer;
        int* firstTransition = Projection.FirstTransition;
        Transition* transitions = Projection.Transitions;
        Lanes** slices = stackalloc Lanes*[budget + 1];
        for (int spent = 0; spent <= budget; spent++)
            slices[spent] = _slices[budget - spent].Pointer;
        Lanes[] costs = partition.Costs;
        Lanes fell = Lanes.Zero;
        for (int count = first; count < end; count++)
        {
            int state = forwards ? count : _states - count;
            Lanes value = values[state];
            if (value == unlimited[state])
                continue;
            for (Transition* step = transitions + firstTransition[state], last = transitions + firstTransition[state + 1]; step < last; step++)
            {
                if (quanta[step->Operator] <= budget)
                    value = Vector256.Min(value, Vector256.AddSaturate(costs[step->Operator], slices[quanta[step->Operator]][step->Target]));
            }

            fell |= value ^ values[state];
            values[state] = value;
        }

        return fell != Lanes.Zero;
    }
}
