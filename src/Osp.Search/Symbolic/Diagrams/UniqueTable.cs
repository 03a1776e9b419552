using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

/// <summary>The unique table: it holds each distinct MDD node once. Keep it in a mutable field.</summary>
/// <remarks>
/// A node is the index of its first word, which has a bit for each value with a child; those children follow.
/// A child is always older than its parent, so it lies before it.
/// </remarks>
internal unsafe struct UniqueTable(MemoryAccount account, Action checkpoint)
{
    private const int FirstNode = 2;
    private const int MaxWords = 1 << ComputedTable.OperandBits;
    private const int FirstLength = 256;

    private NativeArray<int> _words = new(account);
    private NativeArray<int> _oldWords = new(account);

    // Open addressing: a node's hash in the high half of a slot, so that neither a miss nor growth reads a node.
    private NativeArray<ulong> _slots = new(account);
    private NativeArray<ulong> _oldSlots = new(account);
    private int _shift;
    private long _count;

    // A node whose child is the newest node cannot be in the table yet. It skips the look-up, and is inserted once its slot has been prefetched.
    private int _newest;
    private PendingSlots _pending;
    private int _pendingCount;

    // During a collection: a bit for each live word, and the live words before each 64.
    private NativeArray<ulong> _live = new(account);
    private NativeArray<int> _liveBefore = new(account);

    public int UsedWords { get; private set; }

