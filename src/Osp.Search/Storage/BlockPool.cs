using System.Diagnostics;
using System.Numerics;
using Osp.Search.Memory;

namespace Osp.Search.Storage;

/// <summary>Hands out small blocks of words, in powers of two, from large chunks. A block that is given back serves the next request of its size.</summary>
internal sealed unsafe class BlockPool(MemoryAccount account)
{
    private const long FirstChunkWords = 512, MostChunkWords = 1 << 19;

    private readonly List<NativeArray<long>> _chunks = [];

    /// <summary>For each size, a list of free blocks that are linked through their first words.</summary>
    private readonly nint[] _free = new nint[64];
    private int _chunk;
    private long _used;

    /// <summary>Takes all blocks back, and keeps the chunks.</summary>
    public void Reset()
    {
        (_chunk, _used) = (0, 0);
        _free.AsSpan().Clear();
    }

    public long* Take(long words)
    {
        Debug.Assert(BitOperations.IsPow2(words), "The size is no power of two.");
        ref nint first = ref _free[BitOperations.Log2((ulong)words)];
        if (first != 0)
        {
            var block = (long*)first;
            first = (nint)(*block);
            return block;
        }

        while (_chunk < _chunks.Count && _used + words > _chunks[_chunk].Length)
            (_chunk, _used) = (_chunk + 1, 0);
        if (_chunk == _chunks.Count)
        {
            var chunk = new NativeArray<long>(account);
            chunk.Resize(Math.Max(words, Math.Min(MostChunkWords, _chunk == 0 ? FirstChunkWords : 2 * _chunks[^1].Length)));
            _chunks.Add(chunk);
        }

        _used += words;
        return _chunks[_chunk].Pointer + _used - words;
    }

    public void GiveBack(long* block, long words)
    {
        ref nint first = ref _free[BitOperations.Log2((ulong)words)];
        (*block, first) = (first, (nint)block);
    }

    public void Free()
    {
        _chunks.ForEach(static chunk => chunk.Free());
        _chunks.Clear();
        Reset();
    }
}
