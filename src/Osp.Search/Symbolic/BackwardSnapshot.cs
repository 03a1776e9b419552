using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The states of a backward cost of at most <paramref name="Cost"/>, as a set in the <see cref="MddArchive"/>.</summary>
internal readonly record struct BackwardLayer(long Cost, int Set);

/// <summary>The layers of a backward search at one moment. It never changes, so another thread may read it.</summary>
/// <remarks>
/// A reachable state that has a budget of at most <paramref name="Settled"/> left, and is not <see cref="Within"/> that budget,
/// leads to no plan better than the incumbent. That stays true as the incumbent rises.
/// </remarks>
/// <param name="GoalKey">The <see cref="CostLimits.GoalKey"/> of the incumbent for which the search started.</param>
/// <param name="Settled">The cost up to which the layers are complete.</param>
/// <param name="Layers">By rising cost. Later snapshots may share the array, and write only past <paramref name="Count"/>.</param>
/// <param name="Count">The layers in use.</param>
internal sealed record BackwardSnapshot(long GoalKey, long Settled, BackwardLayer[] Layers, int Count)
{
    /// <summary>The archived set of the states whose backward cost is within a budget.</summary>
    public int Within(long budget) =>
        CostOrdered.LastUpTo<BackwardLayer>(Layers.AsSpan(0, Count), budget, static layer => layer.Cost) is var index and >= 0 ? Layers[index].Set : MddManager.Empty;

    public BackwardSnapshot With(BackwardLayer layer)
    {
        BackwardLayer[] layers = Layers;
        if (Count == layers.Length)
            Array.Resize(ref layers, (2 * Count) + 4);
        layers[Count] = layer;
        return this with { Layers = layers, Count = Count + 1 };
    }
}