    public readonly int this[int word]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)word < (uint)UsedWords, "The word belongs to no node.");
            return _words.Pointer[(uint)word];
        }
    }

    public void Initialize()
    {
        GrowWords();
        GrowSlots();
        _words[MddManager.Empty] = _words[MddManager.Terminal] = 0;
        UsedWords = FirstNode;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(int node) => Memory.Prefetch.Line(_words.Pointer + (uint)node);

    /// <summary>The node with these values and a child, not empty, for each. When memory runs out, the store stays valid.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public int Intern(uint values, int* children)
    {
        if (values == 0)
            return MddManager.Empty;
        if (_count * 8 > _slots.Length * 5)
            GrowSlots();

        int count = BitOperations.PopCount(values);
        Debug.Assert(!new ReadOnlySpan<int>(children, count).ContainsAnyExceptInRange(MddManager.Terminal, UsedWords - 1), "A child is empty or no node.");
        ulong hash = Hash(values, children, count), mask = (ulong)_slots.Length - 1, index = hash >> _shift;
        Memory.Prefetch.Line(_slots.Pointer + index);
        bool isNew = false;
        for (int child = 0; child < count; child++)
            isNew |= children[child] == _newest;
        if (isNew && _pendingCount < PendingSlots.Length)
        {
            int fresh = Append(values, children, count);
            _pending.Slots[_pendingCount++] = hash | (uint)fresh;
            return fresh;
        }

        while (_pendingCount > 0)
            Insert(_pending.Slots[--_pendingCount]);
        for (ulong slot; (slot = _slots.Pointer[index]) != 0; index = (index + 1) & mask)
        {
            if ((slot ^ hash) >> 32 != 0)
                continue;
            int* candidate = _words.Pointer + (uint)slot;
            if ((uint)*candidate != values)
                continue;
            int same = 0;
            while (same < count && candidate[same + 1] == children[same])
                same++;
            if (same == count)
                return (int)slot;
        }

        int node = Append(values, children, count);
        _slots.Pointer[index] = hash | (uint)node;
        return node;
    }

    /// <summary>Starts a collection: <see cref="Mark"/> the roots, <see cref="Compact"/>, then ask where each has <see cref="Moved"/>.</summary>
    public readonly void BeginCollection()
    {
        LargeArrays.Clear(_live, checkpoint);
        _live[0] = (1 << FirstNode) - 1;
    }

    public readonly void Mark(int node) => _live[node >> 6] |= 1UL << node;

    /// <summary>Slides the marked nodes and their descendants together, in their old order.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public void Compact()
    {
        MarkDescendants();
        for (int block = 0, before = 0; block <= UsedWords >> 6; block++)
        {
            _liveBefore[block] = before;
            before += BitOperations.PopCount(_live[block]);
        }

        LargeArrays.Clear(_slots, checkpoint);
        (_count, _newest, _pendingCount) = (0, MddManager.Empty, 0);
        int* words = _words.Pointer;
        int end = FirstNode;
        for (int node = FirstNode; node < UsedWords;)
        {
            ulong ahead = _live[node >> 6] >> node;
            if ((ahead & 1) == 0)
            {
                node = ahead == 0 ? (node | 63) + 1 : node + BitOperations.TrailingZeroCount(ahead);
                continue;
            }

            uint values = (uint)(words[end] = words[node]);
            int count = BitOperations.PopCount(values);
            for (int child = 1; child <= count; child++)
                words[end + child] = Moved(words[node + child]);
            Insert(Hash(values, words + end + 1, count) | (uint)end);
            (node, end) = (node + count + 1, end + count + 1);
            if (++_count % (LargeArrays.Piece / 8) == 0)
                checkpoint();
        }

        UsedWords = end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Moved(int node) => _liveBefore[node >> 6] + BitOperations.PopCount(_live[node >> 6] & ((1UL << node) - 1));

    public void Free()
    {
        _words.Free();
        _oldWords.Free();
        _slots.Free();
        _oldSlots.Free();
        _live.Free();
        _liveBefore.Free();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(uint values, int* children, int count)
    {
        ulong hash = values * 0xD6E8FEB86659FD93;
        for (int child = 0; child < count; child++)
            hash = (BitOperations.RotateLeft(hash, 29) ^ (uint)children[child]) * 0x9E3779B97F4A7C15;
        return hash & ~(ulong)uint.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(uint values, int* children, int count)
    {
        if (UsedWords + count + 1 > _words.Length)
            GrowWords();
        int* words = _words.Pointer + UsedWords;
        *words = (int)values;
        for (int child = 0; child < count; child++)
            words[child + 1] = children[child];
        (_newest, UsedWords) = (UsedWords, UsedWords + count + 1);
        _count++;
        return _newest;
    }

    // One pass from the newest node to the oldest, with no stack: when it comes to a marked first word, every parent has been seen.
    [MethodImpl(Jit.AggressiveOptimization)]
    private readonly void MarkDescendants()
    {
        for (int block = UsedWords >> 6; block >= 0; block--)
        {
            for (ulong unseen = ulong.MaxValue; (_live[block] & unseen) != 0;)
            {
                int bit = BitOperations.Log2(_live[block] & unseen), node = (block << 6) + bit;
                unseen = (1UL << bit) - 1;
                for (int child = BitOperations.PopCount((uint)this[node]); child > 0; child--)
                {
                    Mark(node + child);
                    Mark(this[node + child]);
                }
            }

            if (block % 1024 == 0)
                checkpoint();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Insert(ulong slot)
    {
        Debug.Assert(_count < _slots.Length, "Probing needs a free slot.");
        ulong index = slot >> _shift;
        while (_slots.Pointer[index] != 0)
            index = (index + 1) & ((ulong)_slots.Length - 1);
        _slots.Pointer[index] = slot;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Jit.AggressiveOptimization)]
    private void GrowSlots()
    {
        LargeArrays.Replace(ref _slots, ref _oldSlots, Math.Max(FirstLength, 2 * _slots.Length), account);
        _shift = 64 - (int)long.Log2(_slots.Length);
        LargeArrays.Clear(_slots, checkpoint);
        for (long index = 0; index < _oldSlots.Length; index++)
        {
            if (_oldSlots[index] != 0)
                Insert(_oldSlots[index]);
            if (index % LargeArrays.Piece == 0)
                checkpoint();
        }

        _oldSlots.Free();
    }

    // The collector's tables grow here too, since it runs when there is no memory left.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowWords()
    {
        long length = Math.Max(FirstLength, 2 * _words.Length);
        if (length > MaxWords)
            throw new MemoryLimitException();
        _live.Reserve((length >> 6) + 1);
        _liveBefore.Reserve((length >> 6) + 1);
        LargeArrays.Replace(ref _words, ref _oldWords, length, account);
        for (int start = 0; start < UsedWords; start += LargeArrays.Piece)
        {
            _oldWords.AsSpan(UsedWords).Slice(start, Math.Min(LargeArrays.Piece, UsedWords - start)).CopyTo(_words.AsSpan(UsedWords)[start..]);
            checkpoint();
        }

        _oldWords.Free();
    }

    private struct PendingSlots
    {
        public const int Length = 16;

        public fixed ulong Slots[Length];
    }
}
