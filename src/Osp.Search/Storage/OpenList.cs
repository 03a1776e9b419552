using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Search.Memory;

namespace Osp.Search.Storage;

/// <summary>
/// A priority queue of nodes, each with the operator that led to it. Keys repeat a lot, so nodes of one key share a chain of chunks
/// and the heap orders chains: a node costs about six bytes, and a push or pop rarely touches the heap.
/// </summary>
internal sealed unsafe class OpenList(MemoryAccount account)
{
    private const int ChunkSlots = 20;
    private const int RecentBits = 10, RecentKeys = 1 << RecentBits;
    private const uint None = uint.MaxValue;

    private readonly PagedArray _chunks = new(account);
    private readonly PagedArray _heap = new(account);
    private readonly NativeArray<Recent> _recent = new(account, RecentKeys);
    private long _count;
    private uint _chunkCount;
    private uint _firstFree;
    private long _sequence;
    private long _epoch;
    private bool _deepFirst;

    public bool IsEmpty => _count == 0;

    public long TopPriority => Heap(0).Priority;

    /// <summary>Empties the list. Among equal priorities the cheapest and oldest node is first, or the dearest and newest.</summary>
    public void Reset(bool deepFirst)
    {
        _chunks.Reset(sizeof(Chunk));
        _heap.Reset(sizeof(Entry));
        (_count, _chunkCount, _firstFree, _deepFirst) = (0, 0, None, deepFirst);
        _epoch++;
    }

    public void Clear() => Reset(_deepFirst);

    public void Free()
    {
        _chunks.Free();
        _heap.Free();
        Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(long priority, long cost, uint node, ushort action)
    {
        Recent* recent = Slot(priority, cost);
        bool isKnown = recent->Epoch == _epoch && recent->Priority == priority && recent->Cost == cost;
        if (!isKnown || At(recent->Chunk)->Count == ChunkSlots)
            *recent = new Recent(priority, cost, _epoch, NewChunk(priority, cost, isKnown && !_deepFirst ? recent->Chunk : None));
        Chunk* chunk = At(recent->Chunk);
        Debug.Assert(chunk->Count < ChunkSlots, "The chunk is full.");
        chunk->Operators[chunk->Count] = action;
        chunk->Nodes[chunk->Count++] = node;
    }

    /// <summary>Takes up to <paramref name="most"/> nodes of the first key. They are valid until the next push.</summary>
    public ReadOnlySpan<uint> Pop(int most, out long cost, out ReadOnlySpan<ushort> operators)
    {
        Debug.Assert(!IsEmpty, "The list is empty.");
        Entry top = Heap(0);
        Chunk* chunk = At(top.Chunk);
        int count = Math.Min(most, (int)chunk->Count);
        chunk->Count -= (uint)count;
        cost = top.Cost;
        operators = new ReadOnlySpan<ushort>(chunk->Operators + chunk->Count, count);
        if (chunk->Count == 0)
            Retire(top, chunk);
        return new ReadOnlySpan<uint>(chunk->Nodes + chunk->Count, count);
    }

    private void Retire(in Entry top, Chunk* chunk)
    {
        if (chunk->Next != None)
        {
            Heap(0) = top with { Chunk = chunk->Next };
            Prefetch.Line(At(chunk->Next));
        }
        else
        {
            Recent* recent = Slot(top.Priority, top.Cost);
            if (recent->Chunk == top.Chunk)
                *recent = default;
            RemoveTop();
        }

        (chunk->Next, _firstFree) = (_firstFree, top.Chunk);
    }

    /// <summary>Takes an empty chunk, and puts it after another or else into the heap.</summary>
    private uint NewChunk(long priority, long cost, uint before)
    {
        _heap.Reserve(_count + 1);
        uint chunk = _firstFree;
        if (chunk == None)
        {
            _chunks.Reserve(_chunkCount + 1L);
            chunk = _chunkCount++;
        }
        else
        {
            _firstFree = At(chunk)->Next;
        }

        At(chunk)->Count = 0;
        At(chunk)->Next = None;
        if (before != None)
            return At(before)->Next = chunk;
        var entry = new Entry(priority, cost, _sequence++, chunk);
        long place = _count++;
        for (; place > 0 && Precedes(entry, Heap((place - 1) / 2)); place = (place - 1) / 2)
            Heap(place) = Heap((place - 1) / 2);
        Heap(place) = entry;
        return chunk;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveTop()
    {
        Entry last = Heap(--_count);
        long place = 0;
        for (long child = 1; child < _count; place = child, child = (2 * child) + 1)
        {
            if (child + 1 < _count && Precedes(Heap(child + 1), Heap(child)))
                child++;
            if (!Precedes(Heap(child), last))
                break;
            Heap(place) = Heap(child);
        }

        Heap(place) = last;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Precedes(in Entry left, in Entry right) =>
        left.Priority != right.Priority
            ? left.Priority < right.Priority
            : _deepFirst != (left.Cost != right.Cost ? left.Cost < right.Cost : left.Sequence < right.Sequence);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry Heap(long place) => ref *(Entry*)_heap.Records[(uint)place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Chunk* At(uint chunk) => (Chunk*)_chunks.Records[chunk];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Recent* Slot(long priority, long cost) => _recent.Pointer + ((((ulong)priority * 0x9E3779B97F4A7C15) + ((ulong)(cost - priority) * 0xD6E8FEB86659FD93)) >> (64 - RecentBits));

    private struct Chunk
    {
        public uint Count;

        /// <summary>The next chunk of the same key, or the next free one.</summary>
        public uint Next;
        public fixed uint Nodes[ChunkSlots];
        public fixed ushort Operators[ChunkSlots];
    }

    private readonly record struct Entry(long Priority, long Cost, long Sequence, uint Chunk);

    /// <summary>The chunk being filled for a key. Forgetting one only starts another chain.</summary>
    private readonly record struct Recent(long Priority, long Cost, long Epoch, uint Chunk);
}
