namespace Osp.Pddl.Checking;

/// <summary>One name space: things in the order of their declaration, found by name.</summary>
internal sealed class SymbolTable<T>
{
    private readonly Dictionary<string, int> _indices = [];
    private readonly List<T> _items = [];

    public SymbolTable()
    {
    }

    public SymbolTable(ImmutableArray<T> items, Func<T, string> nameOf)
    {
        foreach (T item in items)
            Add(nameOf(item), item);
    }

    public int Count => _items.Count;

    public IEnumerable<string> Names => _indices.Keys;

    public T this[int index]
    {
        get => _items[index];
        set => _items[index] = value;
    }

    public bool TryFind(string name, out int index) => _indices.TryGetValue(name, out index);

    public int Add(string name, T item)
    {
        _indices[name] = _items.Count;
        _items.Add(item);
        return _items.Count - 1;
    }

    public ImmutableArray<T> ToImmutable() => ImmutableArray.CreateRange(_items);
}
