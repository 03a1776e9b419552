using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Storage;

namespace Osp.Search.Engine;

/// <summary>
/// The loops that touch every state. Each call handles a batch, so the virtual call that picks the task's
/// instantiation is paid once for hundreds of states. A kernel has no state, so one can replace another mid-search.
/// </summary>
internal abstract unsafe class Kernel
{
    public abstract int Applicable(ulong* state, int* operators);

    /// <summary>Appends the parents' successors to the batch, and offers those that are better plans.</summary>
    public abstract void Expand(OperatorTable table, Expansion work);

    /// <summary>Stores the new states, updates those reached more cheaply, and lists both. Room for all must be reserved.</summary>
    public abstract int Insert(Successor* successors, int count, NodeStore store, StateTable table, Opened* opened);

    /// <summary>Enters the next nodes into a table that is being rebuilt.</summary>
    public abstract void Index(NodeStore store, StateTable table, uint count);
}

[SkipLocalsInit]
internal sealed unsafe class Kernel<TTask>(TTask task) : Kernel
    where TTask : struct, IPackedTask
{
    /// <summary>How many probes ahead a bucket is fetched: enough to cover a miss to main memory.</summary>
    private const int Ahead = 32;

    private TTask _task = task;

    public override int Applicable(ulong* state, int* operators) => _task.Applicable(ref *state, ref *operators);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expand(OperatorTable table, Expansion work)
    {
        int words = _task.Words;
        byte* rows = table.Rows;
        int* operators = work.Operators;
        SuccessorBatch batch = work.Successors;
        StepBound step = table.StepBound;
        bool prunes = work.UsesStepBound;
        long threshold = work.Threshold;
        for (Parent* parent = work.Parents, last = parent + work.ParentCount; parent < last; parent++)
        {
            ulong* state = parent->State;
            long budget = work.Bound - parent->Cost;
            Worth worth = table.WorthOf(state);
            if (prunes && worth.Potential + step.Gain(budget) <= threshold)
                continue;
            int count = _task.Applicable(ref *state, ref *operators);
            Successor* next = batch.Reserve(count);
            int kept = 0, generated = 0;
            for (int index = 0; index < count; index++)
            {
                int action = operators[index];
                var row = (OperatorRow*)(rows + (action * OperatorTable.RowSize(words)));
                if (row->Cost > budget)
                    continue;
                generated++;
                PackedState.Apply(state, (ulong*)(row + 1), Successor.State(next), words);
                next->Cost = parent->Cost + row->Cost;
                next->Parent = parent->Id;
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

                if (utility > threshold)
                {
                    work.Offer(next, utility);
                    threshold = work.Threshold;
                }

                int keep = 1;
                if (prunes)
                {
                    long left = budget - row->Cost;
                    keep = (potential + step.Gain(left) > threshold ? 1 : 0) & (left >= table.MinCost ? 1 : 0);
                }

                next = (Successor*)((ulong*)next + (keep * Successor.Size(words)));
                kept += keep;
            }

            batch.Count += kept;
            work.Expanded++;
            work.Generated += generated;
        }

        work.ParentCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Insert(Successor* successors, int count, NodeStore store, StateTable table, Opened* opened)
    {
        int words = _task.Words;
        nint size = Successor.Size(words);
        Bucket* buckets = table.Buckets;
        uint bucketCount = table.BucketCount;
        PagedArray.View nodes = store.Nodes;
        ulong costMask = store.CostMask;
        uint stored = store.Count;
        Opened* nextOpened = opened;
        ulong* hashes = stackalloc ulong[Ahead];
        for (int index = 0; index < Math.Min(Ahead, count); index++)
        {
            hashes[index] = PackedState.Hash(Successor.State((Successor*)((ulong*)successors + (index * size))), words);
            Prefetch.Line(StateTable.Home(buckets, bucketCount, hashes[index]));
        }

        Successor* successor = successors;
        for (int index = 0; index < count; index++, successor = (Successor*)((ulong*)successor + size))
        {
            ulong* state = Successor.State(successor);
            ulong hash = hashes[index & (Ahead - 1)];
            if (index + Ahead < count)
            {
                ulong later = PackedState.Hash(state + (Ahead * size), words);
                hashes[index & (Ahead - 1)] = later;
                Prefetch.Line(StateTable.Home(buckets, bucketCount, later));
            }

            Bucket* bucket = StateTable.Home(buckets, bucketCount, hash);
            while (true)
            {
                for (uint matches = Bucket.Matches(bucket, hash); matches != 0; matches &= matches - 1)
                {
                    uint number = bucket->Nodes[BitOperations.TrailingZeroCount(matches)];
                    byte* known = nodes[number];
                    if (!PackedState.Equal((ulong*)known, state, words))
                        continue;
                    if (costMask != 0 && successor->Cost < NodeStore.Cost(known, words, costMask))
                    {
                        NodeStore.Parent(known, words) = successor->Parent;
                        NodeStore.ReplaceCost(known, words, costMask, successor->Cost);
                        *nextOpened++ = new Opened(number, successor->Cost);
                    }

                    goto Next;
                }

                if (bucket->Count < Bucket.Slots)
                    break;
                if (++bucket == buckets + bucketCount)
                    bucket = buckets;
            }

            byte* node = nodes[stored];
            PackedState.Copy(state, (ulong*)node, words);
            NodeStore.Parent(node, words) = successor->Parent;
            if (costMask != 0)
            {
                NodeStore.InitializeCost(node, words, successor->Cost);
                *nextOpened++ = new Opened(stored, successor->Cost);
            }

            Bucket.Add(bucket, hash, stored++);
        Next:;
        }

        store.Count = table.Indexed = stored;
        return (int)(nextOpened - opened);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Index(NodeStore store, StateTable table, uint count)
    {
        int words = _task.Words;
        Bucket* buckets = table.Buckets;
        uint bucketCount = table.BucketCount, first = table.Indexed;
        PagedArray.View nodes = store.Nodes;
        ulong* hashes = stackalloc ulong[Ahead];
        for (uint index = 0; index < count + Ahead; index++)
        {
            ulong hash = hashes[index % Ahead];
            if (index < count)
            {
                hashes[index % Ahead] = PackedState.Hash((ulong*)nodes[first + index], words);
                Prefetch.Line(StateTable.Home(buckets, bucketCount, hashes[index % Ahead]));
            }

            if (index < Ahead)
                continue;
            Bucket* bucket = StateTable.Home(buckets, bucketCount, hash);
            while (bucket->Count == Bucket.Slots)
                bucket = bucket + 1 == buckets + bucketCount ? buckets : bucket + 1;
            Bucket.Add(bucket, hash, first + index - Ahead);
        }

        table.Indexed += count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Worth Complete(OperatorTable table, int action, ulong* state, ulong* successor)
    {
        table.Rules.Complete(action, state, successor);
        return table.WorthOf(successor);
    }
}
