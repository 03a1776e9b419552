using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Runtime;
using Osp.Search.Memory;

namespace Osp.Search.Storage;

internal sealed unsafe partial class Kernel<TTask>
{
    /// <summary>How many probes ahead a bucket is fetched: enough to cover a miss to main memory.</summary>
    private const int Ahead = 32;

    private const int ProbesAtOnce = 512;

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

    /// <summary>Finds each successor's bucket and the first node with its tag, and starts loading that node.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private void Locate(Successor* successor, int count, Probe* probes, NodeStore store, StateTable table)
    {
        int words = _task.Words;
        Bucket* buckets = table.Buckets;
        uint bucketCount = table.BucketCount;
        PagedArray.View nodes = store.Records;
        Bucket* last = buckets + bucketCount - 1;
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
            if (ripe < probes)
                continue;
            Prefetch.Line(ripe->Suspect = nodes[Bucket.FirstMatch(ripe->Home, ripe->Hash)]);

            // A new state goes on from a full bucket to the next.
            Prefetch.Line(ripe->Home + ((ripe->Home->Count == Bucket.Slots ? 1 : 0) & (ripe->Home < last ? 1 : 0)));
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
                        *opened++ = new Opened(number, successor->Operator, successor->Cost);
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
                NodeStore.InitializeCost(node, words, successor->Cost);
            *opened++ = new Opened(stored, successor->Operator, successor->Cost);
            Bucket.Add(bucket, probe->Hash, stored++);
        Next:;
        }

        store.Count = table.Indexed = stored;
        return opened;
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
