using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>Dijkstra's algorithm on sets of states, in one direction.</summary>
/// <remarks>
/// An image is taken only when the layer that it leads to is due, so none is wasted beyond the point where two sweeps meet.
/// Each step changes the sweep only after its last operation, so one that was given up can be repeated.
/// </remarks>
/// <param name="forest">Where the sets are.</param>
/// <param name="transitions">The operators.</param>
/// <param name="direction">Which way they are applied.</param>
/// <param name="start">Makes the states at cost 0, in the first step.</param>
/// <param name="bound">The highest cost of interest.</param>
/// <param name="prune">Drops useless states from a set that is reached at a cost.</param>
internal sealed class Sweep(Forest forest, Transitions transitions, Direction direction, Func<int> start, long bound, Func<int, long, int> prune)
{
    // Each layer waits here with the cheapest group that it has yet to go through, by the cost that this leads to.
    private readonly PriorityQueue<(Layer Layer, int Group), long> _images = new();
    private readonly List<Layer> _layers = [];
    private int _gathered;
    private long _cost;

    public IReadOnlyList<Layer> Layers => _layers;

    /// <summary>Whether no layer is left within the bound.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>The cost up to which all layers are complete; -1 at first.</summary>
    public long Settled => IsExhausted ? bound : _cost - 1;

    /// <summary>The steps taken, which without pruning mean the same in every variable order.</summary>
    public long Position { get; private set; }

    /// <summary>The states of all layers so far.</summary>
    public int Closed => _layers.Count == 0 ? Forest.Empty : _layers[^1].Closed;

    /// <summary>The states reached at a cost or less, which must be <see cref="Settled"/>.</summary>
    public int Within(long cost) => LastUpTo(cost)?.Closed ?? Forest.Empty;

    public Layer? At(long cost) => LastUpTo(cost) is { } layer && layer.Cost == cost ? layer : null;

    /// <summary>Takes one image, or completes a layer and shows it, unless it is empty, to <paramref name="inspect"/>.</summary>
    public void Step(Action<Layer> inspect)
    {
        if (Position == 0)
            _gathered = start();
        else if (_images.TryPeek(out (Layer Layer, int Group) due, out long cost) && cost == _cost)
            Gather(due.Layer, due.Group);
        else
            Complete(inspect);
        Position++;
    }

    /// <summary>A sweep that goes on from here with a lower bound and other pruning. Its sets are not relocated with this one's.</summary>
    public Sweep Fork(long lowerBound, Func<int, long, int> otherPrune)
    {
        var fork = new Sweep(forest, transitions, direction, start, lowerBound, otherPrune) { _gathered = _gathered, _cost = _cost, Position = Position, IsExhausted = IsExhausted || _cost > lowerBound };
        fork._layers.AddRange(_layers);
        foreach (((Layer layer, int group), _) in _images.UnorderedItems)
            fork.Schedule(new Layer(layer.Cost, layer.States, layer.Source), group);
        return fork;
    }

    public void Relocate(Relocate relocate)
    {
        _gathered = relocate(_gathered);
        foreach (Layer layer in _layers)
            (layer.States, layer.Seeds, layer.Closed, layer.Source) = (relocate(layer.States), relocate(layer.Seeds), relocate(layer.Closed), relocate(layer.Source));
    }

    private void Gather(Layer layer, int group)
    {
        if (direction == Direction.Forward)
            layer.Source = prune(layer.Source, layer.Cost);
        _gathered = forest.Union(_gathered, forest.Image(layer.Source, transitions.Relation(group, direction)));
        _images.Dequeue();
        Schedule(layer, group + 1);
    }

    private void Complete(Action<Layer> inspect)
    {
        // Forward pruning leaves little, so it comes first; the backward filter is dear, so it sees only new states.
        int seeds = direction == Direction.Forward ? forest.Subtract(prune(_gathered, _cost), Closed) : prune(forest.Subtract(_gathered, Closed), _cost);
        int states = forest.Closure(seeds, transitions.Relation(0, direction));
        if (states != seeds)
            states = forest.Subtract(prune(states, _cost), Closed);
        if (states != Forest.Empty)
        {
            var layer = new Layer(_cost, states, forest.Union(Closed, states)) { Seeds = seeds };
            inspect(layer);
            _layers.Add(layer);
            Schedule(layer, 1);
        }

        _gathered = Forest.Empty;
        IsExhausted = !_images.TryPeek(out _, out _cost);
    }

    private void Schedule(Layer layer, int group)
    {
        if (layer.Source != Forest.Empty && group < transitions.Costs.Length && transitions.Costs[group] <= bound - layer.Cost)
            _images.Enqueue((layer, group), layer.Cost + transitions.Costs[group]);
    }

    private Layer? LastUpTo(long cost)
    {
        int low = 0, high = _layers.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _layers[middle].Cost <= cost ? (middle + 1, high) : (low, middle);
        }

        return low == 0 ? null : _layers[low - 1];
    }
}
