using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif
using Osp.Model;
using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>Stores nodes that have labels, and keeps for each state those that no other dominates in the main cost and all labels.</summary>
/// <remarks>
/// The hash table knows a state's first node. A word after each node's labels holds its flags and, in the first node once the state has a
/// second, the address of its front: a block with the number of entries, the block's size, and for each entry its node, minus its cost, and
/// its labels. A scan so reads one run of memory, where a list through the nodes would miss the cache for each. Nodes never change their path.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class ParetoFronts(TaskView view, MemoryAccount account, NodeStore store, StateTable table)
{
    public const int ExtraWords = 1;

    private const ulong Dominated = 1, NotFirst = 2, Flags = 3;
    private const int HeaderWords = 2;
    private const int ProbesAtOnce = 32;
    private const int LongFront = 6;

    private readonly BlockPool _pool = new(account);
    private readonly int _keyWords = view.Layout.Words;
    private int _labels;

    /// <summary>All ones where the main cost matters, and 0 where it does not.</summary>
    private long _costMask;

    public uint States { get; private set; }

    private int EntryWords => 2 + _labels;

    public void Reset()
    {
        (_labels, _costMask, States) = (view.Labels.Count, view.Costs.Matters ? -1 : 0, 0);
        _pool.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDominated(byte* node) => (Link(node) & Dominated) != 0;

    /// <summary>Stores the successors that nothing dominates, for which nodes and table must have room, and lists them.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public int Insert(SuccessorBatch batch, Span<Opened> opened)
    {
        PagedArray.View nodes = store.Records;
        ulong* hashes = stackalloc ulong[ProbesAtOnce];
        uint* suspects = stackalloc uint[ProbesAtOnce];
        int count = 0;
        for (int first = 0; first < batch.Count; first += ProbesAtOnce)
        {
            // Three passes fetch the buckets, the first nodes and the fronts, so that the misses of each kind overlap.
            int chunk = Math.Min(ProbesAtOnce, batch.Count - first);
            for (int index = 0; index < chunk; index++)
                Prefetch.Line(table.Home(hashes[index] = PackedState.Hash(Successor.State(batch[first + index]), _keyWords)));
            for (int index = 0; index < chunk && store.Count > 0; index++)
                Prefetch.Line(nodes[suspects[index] = Bucket.FirstMatch(table.Home(hashes[index]), hashes[index])]);
            for (int index = 0; index < chunk && store.Count > 0; index++)
                Prefetch.Line(FrontOf(nodes[suspects[index]]) is var front && front != null ? front : hashes);
            for (int index = 0; index < chunk; index++)
            {
                if (TryInsert(batch[first + index], hashes[index], nodes))
                    opened[count++] = new Opened(store.Count - 1, batch[first + index]->Operator, batch[first + index]->Cost);
            }
        }

        table.Indexed = store.Count;
        return count;
    }

    /// <summary>Enters the next first nodes into a table that is being rebuilt.</summary>
    public void Index(uint count)
    {
        PagedArray.View nodes = store.Records;
        ulong* hashes = stackalloc ulong[ProbesAtOnce];
        uint* numbers = stackalloc uint[ProbesAtOnce];
        for (uint end = table.Indexed + count; table.Indexed < end;)
        {
            int found = 0;
            for (; table.Indexed < end && found < ProbesAtOnce; table.Indexed++)
            {
                if ((Link(nodes[numbers[found] = table.Indexed]) & NotFirst) == 0)
                    Prefetch.Line(table.Home(hashes[found++] = PackedState.Hash((ulong*)nodes[table.Indexed], _keyWords)));
            }

            for (int index = 0; index < found; index++)
                table.Add(hashes[index], numbers[index]);
        }
    }

    /// <summary>Whether a state has a node that is no worse than a query. Where a higher level may need other steps, the labels must be equal.</summary>
    public bool HoldsAsGood(uint first, Successor* query)
    {
        byte* node = store.Records[first];
        long* only = stackalloc long[EntryWords];
        long* entry = FrontOf(node) == null ? Describe(node, first, only) : FrontOf(node) + HeaderWords;
        for (long left = FrontOf(node) == null ? 1 : *FrontOf(node); left > 0; left--, entry += EntryWords)
        {
            (long entryLoses, long queryLoses) = CompareLabels(entry + 2, LabelsOf(Successor.State(query)));
            if ((entryLoses | (entry[1] + (query->Cost & _costMask))) >= 0 && (queryLoses >= 0 || !view.Labels.IsTwoSided))
                return true;
        }

        return false;
    }

    public void Free() => _pool.Free();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long* LabelsOf(ulong* state) => (long*)state + _keyWords;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Link(byte* node) => ref ((ulong*)node)[_keyWords + _labels];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long* FrontOf(byte* first) => (long*)(Link(first) & ~Flags);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long CostOf(byte* node) => NodeStore.Cost(node, store.Words, store.CostMask) & _costMask;

    /// <summary>Each result is negative if that side is lower in some label. There is no jump, since the answer is hard to predict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long LeftLoses, long RightLoses) CompareLabels(long* left, long* right)
    {
        long difference = left[0] - right[0], leftLoses = difference, rightLoses = -difference;
        for (nint label = 1; label < _labels; label++)
        {
            difference = left[label] - right[label];
            (leftLoses, rightLoses) = (leftLoses | difference, rightLoses | -difference);
        }

        return (leftLoses, rightLoses);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long* Describe(byte* node, uint number, long* entry)
    {
        (entry[0], entry[1]) = (number, -CostOf(node));
        PackedState.Copy((ulong*)LabelsOf((ulong*)node), (ulong*)entry + 2, _labels);
        return entry;
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private bool TryInsert(Successor* successor, ulong hash, PagedArray.View nodes)
    {
        ulong* state = Successor.State(successor);
        uint first = table.Find(nodes, state, _keyWords, hash);
        if (first == StateTable.Absent)
        {
            table.Add(hash, store.Count);
            Append(successor, nodes, flags: 0);
            States++;
            return true;
        }

        byte* anchor = nodes[first];
        long cost = successor->Cost & _costMask;
        long* front = FrontOf(anchor);
        if (front == null && (CompareLabels(LabelsOf((ulong*)anchor), LabelsOf(state)).LeftLoses | (cost - CostOf(anchor))) >= 0)
            return false;
        if (view.Paths.IsUnlimited && ClosesGainfulCycle(successor, nodes))
            *LabelsOf(state) = Labels.Endless;
        if (front == null || HeaderWords + ((*front + 1) * EntryWords) > front[1])
            front = Grow(anchor, first);

        // No entry dominates another. So once the successor has removed one, none of the rest can dominate it.
        // The scan starts at the newest, which has the most like cost.
        nint stride = EntryWords;
        long* entries = front + HeaderWords, end = entries + (*front * stride), labels = LabelsOf(state);
        bool isLong = *front >= LongFront;
        for (long* entry = end - stride; entry >= entries; entry -= stride)
        {
            if (isLong && (entry = SkipIncomparable(entry, entries, cost, labels)) < entries)
                break;
            (long entryLoses, long successorLoses) = CompareLabels(entry + 2, labels);
            long cheaper = entry[1] + cost;
            if ((entryLoses | cheaper) >= 0)
                return false;
            if ((successorLoses | -cheaper) >= 0)
            {
                Link(nodes[(uint)*entry]) |= Dominated;
                PackedState.Copy((ulong*)(end -= stride), (ulong*)entry, (int)stride);
                --*front;
            }
        }

        Describe(Append(successor, nodes, NotFirst), store.Count - 1, end);
        ++*front;
        return true;
    }

    /// <summary>Goes back past the entries that are better than a successor in one number and worse in another, as nearly all of a long front are.</summary>
    /// <remarks>One vector holds the last four words of an entry. If it has only three, the word before it is read too, and ignored.</remarks>
    [MethodImpl(Jit.AggressiveOptimization)]
    private long* SkipIncomparable(long* entry, long* first, long cost, long* labels)
    {
#if NET
        if (!Vector256.IsHardwareAccelerated)
            return entry;
        (nint stride, int count) = (EntryWords, _labels);
        long Word(int fromEnd) => fromEnd <= count ? labels[count - fromEnd] : -cost;
        var query = Vector256.Create(Word(4), Word(3), Word(2), Word(1));
        uint lanes = (0b1111u << Math.Max(0, 3 - count)) & 0b1111;
        for (; entry >= first; entry -= stride)
        {
            Vector256<long> words = Vector256.Load(entry + stride - 4);
            if (((words - query).ExtractMostSignificantBits() & lanes) == 0 || ((query - words).ExtractMostSignificantBits() & lanes) == 0)
                break;
        }
#endif
        return entry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Append(Successor* successor, PagedArray.View nodes, ulong flags)
    {
        byte* node = nodes[store.Count++];
        PackedState.Copy(Successor.State(successor), (ulong*)node, _keyWords + _labels);
        Link(node) = flags;
        NodeStore.Parent(node, store.Words) = successor->Parent;
        NodeStore.InitializeCost(node, store.Words, successor->Cost);
        return node;
    }

    /// <summary>Gives a state a front with room for one more entry.</summary>
    private long* Grow(byte* anchor, uint first)
    {
        long* old = FrontOf(anchor);
        long count = old == null ? 1 : *old, words = (long)BitOperations.RoundUpToPowerOf2((ulong)(HeaderWords + ((count + 1) * EntryWords)));
        long* front = _pool.Take(words);
        if (old == null)
        {
            Describe(anchor, first, front + HeaderWords);
        }
        else
        {
            Buffer.MemoryCopy(old, front, words * sizeof(long), old[1] * sizeof(long));
            _pool.GiveBack(old, old[1]);
        }

        (front[0], front[1], Link(anchor)) = (count, words, (ulong)front | (Link(anchor) & Flags));
        return front;
    }

    /// <summary>Whether the path comes back to an earlier state of its own with more gain and nothing used up, and so could do that for ever.</summary>
    /// <remarks>Parents must be nodes of this store, so a search that can meet such cycles has one shard.</remarks>
    private bool ClosesGainfulCycle(Successor* successor, PagedArray.View nodes)
    {
        ulong* state = Successor.State(successor);
        for (uint id = successor->Parent; id != NodeStore.NoParent && CostOf(nodes[id]) == (successor->Cost & _costMask); id = NodeStore.Parent(nodes[id], store.Words))
        {
            var earlier = (ulong*)nodes[id];
            if (PackedState.Equal(earlier, state, _keyWords) && *LabelsOf(state) > *LabelsOf(earlier) && CompareLabels(LabelsOf(state), LabelsOf(earlier)).LeftLoses >= 0)
                return true;
        }

        return false;
    }
}
