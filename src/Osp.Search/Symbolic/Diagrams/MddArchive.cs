using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

/// <summary>Sets copied out of one manager for another with the same levels. Nothing ever updates, so one thread can read while another adds.</summary>
/// <remarks>Nodes are laid out as in a <see cref="UniqueTable"/>. The words from each power of two to the next are one block.</remarks>
internal sealed unsafe class MddArchive(MemoryAccount account) : IDisposable
{
    /// <summary>The set of all paths, on any level.</summary>
    public const int Full = 1;

    private const int FirstBlock = 6;

    private readonly int*[] _blocks = new int*[ComputedTable.OperandBits];
    private int _next = 1 << FirstBlock;
    private int _end = 1 << FirstBlock;

    /// <summary>A node's values as bits, followed by its children.</summary>
    public int* this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int block = BitOperations.Log2((uint)node);
            Debug.Assert(_blocks[block] != null, "The node is not in the archive, or that was freed.");
            return _blocks[block] + (node - (1 << block));
        }
    }

    public int Add(uint values, ReadOnlySpan<int> children)
    {
        int count = children.Length;
        Debug.Assert(count == BitOperations.PopCount(values), "Each value needs one child.");
        if (_next + count >= _end)
            Grow();
        int node = _next;
        int* words = this[node];
        *words = (int)values;
        for (int child = 0; child < count; child++)
            words[child + 1] = children[child];
        _next += count + 1;
        return node;
    }

    public void Dispose()
    {
        for (int block = FirstBlock; block < _blocks.Length; block++)
        {
            account.Free(_blocks[block]);
            _blocks[block] = null;
        }
    }

    private void Grow()
    {
        int block = BitOperations.Log2((uint)_end);
        if (block == _blocks.Length)
            throw new MemoryLimitException();
        _blocks[block] = (int*)account.Allocate((long)_end * sizeof(int));
        (_next, _end) = (_end, 2 * _end);
    }
}
