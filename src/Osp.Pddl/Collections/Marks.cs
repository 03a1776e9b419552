namespace Osp.Pddl.Collections;

/// <summary>A set of small integers that empties in constant time.</summary>
internal sealed class Marks(int capacity)
{
    private readonly int[] _stamps = new int[capacity];
    private int _stamp = 1;

    public bool this[int item] => _stamps[item] == _stamp;

    /// <summary>Whether the item is new.</summary>
    public bool Add(int item)
    {
        bool isNew = _stamps[item] != _stamp;
        _stamps[item] = _stamp;
        return isNew;
    }

    public void Remove(int item) => _stamps[item] = 0;

    public void Clear() => _stamp++;
}
