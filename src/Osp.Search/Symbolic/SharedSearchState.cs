namespace Osp.Search.Symbolic;

/// <summary>The incumbent and the best plan, which both directions and all variable orders share. The caller reads and writes it only between slices.</summary>
internal sealed class SharedSearchState
{
    /// <summary>The value to beat: the most of the search's own and of all that it was told. The backward search reads it at any time.</summary>
    public long Incumbent
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    } = long.MinValue;

    /// <summary>The frontiers of the variable order in use.</summary>
    public SharedFrontiers? Frontiers
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    public ImmutableArray<int> Plan { get; set; }

    public long Utility { get; set; } = long.MinValue;

    public long Cost { get; set; }

    public long BackwardPrunings { get; set; }

    public long MutexPrunings { get; set; }
}
