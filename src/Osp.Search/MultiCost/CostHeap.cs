namespace Osp.Search.MultiCost;

/// <summary>A binary heap for Dijkstra's algorithm. An item is in it at most once, so it never grows.</summary>
/// <remarks>No offer may be below the cost last taken. Offers at that very cost, which free operators make common, bypass the heap.</remarks>
internal sealed class CostHeap(int items)
{
    private readonly (long Cost, int Item)[] _entries = new (long, int)[items + 1];

    // Slots count from 1, so 0 means absent.
    private readonly int[] _slots = new int[items];
    private readonly int[] _ready = new int[items];
    private int _count;
    private int _readyCount;
    private long _level;

    /// <summary>Adds an item, or lowers its cost.</summary>
    public void Offer(int item, long cost)
    {
        (long Cost, int Item)[] entries = _entries;
        int[] slots = _slots;
        int slot = slots[item];
        if (slot == 0 && cost == _level)
        {
            _ready[_readyCount++] = item;
            return;
        }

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
        if (_readyCount == 0)
            return TryTakeFromHeap(out item);
        item = _ready[--_readyCount];
        return true;
    }

    public void Clear()
    {
        for ((_readyCount, _level) = (0, 0); _count > 0; _count--)
            _slots[_entries[_count].Item] = 0;
    }

    private bool TryTakeFromHeap(out int item)
    {
        (long Cost, int Item)[] entries = _entries;
        int[] slots = _slots;
        if (_count == 0)
        {
            (_level, item) = (0, -1);
            return false;
        }

        (_level, item) = entries[1];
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
}
