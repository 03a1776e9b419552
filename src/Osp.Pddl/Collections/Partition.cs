namespace Osp.Pddl.Collections;

/// <summary>Union-find. A class is known by its least member.</summary>
internal sealed class Partition
{
    private readonly int[] _parents;

    public Partition(int count)
    {
        _parents = new int[count];
        for (int item = 0; item < count; item++)
            _parents[item] = item;
    }

    public int Find(int item)
    {
        while (_parents[item] != item)
            item = _parents[item] = _parents[_parents[item]];
        return item;
    }

    public void Join(int first, int second)
    {
        first = Find(first);
        second = Find(second);
        _parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    /// <summary>The members of each class, under its least one.</summary>
    public Multimap Classes()
    {
        IntList pairs = new();
        for (int item = 0; item < _parents.Length; item++)
            pairs.Add(Find(item), item);
        return new Multimap(_parents.Length, pairs);
    }
}
