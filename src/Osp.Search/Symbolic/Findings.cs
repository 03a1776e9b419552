namespace Osp.Search.Symbolic;

/// <summary>What the search is told and what it has found. The caller reads and writes it only between slices.</summary>
internal sealed class Findings
{
    /// <summary>The utility to beat: the most of the search's own and of all that it was told.</summary>
    public long Incumbent { get; set; } = long.MinValue;

    public ImmutableArray<int> Plan { get; set; }

    public long Utility { get; set; } = long.MinValue;

    public long Cost { get; set; }
}
