using System.Diagnostics.CodeAnalysis;

namespace System.Collections.Generic;

/// <summary>A binary heap, least priority first.</summary>
internal sealed class PriorityQueue<TElement, TPriority>
    where TPriority : IComparable<TPriority>
{
    private readonly List<(TElement Element, TPriority Priority)> _heap = [];

    public int Count => _heap.Count;

    public IReadOnlyList<(TElement Element, TPriority Priority)> UnorderedItems => _heap;

    public void Enqueue(TElement element, TPriority priority)
    {
        int hole = _heap.Count;
        _heap.Add(default);
        for (; hole > 0 && priority.CompareTo(_heap[(hole - 1) / 2].Priority) < 0; hole = (hole - 1) / 2)
            _heap[hole] = _heap[(hole - 1) / 2];
        _heap[hole] = (element, priority);
    }

    public bool TryPeek([MaybeNullWhen(false)] out TElement element, [MaybeNullWhen(false)] out TPriority priority)
    {
        (element, priority) = _heap.Count > 0 ? _heap[0] : default;
        return _heap.Count > 0;
    }

    public bool TryDequeue([MaybeNullWhen(false)] out TElement element, [MaybeNullWhen(false)] out TPriority priority)
    {
        if (!TryPeek(out element, out priority))
            return false;
        Dequeue();
        return true;
    }

    public TElement Dequeue()
    {
        TElement first = _heap[0].Element;
        int last = _heap.Count - 1, hole = 0;
        for (int child = 1; child < last; hole = child, child = (2 * child) + 1)
        {
            if (child + 1 < last && _heap[child + 1].Priority.CompareTo(_heap[child].Priority) < 0)
                child++;
            if (_heap[last].Priority.CompareTo(_heap[child].Priority) <= 0)
                break;
            _heap[hole] = _heap[child];
        }

        _heap[hole] = _heap[last];
        _heap.RemoveAt(last);
        return first;
    }
}
