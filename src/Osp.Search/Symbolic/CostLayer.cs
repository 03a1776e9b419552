namespace Osp.Search.Symbolic;

/// <summary>The states that one direction of the search reaches at one cost and no less.</summary>
internal sealed class CostLayer(long cost, int states, int closed)
{
    public long Cost { get; } = cost;

    public int States { get; set; } = states;

    /// <summary>The states before free operators were applied.</summary>
    public int Seeds { get; set; }

    /// <summary>The states of this layer and all before it.</summary>
    public int Closed { get; set; } = closed;

    /// <summary>The set from which later layers are made: <see cref="Closed"/>, less what is pruned.</summary>
    /// <remarks>The layer alone would do, but it has a larger diagram and shares less with the layer before.</remarks>
    public int Source { get; set; } = closed;
}
