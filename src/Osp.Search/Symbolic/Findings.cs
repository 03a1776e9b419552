namespace Osp.Search.Symbolic;

/// <summary>What the search is told and what it has found. The caller reads and writes it only between slices.</summary>
internal sealed class Findings
{
    /// <summary>The utility to beat: the most of the search's own and of all that it was told. The backward search reads it at any time.</summary>
    public long Incumbent
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    } = long.MinValue;

    /// <summary>Where the backward search serves the forward search of the best variable order so far.</summary>
    public Meeting? Meeting
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    public ImmutableArray<int> Plan { get; set; }

    public long Utility { get; set; } = long.MinValue;

    public long Cost { get; set; }
}
