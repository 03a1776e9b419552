namespace Osp.Pddl.Collections;

/// <summary>A growing list of integers that lends its contents as a span, which <see cref="List{T}"/> cannot on netstandard2.0.</summary>
internal sealed class IntList(int capacity = 0)
{
    private int[] _items = capacity == 0 ? [] : new int[capacity];

    /// <summary>The length. Lowering it drops the tail.</summary>
    public int Count { get; set; }

    public ref int this[int index] => ref _items[index];

    public void Add(int item)
    {
        if (Count == _items.Length)
            Grow(1);
        _items[Count++] = item;
    }

    public void Add(int first, int second)
    {
        Add(first);
        Add(second);
    }

    public void AddRange(ReadOnlySpan<int> items)
    {
        if (Count + items.Length > _items.Length)
            Grow(items.Length);
        items.CopyTo(_items.AsSpan(Count));
        Count += items.Length;
    }

    public void Clear() => Count = 0;

    public int Pop() => _items[--Count];

    public ReadOnlySpan<int> AsSpan(int start = 0) => new(_items, start, Count - start);

    public ReadOnlySpan<int> Slice(int start, int length) => new(_items, start, length);

    public int[] ToArray() => AsSpan().ToArray();

    public ReadOnlySpan<int>.Enumerator GetEnumerator() => AsSpan().GetEnumerator();

    /// <summary>Sorts the items from <paramref name="start"/> on and drops repeats among them.</summary>
    public void SortDistinct(int start = 0)
    {
        if (Count - start < 2)
            return;
        Array.Sort(_items, start, Count - start);
        int kept = start + 1;
        for (int index = kept; index < Count; index++)
        {
            if (_items[index] != _items[kept - 1])
                _items[kept++] = _items[index];
        }

        Count = kept;
    }

    private void Grow(int extra) => Array.Resize(ref _items, Math.Max(Math.Max(8, Count + extra), _items.Length * 2));
}
