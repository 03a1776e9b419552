using System.Runtime.CompilerServices;
using Osp.Model.Numeric;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>A mover's paths of least effort between its <em>points</em>, the places at which something is done. Dijkstra's algorithm finds them once.</summary>
internal sealed class RoadMap(MoverGraph mover, RouteSupplies supplies, MemoryAccount memory) : IDisposable
{
    /// <summary>The point of a route's open end, which is at no distance from any other.</summary>
    public const int Anywhere = 0;

    /// <summary>The effort between points with no path. It is finite so that differences of sums stay exact enough.</summary>
    public const double NoPath = 1e4;

    /// <summary>The tables grow with the square of the points.</summary>
    public const int MostPoints = 4096;

    private readonly List<int> _places = [-1];
    private readonly int[] _pointOf = new int[mover.Places];
    private NativeArray<double> _from = new(memory);
    private NativeArray<double> _to = new(memory);
    private NativeArray<long> _amounts = new(memory);

    /// <summary>For each point and place, the last arc of the path between them. For a point's own place, that of the shortest round trip.</summary>
    private NativeArray<int> _lastArcs = new(memory);
    private int[] _used = [];
    private long[] _floors = [];
    private int _return;

    public MoverGraph Graph => mover;

    public int Points { get; private set; } = 1;

    /// <summary>The point of a place. Coming to the start is a point of its own, since being there from the outset does not count.</summary>
    public int PointOf(int place, bool isArrival = false)
    {
        ref int point = ref isArrival && place == mover.Start ? ref _return : ref _pointOf[place];
        if (point == 0)
        {
            point = Points++;
            _places.Add(place);
        }

        return point;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Effort(int from, int to) => _from[(from * Points) + to];

    /// <summary>The same from a transposed table, for loops in which the destination is fixed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EffortTo(int to, int from) => _to[(to * Points) + from];

    /// <summary>The efforts from a point.</summary>
    public unsafe ReadOnlySpan<double> RowOf(int from) => new(_from.Pointer + (from * Points), Points);

    /// <summary>The efforts to a point.</summary>
    public unsafe ReadOnlySpan<double> ColumnOf(int to) => new(_to.Pointer + (to * Points), Points);

    /// <summary>Adds a path's amounts to the levels, so many times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, int to, Span<long> levels, int times)
    {
        long first = (((long)from * Points) + to) * _used.Length;
        for (int index = 0; index < _used.Length; index++)
            levels[_used[index]] += times * _amounts[first + index];
    }

    /// <summary>The utility that a path costs.</summary>
    public double Loss(int from, int to)
    {
        double loss = 0;
        for (int index = 0; index < _used.Length; index++)
            loss += supplies.Worths[_used[index]] * _amounts[((((long)from * Points) + to) * _used.Length) + index];
        return loss;
    }

    /// <summary>The least of a supply that the moves to a point insist on leaving.</summary>
    public long Floor(int point, int supply) =>
        point != Anywhere && _floors[(_places[point] * supplies.Count) + supply] is < RouteSupplies.Plenty and long floor ? floor : -RouteSupplies.Plenty;

    public void AppendPath(int from, int to, List<int> plan)
    {
        if (IsNoMove(from, to))
            return;
        (int first, int place) = (plan.Count, _places[to]);
        do
        {
            RoadArc arc = mover.Arcs[_lastArcs[((long)from * mover.Places) + place]];
            plan.Add(arc.Action);
            place = arc.From;
        }
        while (place != _places[from]);
        plan.Reverse(first, plan.Count - first);
    }

    /// <summary>Fills the tables, once all points are known.</summary>
    public IEnumerable<Pause> Build(TaskView view, RoutingMeter meter)
    {
        var paths = new RoadPaths(mover);
        bool[] isUsed = new bool[supplies.Count];
        _floors = new long[mover.Places * supplies.Count];
        _floors.AsSpan().Fill(RouteSupplies.Plenty);
        for (int arc = 0; arc < mover.Arcs.Count; arc++)
        {
            paths.Add(arc, Weigh(view, mover.Arcs[arc], isUsed));
            if (meter.Add(20))
                yield return Pause.Here;
        }

        _used = [.. Enumerable.Range(0, supplies.Count).Where(supply => isUsed[supply])];
        _from.Resize(Points * Points);
        _to.Resize(Points * Points);
        _amounts.Resize(1 + ((long)Points * Points * _used.Length));
        _lastArcs.Resize((long)Points * mover.Places);
        long[] sums = new long[mover.Places * _used.Length];
        for (int from = 0; from < Points; from++)
        {
            for (paths.Begin(_places[from]); paths.TrySettle(meter, out int place);)
            {
                Record(from, place, paths.LastArc(place), sums);
                if (meter.Add())
                    yield return Pause.Here;
            }

            if (from != Anywhere && paths.Effort(_places[from]) < NoPath)
                Record(from, _places[from], paths.LastArc(_places[from]), sums);
            FillRow(from, paths, sums);
            meter.Ticks += mover.Places + (4 * Points);
        }
    }

    public void Dispose()
    {
        _from.Free();
        _to.Free();
        _amounts.Free();
        _lastArcs.Free();
    }

    private bool IsNoMove(int from, int to) => from == Anywhere || to == Anywhere || from == to || (_places[from] == _places[to] && to != _return);

    private double Weigh(TaskView view, RoadArc arc, bool[] isUsed)
    {
        double effort = supplies.Prices[0] * view.Costs[arc.Action];
        isUsed[0] |= view.Costs[arc.Action] > 0;
        foreach (ResourceUse use in view.Labels.UsesOf(arc.Action))
        {
            ref long floor = ref _floors[(arc.To * supplies.Count) + use.Resource + 1];
            (floor, isUsed[use.Resource + 1]) = (Math.Min(floor, RouteSupplies.Cut(use.AtLeast) + use.Change), true);
            effort -= supplies.Prices[use.Resource + 1] * use.Change;
        }

        return effort;
    }

    private void Record(int from, int place, int lastArc, long[] sums)
    {
        RoadArc arc = mover.Arcs[_lastArcs[((long)from * mover.Places) + place] = lastArc];
        for (int index = 0; index < _used.Length; index++)
            sums[(place * _used.Length) + index] = supplies.Amount(arc.Action, _used[index]) + (arc.From == _places[from] ? 0 : sums[(arc.From * _used.Length) + index]);
    }

    private void FillRow(int from, RoadPaths paths, long[] sums)
    {
        for (int to = 0; to < Points; to++)
        {
            bool stays = IsNoMove(from, to);
            double effort = _from[(from * Points) + to] = _to[(to * Points) + from] = stays ? 0 : paths.Effort(_places[to]);
            for (int index = 0; index < _used.Length; index++)
                _amounts[((((long)from * Points) + to) * _used.Length) + index] = stays || effort >= NoPath ? 0 : sums[(_places[to] * _used.Length) + index];
        }
    }
}
