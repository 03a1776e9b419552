namespace Osp.Pddl.Collections;

/// <summary>Numbers sequences of integers in the order of their first appearance, with no object for each.</summary>
internal sealed class TupleSet
{
    private readonly IntList _items = new();
    private Entry[] _entries = [];

    // Open addressing, at most half full; a slot holds an id plus one.
    private int[] _slots = [];

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int id] => _items.Slice(_entries[id].Start, _entries[id].Length);

    /// <summary>One step of a hash whose high half is the well mixed one.</summary>
    public static ulong Mix(ulong hash, int item) => unchecked(((hash ^ (hash >> 29)) + (uint)item) * 0x9E3779B97F4A7C15);

    /// <summary>The id of a tuple, or -1.</summary>
    public int Find(ReadOnlySpan<int> tuple) => Count == 0 ? -1 : _slots[Probe(tuple, Hash(tuple))] - 1;

    /// <summary>Whether the tuple is new.</summary>
    public bool Add(ReadOnlySpan<int> tuple) => Count == Intern(tuple);

    /// <summary>The id of a tuple, which is the former <see cref="Count"/> when it is new.</summary>
    public int Intern(ReadOnlySpan<int> tuple)
    {
        if (Count == _entries.Length)
            Grow();
        int hash = Hash(tuple);
        ref int slot = ref _slots[Probe(tuple, hash)];
        if (slot == 0)
        {
            _entries[Count] = new Entry { Hash = hash, Start = _items.Count, Length = tuple.Length };
            _items.AddRange(tuple);
            slot = ++Count;
        }

        return slot - 1;
    }

    private static int Hash(ReadOnlySpan<int> tuple)
    {
        ulong hash = 1;
        foreach (int item in tuple)
            hash = Mix(hash, item);
        return unchecked((int)(hash >> 32));
    }

    private int Probe(ReadOnlySpan<int> tuple, int hash)
    {
        int mask = _slots.Length - 1;
        int slot = hash & mask;
        while (_slots[slot] is var id and not 0 && (_entries[id - 1].Hash != hash || !tuple.SequenceEqual(this[id - 1])))
            slot = (slot + 1) & mask;
        return slot;
    }

    private void Grow()
    {
        Array.Resize(ref _entries, Math.Max(4, Count * (Count < 1024 ? 4 : 2)));
        _slots = new int[_entries.Length * 2];
        int mask = _slots.Length - 1;
        for (int id = 0; id < Count; id++)
        {
            int slot = _entries[id].Hash & mask;
            while (_slots[slot] != 0)
                slot = (slot + 1) & mask;
            _slots[slot] = id + 1;
        }
    }

    private struct Entry
    {
        public int Hash;
        public int Start;
        public int Length;
    }
}
