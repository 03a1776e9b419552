namespace Osp.Pddl.Collections;

/// <summary>The values filed under each of a range of keys, in the order given, in one array.</summary>
internal sealed class Multimap
{
    private readonly int[] _starts;
    private readonly int[] _values;

    /// <param name="keyCount">One more than the largest key.</param>
    /// <param name="pairs">A key, then its value, and so on.</param>
    public Multimap(int keyCount, IntList pairs)
    {
        ReadOnlySpan<int> items = pairs.AsSpan();
        _starts = new int[keyCount + 2];
        _values = new int[items.Length / 2];
        for (int index = 0; index < items.Length; index += 2)
            _starts[items[index] + 2]++;
        for (int key = 2; key < _starts.Length; key++)
            _starts[key] += _starts[key - 1];
        for (int index = 0; index < items.Length; index += 2)
            _values[_starts[items[index] + 1]++] = items[index + 1];
    }

    public ReadOnlySpan<int> this[int key] => new(_values, _starts[key], _starts[key + 1] - _starts[key]);
}
