using System.Runtime.InteropServices;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>States that enter a search at a cost. Their set is made when that cost is due.</summary>
internal readonly record struct StartSet(long Cost, Func<int> Create);

/// <summary>Dijkstra's algorithm on sets of states, in one direction.</summary>
/// <remarks>
/// An image is taken only when the layer that it leads to is due, so none is wasted beyond the point where the two directions meet.
/// Each step changes the search only after its last operation, so one that was given up can be repeated.
/// </remarks>
/// <param name="mdds">Where the sets are.</param>
/// <param name="transitions">The operators.</param>
/// <param name="direction">Which way they are applied.</param>
/// <param name="starts">Where the search starts, by rising cost.</param>
/// <param name="bound">The highest cost of interest, which may fall at any time and never rises.</param>
/// <param name="prune">Drops useless states from a set that is reached at a cost.</param>
internal sealed class SymbolicDijkstra(MddManager mdds, TransitionRelations transitions, SearchDirection direction, StartSet[] starts, Func<long> bound, Func<int, long, int> prune)
{
    // The open list: each layer with the cheapest group of operators not yet applied to it, by the cost of the successors.
    private readonly PriorityQueue<(CostLayer Layer, int Group), long> _images = new();
    private readonly List<CostLayer> _layers = [];
    private int _gathered;
    private long _cost;
    private int _nextStart;
    private bool _isOpenListEmpty;

    public IReadOnlyList<CostLayer> Layers => _layers;

    /// <summary>Whether no layer is left within the bound.</summary>
    public bool IsExhausted => _isOpenListEmpty || _cost > bound();

    /// <summary>The cost up to which all layers are complete; -1 at first.</summary>
    public long Settled => _isOpenListEmpty ? bound() : Math.Min(_cost - 1, bound());

    /// <summary>The steps taken, which without pruning mean the same in every variable order.</summary>
    public long Position { get; private set; }

    /// <summary>The states of all layers so far.</summary>
    public int Closed => _layers.Count == 0 ? MddManager.Empty : _layers[^1].Closed;

    /// <summary>The states reached at a cost or less, which must be <see cref="Settled"/>.</summary>
    public int Within(long cost) => LastUpTo(cost)?.Closed ?? MddManager.Empty;

    public CostLayer? At(long cost) => LastUpTo(cost) is { } layer && layer.Cost == cost ? layer : null;

    /// <summary>Adds a start set, takes one image, or completes a layer and shows it, unless it is empty, to <paramref name="inspect"/>.</summary>
    public void Step(Action<CostLayer> inspect)
    {
        if (_nextStart < starts.Length && starts[_nextStart].Cost == _cost)
            (_gathered, _nextStart) = (mdds.Union(_gathered, starts[_nextStart].Create()), _nextStart + 1);
        else if (_images.TryPeek(out (CostLayer Layer, int Group) due, out long cost) && cost == _cost)
            Gather(due.Layer, due.Group);
        else
            Complete(inspect);
        Position++;
    }

    /// <summary>A copy that goes on from here with a lower bound and other pruning. Its sets are not relocated with this one's.</summary>
    public SymbolicDijkstra Fork(Func<long> lowerBound, Func<int, long, int> otherPrune)
    {
        var fork = new SymbolicDijkstra(mdds, transitions, direction, starts, lowerBound, otherPrune) { _gathered = _gathered, _cost = _cost, Position = Position, _nextStart = _nextStart, _isOpenListEmpty = _isOpenListEmpty };
        fork._layers.AddRange(_layers);
        foreach (((CostLayer layer, int group), _) in _images.UnorderedItems)
            fork.Schedule(new CostLayer(layer.Cost, layer.States, layer.Source), group);
        return fork;
    }

    public void Relocate(Relocate relocate)
    {
        _gathered = relocate(_gathered);
        foreach (CostLayer layer in _layers)
            (layer.States, layer.Seeds, layer.Closed, layer.Source) = (relocate(layer.States), relocate(layer.Seeds), relocate(layer.Closed), relocate(layer.Source));
    }

    private void Gather(CostLayer layer, int group)
    {
        if (direction == SearchDirection.Forward)
            layer.Source = prune(layer.Source, layer.Cost);
        _gathered = mdds.Union(_gathered, mdds.Image(layer.Source, transitions.Relation(group, direction)));
        _images.Dequeue();
        Schedule(layer, group + 1);
    }

    private void Complete(Action<CostLayer> inspect)
    {
        // Forward pruning leaves little, so it comes first; the backward filter is expensive, so it sees only new states.
        int seeds = direction == SearchDirection.Forward ? mdds.Subtract(prune(_gathered, _cost), Closed) : prune(mdds.Subtract(_gathered, Closed), _cost);
        int states = mdds.Closure(seeds, transitions.Relation(0, direction));
        if (states != seeds)
            states = mdds.Subtract(prune(states, _cost), Closed);
        if (states != MddManager.Empty)
        {
            var layer = new CostLayer(_cost, states, mdds.Union(Closed, states)) { Seeds = seeds };
            inspect(layer);
            _layers.Add(layer);
            Schedule(layer, 1);
        }

        _gathered = MddManager.Empty;
        _isOpenListEmpty = !_images.TryPeek(out _, out _cost);
        if (_nextStart < starts.Length && (_isOpenListEmpty || starts[_nextStart].Cost < _cost))
            (_isOpenListEmpty, _cost) = (false, starts[_nextStart].Cost);
    }

    private void Schedule(CostLayer layer, int group)
    {
        if (layer.Source != MddManager.Empty && group < transitions.Costs.Length && transitions.Costs[group] <= bound() - layer.Cost)
            _images.Enqueue((layer, group), layer.Cost + transitions.Costs[group]);
    }

    private CostLayer? LastUpTo(long cost) =>
        CostOrdered.LastUpTo<CostLayer>(CollectionsMarshal.AsSpan(_layers), cost, static layer => layer.Cost) is var index and >= 0 ? _layers[index] : null;
}
