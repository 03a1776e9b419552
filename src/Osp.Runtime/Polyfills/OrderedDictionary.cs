namespace System.Collections.Generic;

/// <summary>A dictionary that keeps the order of insertion, and from which nothing is removed.</summary>
internal sealed class OrderedDictionary<TKey, TValue> : IEnumerable<KeyValuePair<TKey, TValue>>
    where TKey : notnull
{
    private readonly Dictionary<TKey, int> _places = [];
    private readonly List<KeyValuePair<TKey, TValue>> _entries = [];

    public int Count => _entries.Count;

    public IEnumerable<TKey> Keys => _entries.Select(entry => entry.Key);

    public TValue this[TKey key]
    {
        get => _entries[_places[key]].Value;
        set
        {
            if (!TryAdd(key, value))
                SetAt(_places[key], value);
        }
    }

    public bool TryAdd(TKey key, TValue value)
    {
        if (!_places.TryAdd(key, Count))
            return false;
        _entries.Add(new(key, value));
        return true;
    }

    public bool TryGetValue(TKey key, out TValue value)
    {
        bool isKnown = _places.TryGetValue(key, out int place);
        value = isKnown ? _entries[place].Value : default!;
        return isKnown;
    }

    public TValue GetValueOrDefault(TKey key) => TryGetValue(key, out TValue value) ? value : default!;

    public void SetAt(int index, TValue value) => _entries[index] = new(_entries[index].Key, value);

    public Enumerator GetEnumerator() => new(_entries.GetEnumerator());

    IEnumerator<KeyValuePair<TKey, TValue>> IEnumerable<KeyValuePair<TKey, TValue>>.GetEnumerator() => _entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => _entries.GetEnumerator();

    public struct Enumerator(List<KeyValuePair<TKey, TValue>>.Enumerator entries)
    {
        private List<KeyValuePair<TKey, TValue>>.Enumerator _entries = entries;

        public KeyValuePair<TKey, TValue> Current => _entries.Current;

        public bool MoveNext() => _entries.MoveNext();
    }
}
