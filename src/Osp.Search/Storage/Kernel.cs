using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>
/// The loops that touch every state. Each call handles a batch, so the virtual call that picks the task's
/// instantiation is paid once for hundreds of states. A kernel has no state, so one can replace another mid-search.
/// </summary>
internal abstract unsafe class Kernel
{
    /// <summary>Lists the operators whose preconditions hold, forbidden ones included, in room for one more than there are; returns their number.</summary>
    public abstract int Applicable(ReadOnlySpan<ulong> state, Span<int> operators);

    /// <summary>Appends the parents' successors to the batch, and offers those that are better plans.</summary>
    public abstract void Expand(Expansion work);

    /// <summary>Stores the new states without labels, updates those reached more cheaply, and lists both. Room for all must be reserved.</summary>
    public abstract int Insert(Successor* successors, int count, NodeStore store, StateTable table, Opened* opened);

    /// <summary>Enters the next nodes into a table that is being rebuilt.</summary>
    public abstract void Index(NodeStore store, StateTable table, uint count);
}

/// <remarks>These loops skip the JIT's tiers, which a search of a second cannot wait for. Others do not, so that they can be precompiled.</remarks>
[SkipLocalsInit]
internal sealed unsafe class Kernel<TTask>(TTask task) : Kernel
    where TTask : struct, IPackedTask
{
    /// <summary>How many probes ahead a bucket is fetched: enough to cover a miss to main memory.</summary>
    private const int Ahead = 32;

    private const int ProbesAtOnce = 256;

    private TTask _task = task;

    public override int Applicable(ReadOnlySpan<ulong> state, Span<int> operators) => _task.Applicable(ref Unsafe.AsRef(in state[0]), ref operators[0]);

    public override void Expand(Expansion work)
    {
        if (work.View.HasOneCost)
            Expand<OneCost>(work);
        else
            Expand<SeveralCosts>(work);
    }

    /// <remarks>
    /// Whether a successor is a duplicate is a coin toss for the branch predictor, and each miss also drains the loads in flight.
    /// So the first passes have no jump that depends on it, and the last one sees almost only new states.
    /// </remarks>
    public override int Insert(Successor* successors, int count, NodeStore store, StateTable table, Opened* opened)
    {
        nint size = Successor.Size(_task.Words);
        Probe* probes = stackalloc Probe[ProbesAtOnce + Ahead];
        Opened* next = opened;
        for (int first = 0; first < count; first += ProbesAtOnce)
        {
            int chunk = Math.Min(ProbesAtOnce, count - first);
            Locate((Successor*)((ulong*)successors + (first * size)), chunk, probes, store, table);
            next = Store(probes, DropDuplicates(probes, chunk, store), store, table, next);
        }

        return (int)(next - opened);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    public override void Index(NodeStore store, StateTable table, uint count)
    {
        int words = _task.Words;
        Bucket* buckets = table.Buckets;
        uint bucketCount = table.BucketCount, first = table.Indexed;
        PagedArray.View nodes = store.Records;
        ulong* hashes = stackalloc ulong[Ahead];
        for (uint index = 0; index < count + Ahead; index++)
        {
            ulong hash = hashes[index % Ahead];
            if (index < count)
            {
                hashes[index % Ahead] = PackedState.Hash((ulong*)nodes[first + index], words);
                Prefetch.Line(StateTable.Home(buckets, bucketCount, hashes[index % Ahead]));
            }

            if (index >= Ahead)
                table.Add(hash, first + index - Ahead);
        }

        table.Indexed += count;
    }

    /// <remarks>The JIT makes a copy for each type argument, and leaves labels and penalties out of the one for a single cost.</remarks>
    [MethodImpl(Jit.AggressiveOptimization)]
    private void Expand<TCosts>(Expansion work)
        where TCosts : struct
    {
        TaskView view = work.View;
        OperatorTable table = view.Table;
        int words = _task.Words, allWords = typeof(TCosts) == typeof(OneCost) ? words : view.Words;
        byte* rows = table.Rows;
        ref int operators = ref work.Applicable[0];
        SuccessorBatch batch = work.Successors;
        StepBound step = table.StepBound;
        bool prunes = work.UsesStepBound;
        long threshold = work.Cutoff.Threshold, minCost = view.Costs.Min;
        foreach (ref readonly Parent parent in work.Parents.All)
        {
            ulong* state = parent.State;
            long budget = work.Cutoff.Bound - parent.Cost;
            Worth worth = table.WorthOf(state);
            if (prunes && UpperBound<TCosts>(view, worth.Potential + step.Gain(budget), state, parent.Cost) <= threshold)
                continue;
            int count = _task.Applicable(ref *state, ref operators);
            batch.Reserve(count);
            Successor* next = batch[batch.Count];
            int kept = 0, generated = 0;
            for (int index = 0; index < count; index++)
            {
                int action = Unsafe.Add(ref operators, index);
                var row = (OperatorRow*)(rows + (action * OperatorTable.RowSize(words)));
                if (row->Cost > budget)
                    continue;
                if (typeof(TCosts) != typeof(OneCost) && allWords > words && !view.Labels.TryApply(action, new ReadOnlySpan<ulong>(state, allWords), new Span<ulong>(Successor.State(next), allWords)))
                    continue;
                generated++;
                PackedState.Apply(state, (ulong*)(row + 1), Successor.State(next), words);
                next->Cost = parent.Cost + row->Cost;
                next->Parent = parent.Id;
                next->Operator = action;
                long utility = worth.Utility + row->Gain.Utility;
                long potential = worth.Potential + row->Gain.Potential;
                if (row->Lookups > 0)
                {
                    for (FactReader* reader = table.Lookups + row->FirstLookup, end = reader + row->Lookups; reader < end; reader++)
                    {
                        Worth* old = table.Facts + reader->Read(state);
                        utility -= old->Utility;
                        potential -= old->Potential;
                    }
                }
                else if (row->Lookups == OperatorRow.NotPlain)
                {
                    Worth whole = Complete(table, action, state, Successor.State(next));
                    (utility, potential) = (whole.Utility, whole.Potential);
                }

                if (typeof(TCosts) != typeof(OneCost))
                    utility = view.Paths.Net(utility, new ReadOnlySpan<ulong>(Successor.State(next), allWords), next->Cost);
                if (utility > threshold)
                {
                    work.Offer(*next, new ReadOnlySpan<ulong>(Successor.State(next), allWords), utility);
                    threshold = work.Cutoff.Threshold;
                }

                int keep = 1;
                if (prunes)
                {
                    long left = budget - row->Cost;
                    keep = (UpperBound<TCosts>(view, potential + step.Gain(left), Successor.State(next), next->Cost) > threshold ? 1 : 0) & (left >= minCost ? 1 : 0);
                }

                next = (Successor*)((ulong*)next + (keep * Successor.Size(allWords)));
                kept += keep;
            }

            batch.Count += kept;
            work.Expanded++;
            work.Generated += generated;
        }

        work.Parents.Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long UpperBound<TCosts>(TaskView view, long utility, ulong* state, long cost)
        where TCosts : struct =>
        typeof(TCosts) == typeof(OneCost) ? utility : view.Paths.UpperBound(Math.Min(utility, view.MaxUtility), new ReadOnlySpan<ulong>(state, view.Words), cost);

    /// <summary>Finds each successor's bucket and the first node with its tag, and starts loading that node.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private void Locate(Successor* successor, int count, Probe* probes, NodeStore store, StateTable table)
    {
        int words = _task.Words;
        Bucket* buckets = table.Buckets;
        uint bucketCount = table.BucketCount;
        PagedArray.View nodes = store.Records;
        int lead = Math.Min(Ahead, count);
        for (Probe* probe = probes, end = probes + count; probe < end + lead; probe++)
        {
            if (probe < end)
            {
                probe->Successor = successor;
                probe->Hash = PackedState.Hash(Successor.State(successor), words);
                Prefetch.Line(probe->Home = StateTable.Home(buckets, bucketCount, probe->Hash));
                successor = (Successor*)((ulong*)successor + Successor.Size(words));
            }

            Probe* ripe = probe - lead;
            if (ripe >= probes)
                Prefetch.Line(ripe->Suspect = nodes[Bucket.FirstMatch(ripe->Home, ripe->Hash)]);
        }
    }

    /// <summary>Drops the probes whose suspect is their state, at no more cost.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private int DropDuplicates(Probe* probes, int count, NodeStore store)
    {
        // Without a match the suspect is node 0, which an empty store does not have.
        if (store.Count == 0)
            return count;
        int words = _task.Words;
        ulong costMask = store.CostMask;
        Probe* kept = probes;
        for (Probe* probe = probes, end = probes + count; probe < end; probe++)
        {
            int differs = PackedState.Equal((ulong*)probe->Suspect, Successor.State(probe->Successor), words) ? 0 : 1;
            int cheaper = probe->Successor->Cost < NodeStore.Cost(probe->Suspect, words, costMask) ? 1 : 0;
            *kept = *probe;
            kept += differs | cheaper;
        }

        return (int)(kept - probes);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private Opened* Store(Probe* probes, int count, NodeStore store, StateTable table, Opened* opened)
    {
        int words = _task.Words;
        PagedArray.View nodes = store.Records;
        ulong costMask = store.CostMask;
        uint stored = store.Count;
        for (Probe* probe = probes, end = probes + count; probe < end; probe++)
        {
            Successor* successor = probe->Successor;
            Bucket* bucket = probe->Home;
            while (true)
            {
                for (uint matches = Bucket.Matches(bucket, probe->Hash); matches != 0; matches &= matches - 1)
                {
                    uint number = bucket->Nodes[BitOperations.TrailingZeroCount(matches)];
                    byte* known = nodes[number];
                    if (!PackedState.Equal((ulong*)known, Successor.State(successor), words))
                        continue;
                    if (successor->Cost < NodeStore.Cost(known, words, costMask))
                    {
                        NodeStore.Parent(known, words) = successor->Parent;
                        NodeStore.ReplaceCost(known, words, costMask, successor->Cost);
                        *opened++ = new Opened(number, successor->Cost);
                    }

                    goto Next;
                }

                if (bucket->Count < Bucket.Slots)
                    break;
                bucket = table.Next(bucket);
            }

            byte* node = nodes[stored];
            PackedState.Copy(Successor.State(successor), (ulong*)node, words);
            NodeStore.Parent(node, words) = successor->Parent;
            if (costMask != 0)
            {
                NodeStore.InitializeCost(node, words, successor->Cost);
                *opened++ = new Opened(stored, successor->Cost);
            }

            Bucket.Add(bucket, probe->Hash, stored++);
        Next:;
        }

        store.Count = table.Indexed = stored;
        return opened;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Worth Complete(OperatorTable table, int action, ulong* state, ulong* successor)
    {
        table.Rules.Complete(action, state, successor);
        return table.WorthOf(successor);
    }

    /// <summary>A successor being looked up in the state table.</summary>
    private struct Probe
    {
        public Successor* Successor;
        public ulong Hash;
        public Bucket* Home;

        /// <summary>The stored node that is most likely the same state.</summary>
        public byte* Suspect;
    }
}

/// <summary>Selects the expansion for a task with the main cost alone.</summary>
internal struct OneCost;

/// <summary>Selects the expansion for a task with labels or penalties.</summary>
internal struct SeveralCosts;
