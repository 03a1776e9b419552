using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>One thread's way to evaluate a <see cref="PdbCollection"/>, on many states at once so that the look-ups overlap.</summary>
[SkipLocalsInit]
internal sealed unsafe class PdbEvaluator : IScorer, IEvaluator
{
    private const int Capacity = ParentBatch.Capacity;
    private const int CachedBudgets = 256;
    private const int PatternsBetweenTests = 8;
    private const int SlicesPerTable = PdbCollection.MaxSlices + 1;

    private readonly TaskView _view;
    private readonly PdbCollection _collection;
    private readonly bool _hasOneCost;
    private NativeArray<Lookup> _lookups;
    private NativeArray<CachedAllowance> _allowances;
    private NativeArray<nint> _slices;
    private Cutoff _cutoff;

    public PdbEvaluator(TaskView view, MemoryAccount account, PdbCollection collection)
    {
        (_view, _collection, _hasOneCost) = (view, collection, view.HasOneCost);
        (_lookups, _allowances, _slices) = (new(account), new(account), new(account));
        try
        {
            _lookups.Resize(Capacity);
            _allowances.Resize(CachedBudgets);
            _slices.Resize(collection.Tables.Count * SlicesPerTable);
        }
        catch (MemoryLimitException)
        {
            Dispose();
            throw;
        }

        for (int place = 0; place < collection.Tables.Count * SlicesPerTable; place++)
            _slices[place] = (nint)collection.Tables[place / SlicesPerTable].Slice(place % SlicesPerTable);
        Forget();
    }

    public long UpperBound(ReadOnlySpan<ulong> state, long cost, long bound)
    {
        Aim(_cutoff with { Bound = bound });
        fixed (ulong* words = state)
        {
            Set(0, words, cost, 0);
            _lookups[0].Allowance = Lanes.AllBitsSet;
            Evaluate(1);
        }

        return _collection.Prices.UpperBound(_lookups[0].Sum, state, cost, bound);
    }

    /// <summary>Drops the parents that cannot lead to a better plan.</summary>
    public void Filter(ParentBatch batch, Cutoff cutoff)
    {
        Aim(cutoff);
        Span<Parent> parents = batch.All;
        for (int index = 0; index < parents.Length; index++)
            Set(index, parents[index].State, parents[index].Cost, index);
        batch.Count = Evaluate(parents.Length);
        for (int index = 0; index < batch.Count; index++)
            parents[index] = parents[_lookups[index].Item];
    }

    /// <remarks>The score is loss, penalties and priced cost to go, over all lanes. Counting the cost spent as well made beams dither on cheap steps.</remarks>
    public void Score(SuccessorBatch successors, Cutoff cutoff, Span<int> scores)
    {
        Aim(cutoff);
        int kept = 0;
        for (int first = 0; first < successors.Count; first += Capacity)
        {
            int count = Math.Min(Capacity, successors.Count - first);
            for (int index = 0; index < count; index++)
            {
                Successor* successor = successors[first + index];
                Set(index, Successor.State(successor), successor->Cost, first + index);
            }

            foreach (ref readonly Lookup passed in _lookups.AsSpan(Evaluate(count)))
            {
                successors.CopyTo(passed.Item, successors, kept);
                if (!scores.IsEmpty)
                    scores[kept] = (int)Vector256.Sum(Vector256.WidenLower(passed.Sum) + Vector256.WidenUpper(passed.Sum)) + (_hasOneCost ? 0 : _collection.Prices.Spent(successors.StateOf(kept), successors.Header(kept).Cost));
                kept++;
            }
        }

        successors.Count = kept;
    }

    public void Dispose()
    {
        _lookups.Free();
        _allowances.Free();
        _slices.Free();
    }

    private void Aim(Cutoff cutoff)
    {
        if (cutoff.Threshold != _cutoff.Threshold)
            Forget();
        _cutoff = cutoff;
    }

    private void Forget()
    {
        for (int index = 0; index < CachedBudgets; index++)
            _allowances[index].Budget = -1;
    }

    /// <summary>Prepares the look-up of a state that is reached at some main cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int place, ulong* state, long cost, int item)
    {
        ref Lookup lookup = ref _lookups[place];
        long budget = Math.Max(0, _cutoff.Bound - cost);
        lookup.Sum = Lanes.Zero;
        lookup.State = state;
        lookup.Item = item;
        if (!_hasOneCost)
        {
            SetAllowance(ref lookup, cost, budget);
            return;
        }

        ref CachedAllowance allowance = ref _allowances[budget & (CachedBudgets - 1)];
        if (allowance.Budget != budget)
            Compute(ref allowance, budget);
        lookup.Allowance = allowance.Lanes;
        lookup.Slice = allowance.Slice;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Jit.AggressiveOptimization)]
    private void SetAllowance(ref Lookup lookup, long cost, long budget)
    {
        _collection.Prices.WriteAllowance(new ReadOnlySpan<ulong>(lookup.State, _view.Words), cost, _cutoff, out lookup.Allowance);
        lookup.Slice = _collection.SliceOf(budget);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compute(ref CachedAllowance allowance, long budget) =>
        allowance = new CachedAllowance { Lanes = _collection.Prices.Allowance(_cutoff.Threshold, budget), Budget = budget, Slice = _collection.SliceOf(budget) };

    /// <summary>Adds up the tables for the first look-ups, drops those that exceed their allowance in any lane, and returns how many are left, in their order.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private int Evaluate(int count)
    {
        Debug.Assert(count <= Capacity, "There are too many look-ups.");
        List<PatternDatabase> tables = _collection.Tables;
        Lookup* lookups = _lookups.Pointer;
        int* keys = stackalloc int[Capacity];
        for (int table = 0; table < tables.Count; table++)
        {
            Projection projection = tables[table].Projection;
            KeyPart[] parts = projection.Key.Parts;
            KeyPart part = parts[0];
            for (int index = 0; index < count; index++)
                keys[index] = (int)part.Read(lookups[index].State);
            for (int next = 1; next < parts.Length; next++)
            {
                part = parts[next];
                for (int index = 0; index < count; index++)
                    keys[index] |= (int)part.Read(lookups[index].State);
            }

            int* numbers = projection.Numbers;
            var slices = (Lanes**)(_slices.Pointer + (table * SlicesPerTable));
            for (int index = 0; index < count; index++)
            {
                Debug.Assert((uint)numbers[keys[index]] < projection.States, "A real state breaks a mutex.");
                lookups[index].Sum = Vector256.AddSaturate(lookups[index].Sum, slices[lookups[index].Slice][numbers[keys[index]]]);
            }

            if (table % PatternsBetweenTests != PatternsBetweenTests - 1 && table != tables.Count - 1)
                continue;
            int kept = 0;
            for (int index = 0; index < count; index++)
            {
                bool passes = Vector256.LessThanOrEqualAll(lookups[index].Sum, lookups[index].Allowance);
                lookups[kept] = lookups[index];
                kept += passes ? 1 : 0;
            }

            count = kept;
        }

        return count;
    }

    private struct Lookup
    {
        public Lanes Sum;
        public Lanes Allowance;
        public ulong* State;
        public int Slice;

        /// <summary>The state's place in its batch.</summary>
        public int Item;
    }

    private struct CachedAllowance
    {
        public Lanes Lanes;
        public long Budget;
        public int Slice;
    }
}
