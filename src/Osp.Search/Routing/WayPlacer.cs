namespace Osp.Search.Routing;

/// <summary>Finds where a way's stops fit into a tour for the least effort. A <em>gap</em> is named by the position before it.</summary>
internal sealed class WayPlacer(RoutingModel model, RouteTour tour, Random random, RoutingMeter meter)
{
    /// <summary>One better placement in so many is overlooked, which varies the tours (the blinks of Christiaens and Vanden Berghe's string removal).</summary>
    private const int BlinkOdds = 64;

    /// <summary>The placements of a long chain are too many to try, so the search for one ends after this much work for each position.</summary>
    private const int TicksPerPosition = 400;

    private readonly int _width = model.Start.Length;
    private readonly long[] _states = new long[(ChainFinder.MostErrands + 1) * model.Start.Length];
    private readonly RouteStop[] _stops = new RouteStop[ChainFinder.MostErrands];
    private readonly int[] _gaps = new int[ChainFinder.MostErrands];
    private readonly int[] _bestGaps = new int[ChainFinder.MostErrands];
    private int _count;
    private int _end;
    private long _mostTicks;
    private double _least;

    /// <summary>The effort that the way adds at its best placement, or infinity if there is none.</summary>
    public double Place(JobWay way)
    {
        double effort = 0;
        _count = 0;
        meter.Ticks += 10;
        foreach (RouteStop stop in way.Stops)
        {
            if (!tour.Has(stop))
                effort += (_stops[_count++] = stop).Effort;
        }

        if (_count == 0)
            return 0;
        RouteStop first = _stops[0];
        (int start, _end, _least, _mostTicks) = (tour.First(first.Mover), tour.First(first.Mover + 1) - 1, tour.Room, meter.Ticks + (TicksPerPosition * (tour.Count + 10)));
        for (int gap = NextGap(first, start, effort); gap < _end; gap = NextGap(first, gap + 1, effort))
            Try(0, gap, tour.Exits[gap], tour.StateAfter(gap), effort + Detour(first, gap));
        meter.Ticks += _end - start;
        return _least < tour.Room ? _least : double.PositiveInfinity;
    }

    /// <summary>The utility that the last placement costs.</summary>
    public double Loss()
    {
        double loss = 0;
        for (int index = 0; index < _count; index++)
        {
            (RouteStop stop, int gap) = (_stops[index], _bestGaps[index]);
            (int from, int to) = (index > 0 && _bestGaps[index - 1] == gap ? _stops[index - 1].Exit : tour.Exits[gap], tour.Entries[gap + 1]);
            loss += stop.Loss + stop.Roads.Loss(from, stop.Entry) + stop.Roads.Loss(stop.Exit, to) - stop.Roads.Loss(from, to);
        }

        return loss;
    }

    /// <summary>Carries the last placement out, and returns the position of its first stop or -1. The caller refreshes the tour.</summary>
    public int Insert(JobWay way)
    {
        for (int index = _count - 1; index >= 0; index--)
            tour.Insert(_bestGaps[index] + 1, _stops[index]);
        tour.Take(way);
        return _count == 0 ? -1 : _bestGaps[0] + 1;
    }

    public double Detour(RouteStop stop, int gap) => stop.Roads.EffortTo(stop.Entry, tour.Exits[gap]) + stop.Roads.Effort(stop.Exit, tour.Entries[gap + 1]) - tour.Legs[gap];

    /// <summary>The next gap in which a stop could beat the best placement. Most of the search's time is spent here.</summary>
    private int NextGap(RouteStop stop, int gap, double effort)
    {
        if (meter.Ticks > _mostTicks)
            return _end;
        ReadOnlySpan<double> to = stop.Roads.ColumnOf(stop.Entry), from = stop.Roads.RowOf(stop.Exit), legs = tour.Legs.AsSpan(0, _end);
        (int[] exits, int[] entries, double limit) = (tour.Exits, tour.Entries, _least - effort);
        while (gap < legs.Length && to[exits[gap]] + from[entries[gap + 1]] - legs[gap] >= limit)
            gap++;
        return gap;
    }

    /// <summary>Puts one stop into a gap, and goes on with those after it.</summary>
    private void Try(int index, int gap, int from, ReadOnlySpan<long> before, double effort)
    {
        Span<long> state = _states.AsSpan(index * _width, _width);
        before.CopyTo(state);
        meter.Ticks += 12 + _width;
        RouteStop stop = _stops[index];
        if (stop.Visit(from, state) < 0)
            return;
        (_gaps[index], from) = (gap, stop.Exit);
        if (index + 1 == _count)
        {
            if (!RestFits(gap + 1, from, state) || random.Next(BlinkOdds) == 0)
                return;
            _least = effort;
            Array.Copy(_gaps, _bestGaps, _count);
            return;
        }

        (RouteStop next, int ahead) = (_stops[index + 1], tour.Entries[gap + 1]);
        double atOnce = effort + next.Roads.Effort(from, next.Entry) + next.Roads.Effort(next.Exit, ahead) - next.Roads.Effort(from, ahead);
        if (atOnce < _least)
            Try(index + 1, gap, from, state, atOnce);
        if (next.Entry == from)
            return;
        meter.Ticks += _end - gap;
        for (int later = NextGap(next, gap + 1, effort); later < _end; later = NextGap(next, later + 1, effort))
        {
            for (; gap < later; from = tour.Exits[gap])
            {
                meter.Ticks += 5;
                if (tour[++gap].Visit(from, state) < 0)
                    return;
            }

            Try(index + 1, later, from, state, effort + Detour(next, later));
        }
    }

    private bool RestFits(int position, int from, Span<long> state)
    {
        Span<long> levels = _states.AsSpan(ChainFinder.MostErrands * _width, model.Supplies.Count);
        state[..levels.Length].CopyTo(levels);
        tour[position].Roads.Add(from, tour.Entries[position], levels, -1);
        ReadOnlySpan<long> needs = tour.NeedsAt(position);
        for (int supply = 0; supply < levels.Length; supply++)
        {
            if (levels[supply] < needs[supply])
                return false;
        }

        // Once the contested variables are as they were at some position, the rest runs as it did.
        for (bool differs = model.Contested.Length > 0; differs && position < tour.Count; from = tour.Exits[position++])
        {
            meter.Ticks += 6 + _width;
            if (tour[position].Visit(from, state) < 0)
                return false;
            differs = false;
            for (int word = levels.Length; word < _width; word++)
                differs |= ((state[word] ^ tour.StateAfter(position)[word]) & model.Contested[word]) != 0;
        }

        return true;
    }
}
