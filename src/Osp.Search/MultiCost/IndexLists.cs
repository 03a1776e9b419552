using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Osp.Search.MultiCost;

/// <summary>Lists of indices, stored end to end.</summary>
internal readonly struct IndexLists(int[] starts, int[] items)
{
    public int Count => starts.Length - 1;

    public ReadOnlySpan<int> this[int list]
    {
        // The starts rise and end within the items, so only the list's number needs a check.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int start = starts[list];
            return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), start), starts[list + 1] - start);
        }
    }

    /// <summary>For each of <paramref name="indices"/> indices, which of the first <paramref name="lists"/> lists hold it.</summary>
    public IndexLists Invert(int indices, int lists)
    {
        int[] next = new int[indices + 2];
        foreach (int item in items.AsSpan(0, starts[lists]))
            next[item + 2]++;
        for (int index = 2; index < next.Length; index++)
            next[index] += next[index - 1];
        int[] holders = new int[starts[lists]];
        for (int list = 0; list < lists; list++)
        {
            foreach (int item in this[list])
                holders[next[item + 1]++] = list;
        }

        return new IndexLists(next[..^1], holders);
    }

    internal sealed class Builder
    {
        private readonly List<int> _starts = [0];
        private readonly List<int> _items = [];

        /// <summary>The length of the list under way.</summary>
        public int Pending => _items.Count - _starts[^1];

        public void Add(int item) => _items.Add(item);

        public void EndList(params ReadOnlySpan<int> lastItems)
        {
            _items.AddRange(lastItems);
            _starts.Add(_items.Count);
        }

        public IndexLists Build() => new([.. _starts], [.. _items]);
    }
}
