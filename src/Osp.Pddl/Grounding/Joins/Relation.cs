using Osp.Pddl.Collections;

namespace Osp.Pddl.Grounding.Joins;

/// <summary>A growing set of tuples of objects, with the indexes that joins have asked for.</summary>
internal sealed class Relation
{
    private ColumnIndex? _indexes;

    public TupleSet Tuples { get; } = new();

    /// <summary>The index on the columns whose bits are set.</summary>
    public ColumnIndex IndexOn(ulong columns)
    {
        for (ColumnIndex? index = _indexes; index is not null; index = index.Sibling)
        {
            if (index.Columns == columns)
                return index;
        }

        return _indexes = new ColumnIndex(Tuples, columns, _indexes);
    }
}

/// <summary>Chains the tuples that agree on some columns, newest first, so that the tuples since a given one are a prefix.</summary>
internal sealed class ColumnIndex(TupleSet tuples, ulong columns, ColumnIndex? sibling)
{
    /// <summary>Later columns are matched but not indexed.</summary>
    public const int MaxColumns = 64;

    private readonly TupleSet _keys = new();
    private readonly IntList _key = new();
    private readonly IntList _newest = new();
    private readonly IntList _counts = new();
    private readonly IntList _older = new();

    public ulong Columns { get; } = columns;

    public ColumnIndex? Sibling { get; } = sibling;

    /// <summary>The number of tuples with a key, and the newest of them.</summary>
    public int Find(ReadOnlySpan<int> key, Meter meter, out int newest)
    {
        while (_older.Count < tuples.Count)
        {
            meter.Step();
            Enter(_older.Count);
        }

        int bucket = _keys.Find(key);
        newest = bucket < 0 ? -1 : _newest[bucket];
        return bucket < 0 ? 0 : _counts[bucket];
    }

    /// <summary>The tuple before this one with the same key, or -1.</summary>
    public int Older(int tuple) => _older[tuple];

    private void Enter(int id)
    {
        ReadOnlySpan<int> tuple = tuples[id];
        _key.Clear();
        for (int column = 0; column < Math.Min(tuple.Length, MaxColumns); column++)
        {
            if ((Columns >> column & 1) != 0)
                _key.Add(tuple[column]);
        }

        int bucket = _keys.Intern(_key.AsSpan());
        if (bucket == _newest.Count)
        {
            _newest.Add(-1);
            _counts.Add(0);
        }

        _older.Add(_newest[bucket]);
        _newest[bucket] = id;
        _counts[bucket]++;
    }
}
