namespace Osp.Search.MultiCost;

/// <summary>A binary heap for Dijkstra's algorithm. An item is in it at most once, so it never grows.</summary>
internal sealed class CostHeap(int items)
{
    private readonly (long Cost, int Item)[] _entries = new (long, int)[items + 1];

    // Slots count from 1, so 0 means absent.
    private readonly int[] _slots = new int[items];
    private int _count;

    /// <summary>Adds an item, or lowers its cost.</summary>
    public void Offer(int item, long cost)
    {
        (long Cost, int Item)[] entries = _entries;
        int[] slots = _slots;
        int slot = slots[item];
        if (slot == 0)
            slot = ++_count;
        for (; slot > 1 && entries[slot >> 1].Cost > cost; slot >>= 1)
        {
            entries[slot] = entries[slot >> 1];
            slots[entries[slot].Item] = slot;
        }

        entries[slot] = (cost, item);
        slots[item] = slot;
    }

    public bool TryTake(out int item)
    {
        (long Cost, int Item)[] entries = _entries;
        int[] slots = _slots;
        if (_count == 0)
        {
            item = -1;
            return false;
        }

        item = entries[1].Item;
        (long Cost, int Item) last = entries[_count--];
        int slot = 1;
        for (int child = 2, count = _count; child <= count; slot = child, child *= 2)
        {
            if (child < count && entries[child + 1].Cost < entries[child].Cost)
                child++;
            if (entries[child].Cost >= last.Cost)
                break;
            entries[slot] = entries[child];
            slots[entries[slot].Item] = slot;
        }

        entries[slot] = last;
        slots[last.Item] = slot;
        slots[item] = 0;
        return true;
    }

    public void Clear()
    {
        for (; _count > 0; _count--)
            _slots[_entries[_count].Item] = 0;
    }
}
