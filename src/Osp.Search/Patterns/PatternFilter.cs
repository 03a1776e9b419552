using System.Runtime.CompilerServices;
using Osp.Search.Engine;
using Osp.Search.Memory;

namespace Osp.Search.Patterns;

/// <summary>One thread's way to evaluate a <see cref="PatternHeuristic"/>, on many states at once so that the look-ups overlap.</summary>
[SkipLocalsInit]
internal sealed unsafe class PatternFilter(SearchContext context)
{
    public const int Capacity = 256;

    private const int Budgets = 256;
    private const int PatternsBetweenTests = 8;

    private NativeArray<Probe> _probes = new(context.Memory, Capacity);
    private NativeArray<Allowance> _allowances = new(context.Memory, Budgets);
    private NativeArray<nint> _slices = new(context.Memory, PatternHeuristic.MaxPatterns * (PatternHeuristic.MaxSlices + 1));
    private PatternHeuristic? _heuristic;
    private long _threshold;

    public PatternHeuristic? Heuristic
    {
        get => _heuristic;
        set
        {
            _heuristic = value;
            Forget();
            for (int table = 0; table < value?.Tables.Count; table++)
            {
                for (int slice = 0; slice <= PatternHeuristic.MaxSlices; slice++)
                    _slices[(table * (PatternHeuristic.MaxSlices + 1)) + slice] = (nint)value.Tables[table].Slice(slice);
            }
        }
    }

    /// <summary>The states under evaluation. After <see cref="Evaluate"/>, those that passed, in their order.</summary>
    public Probe* Probes => _probes.Pointer;

    /// <summary>Fills in a probe, for a state with so much budget left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int probe, ulong* state, long budget, int item)
    {
        Allowance* allowance = _allowances.Pointer + (budget & (Budgets - 1));
        if (allowance->Budget != budget)
            Compute(allowance, budget);
        Probe* slot = _probes.Pointer + probe;
        slot->Sum = Lanes.Zero;
        slot->Allowance = allowance->Lanes;
        slot->State = state;
        slot->Slice = allowance->Slice;
        slot->Item = item;
    }

    /// <summary>Sets the utility that a plan must beat, before probes are set.</summary>
    public void Aim(long threshold)
    {
        if (threshold != _threshold)
            Forget();
        _threshold = threshold;
    }

    /// <summary>Adds up the tables for the first probes, drops those that exceed their allowance in any lane, and returns how many are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Evaluate(int count)
    {
        List<PatternTable> tables = _heuristic!.Tables;
        Probe* probes = _probes.Pointer;
        int* numbers = stackalloc int[Capacity];
        for (int table = 0; table < tables.Count; table++)
        {
            Projection projection = tables[table].Projection;
            KeyPart[] parts = projection.Key.Parts;
            KeyPart part = parts[0];
            for (int index = 0; index < count; index++)
                numbers[index] = (int)part.Read(probes[index].State);
            for (int next = 1; next < parts.Length; next++)
            {
                part = parts[next];
                for (int index = 0; index < count; index++)
                    numbers[index] |= (int)part.Read(probes[index].State);
            }

            int* map = projection.Numbers;
            var slices = (Lanes**)(_slices.Pointer + (table * (PatternHeuristic.MaxSlices + 1)));
            for (int index = 0; index < count; index++)
                probes[index].Sum = Vector256.AddSaturate(probes[index].Sum, slices[probes[index].Slice][map[numbers[index]]]);
            if (table % PatternsBetweenTests != PatternsBetweenTests - 1 && table != tables.Count - 1)
                continue;
            int kept = 0;
            for (int index = 0; index < count; index++)
            {
                bool passes = Vector256.LessThanOrEqualAll(probes[index].Sum, probes[index].Allowance);
                probes[kept] = probes[index];
                kept += passes ? 1 : 0;
            }

            count = kept;
        }

        return count;
    }

    /// <summary>At least the utility of the best plan from a state within a budget.</summary>
    public long UpperBound(ulong* state, long budget)
    {
        Set(0, state, budget, 0);
        Probes->Allowance = Lanes.AllBitsSet;
        Evaluate(1);
        return _heuristic!.Prices.UpperBound(Probes->Sum, budget);
    }

    /// <summary>Drops the parents that cannot lead to a better plan.</summary>
    public void FilterParents(Expansion work)
    {
        Aim(work.Threshold);
        for (int index = 0; index < work.ParentCount; index++)
            Set(index, work.Parents[index].State, Math.Max(0, work.Bound - work.Parents[index].Cost), index);
        work.ParentCount = Evaluate(work.ParentCount);
        for (int index = 0; index < work.ParentCount; index++)
            work.Parents[index] = work.Parents[Probes[index].Item];
    }

    /// <summary>Drops the successors that cannot lead to a better plan.</summary>
    public void FilterSuccessors(SuccessorBatch batch, long threshold, long bound)
    {
        Aim(threshold);
        int kept = 0;
        for (int first = 0; first < batch.Count; first += Capacity)
        {
            int passed = EvaluateSuccessors(batch, first, bound);
            for (int index = 0; index < passed; index++)
                batch.CopyTo(Probes[index].Item, batch[kept++]);
        }

        batch.Count = kept;
    }

    /// <summary>Evaluates the successors from <paramref name="first"/>, as many as there are probes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EvaluateSuccessors(SuccessorBatch batch, int first, long bound)
    {
        int count = Math.Min(Capacity, batch.Count - first);
        for (int index = 0; index < count; index++)
        {
            Successor* successor = batch[first + index];
            Set(index, Successor.State(successor), Math.Max(0, bound - successor->Cost), first + index);
        }

        return Evaluate(count);
    }

    public void Free()
    {
        _probes.Free();
        _allowances.Free();
        _slices.Free();
    }

    private void Forget()
    {
        for (int index = 0; index < Budgets; index++)
            _allowances[index].Budget = -1;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compute(Allowance* allowance, long budget) => *allowance = new Allowance
    {
        Lanes = _heuristic!.Prices.Allowance(_threshold, budget),
        Budget = budget,
        Slice = (int)Math.Min(budget / _heuristic.Quantum, PatternHeuristic.MaxSlices),
    };

    internal struct Probe
    {
        public Lanes Sum;
        public Lanes Allowance;
        public ulong* State;
        public int Slice;

        /// <summary>The caller's number for the state.</summary>
        public int Item;
    }

    private struct Allowance
    {
        public Lanes Lanes;
        public long Budget;
        public int Slice;
    }
}
