namespace Osp.Search.Routing;

/// <summary>Dijkstra's algorithm on a mover's arcs, one place at a time. The source's own entry is that of the shortest round trip.</summary>
internal sealed class RoadPaths
{
    /// <summary>Added to each arc, so that of two equal paths the one with fewer moves wins whatever the rounding.</summary>
    private const double PerMove = 1e-12;

    private readonly MoverGraph _mover;
    private readonly (int To, int Arc, double Effort)[] _arcs;
    private readonly int[] _first;
    private readonly int[] _end;
    private readonly double[] _efforts;
    private readonly int[] _lastArcs;
    private readonly List<int> _open = [];
    private int _source;

    public RoadPaths(MoverGraph mover)
    {
        (_mover, _arcs, _first, _efforts, _lastArcs) = (mover, new (int, int, double)[mover.Arcs.Count], new int[mover.Places + 1], new double[mover.Places], new int[mover.Places]);
        foreach (RoadArc arc in mover.Arcs)
            _first[arc.From + 1]++;
        for (int place = 0; place < mover.Places; place++)
            _first[place + 1] += _first[place];
        _end = [.. _first];
    }

    public void Add(int arc, double effort) => _arcs[_end[_mover.Arcs[arc].From]++] = (_mover.Arcs[arc].To, arc, effort + PerMove);

    public double Effort(int place) => _efforts[place];

    public int LastArc(int place) => _lastArcs[place];

    /// <summary>Starts from a place; from -1 nothing is reached.</summary>
    public void Begin(int source)
    {
        _source = source;
        _efforts.AsSpan().Fill(RoadMap.NoPath);
        if (source >= 0)
            Relax(source, 0);
    }

    /// <remarks>The open places are scanned and not kept in a heap: among dense roads that costs no more than the arcs, and among sparse ones few are open.</remarks>
    public bool TrySettle(RoutingMeter meter, out int place)
    {
        place = -1;
        if (_open.Count == 0)
            return false;
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int index = 0; index < _open.Count; index++)
        {
            if (_efforts[_open[index]] < least)
                (nearest, least) = (index, _efforts[_open[index]]);
        }

        (place, _open[nearest]) = (_open[nearest], _open[^1]);
        _open.RemoveAt(_open.Count - 1);
        meter.Ticks += 10 + _open.Count + _end[place] - _first[place];
        if (!_mover.Arcs[_lastArcs[place]].EndsPath)
            Relax(place, least);
        return true;
    }

    private void Relax(int place, double effort)
    {
        foreach ((int to, int arc, double step) in _arcs.AsSpan(_first[place].._end[place]))
        {
            if (effort + step >= _efforts[to])
                continue;
            if (_efforts[to] == RoadMap.NoPath && to != _source)
                _open.Add(to);
            (_efforts[to], _lastArcs[to]) = (effort + step, arc);
        }
    }
}
