namespace Osp.Search.Routing;

/// <summary>
/// The movers' routes one after the other, as the plan will run them. For each position it knows the state on leaving and
/// the levels that the rest needs on arrival, so an insertion is checked without walking the tour.
/// </summary>
internal sealed class RouteTour(RoutingModel model, RoutingMeter meter)
{
    private readonly int _width = model.Start.Length;
    private readonly int _supplies = model.Supplies.Count;
    private readonly int[] _users = new int[model.Stops.Count];
    private readonly int[] _first = new int[model.Roads.Count + 1];
    private long[] _states = [];
    private long[] _needs = [];

    /// <summary>The stops' ids, in order. Whoever changes them calls <see cref="Refresh"/>.</summary>
    public List<int> Order { get; } = [];

    /// <summary>The state at the start, whose levels the search may raise or lower for a while.</summary>
    public long[] Start { get; } = [.. model.Start];

    /// <summary>How each job is done, if it is.</summary>
    public JobWay?[] Ways { get; } = new JobWay?[model.Jobs.Count];

    /// <summary>By id, the stops that have a new neighbour since the tour was last shortened.</summary>
    public bool[] IsTouched { get; } = new bool[model.Stops.Count];

    public int[] Entries { get; private set; } = [];

    public int[] Exits { get; private set; } = [];

    /// <summary>The effort from each position to the next.</summary>
    public double[] Legs { get; private set; } = [];

    public int Count => Order.Count;

    /// <summary>The jobs that the goal requires and that are not done.</summary>
    public int Missing { get; private set; }

    public double Utility { get; private set; }

    public double Effort { get; private set; }

    /// <summary>At least the effort that can still be added.</summary>
    public double Room { get; private set; }

    public RouteStop this[int position] => model.Stops[Order[position]];

    /// <summary>The position of a route's start; its end is just before the next one's.</summary>
    public int First(int mover) => _first[mover];

    public bool Has(RouteStop stop) => _users[stop.Id] > 0;

    public ReadOnlySpan<long> StateAfter(int position) => _states.AsSpan(position * _width, _width);

    public ReadOnlySpan<long> NeedsAt(int position) => _needs.AsSpan(position * _supplies, _supplies);

    public bool Beats(RouteTour other) => Missing != other.Missing ? Missing < other.Missing : Utility > other.Utility;

    public void Clear()
    {
        Order.Clear();
        Array.Clear(Ways, 0, Ways.Length);
        Array.Clear(_users, 0, _users.Length);
        for (int mover = 0; mover < model.Roads.Count; mover++)
            Order.AddRange([model.Starts[mover].Id, model.Ends[mover][0].Id]);
    }

    /// <summary>Takes another tour's stops and figures, but not its tables.</summary>
    public void CopyFrom(RouteTour other)
    {
        Order.Clear();
        Order.AddRange(other.Order);
        Array.Copy(other.Ways, Ways, Ways.Length);
        other._users.CopyTo(_users, 0);
        other._first.CopyTo(_first, 0);
        (Missing, Utility, Effort) = (other.Missing, other.Utility, other.Effort);
        meter.Ticks += 20 + (_users.Length / 8);
    }

    /// <summary>Notes that a job is done, by stops that the caller has put in.</summary>
    public void Take(JobWay way)
    {
        Ways[way.Job] = way;
        foreach (RouteStop stop in way.Stops)
            _users[stop.Id]++;
    }

    public void Insert(int position, RouteStop stop)
    {
        Order.Insert(position, stop.Id);
        IsTouched[stop.Id] = true;
    }

    /// <summary>Gives up the jobs that need the stop at a position. The stops stay until <see cref="Sweep"/>.</summary>
    public void Drop(int position)
    {
        if (Order[position] < 0 || this[position] is not { Errand: not null } stop)
            return;
        foreach (JobWay way in stop.Ways)
        {
            if (!ReferenceEquals(Ways[way.Job], way))
                continue;
            Ways[way.Job] = null;
            foreach (RouteStop own in way.Stops)
                _users[own.Id]--;
        }

        Order[position] = -1;
    }

    /// <summary>Removes the stops that were dropped, or that no job needs any more.</summary>
    public void Sweep()
    {
        int kept = 0;
        for (int position = 0; position < Count; position++)
        {
            if (Order[position] is >= 0 and int id && (_users[id] > 0 || model.Stops[id].Ways.Count == 0))
                Order[kept++] = id;
            else
                IsTouched[Order[kept - 1]] = true;
        }

        Order.RemoveRange(kept, Count - kept);
    }

    /// <summary>Recomputes the tables. Returns the first position at which the tour fails, or -1; after a failure only the distances are known.</summary>
    public int Refresh()
    {
        if (Entries.Length < Count)
            (Entries, Exits, Legs, _states, _needs) = (new int[2 * Count], new int[2 * Count], new double[2 * Count], new long[2 * Count * _width], new long[2 * Count * _supplies]);
        meter.Ticks += (Count * (8 + (2 * _width))) + Ways.Length;
        (int failure, double effort, double utility) = (-1, 0, model.BaseUtility);
        Span<long> state = stackalloc long[_width];
        Start.CopyTo(state);
        for (int position = 0, from = RoadMap.Anywhere; position < Count; position++)
        {
            RouteStop stop = this[position];
            if (from == RoadMap.Anywhere)
                _first[stop.Mover] = position;
            else
                effort += stop.Effort + (Legs[position - 1] = stop.Roads.Effort(from, stop.Entry));
            if (failure < 0 && stop.Visit(from, state) < 0)
                failure = position;
            for (int word = 0; word < state.Length; word++)
                _states[(position * _width) + word] = state[word];
            Entries[position] = stop.Entry;
            Exits[position] = from = stop.Exit;
            utility += stop.EndGain;
        }

        (_first[^1], Effort) = (Count, effort);
        if (failure < 0)
            Appraise(utility, state);
        return failure;
    }

    /// <summary>The operators of a tour that does not fail.</summary>
    public void WritePlan(List<int> plan)
    {
        plan.Clear();
        plan.AddRange(model.Origin.Steps);
        long[] state = [.. model.Start];
        for (int position = 0, from = RoadMap.Anywhere; position < Count; from = this[position++].Exit)
        {
            RouteStop stop = this[position];
            stop.Roads.AppendPath(from, stop.Entry, plan);
            plan.AddRange(stop.Waits);
            if (stop.Visit(from, state) is >= 0 and int variant && stop.Errand is { Actions.Count: > 0 } errand)
                plan.Add(errand.Actions[variant]);
        }
    }

    private void Appraise(double utility, ReadOnlySpan<long> end)
    {
        int missing = 0;
        for (int job = 0; job < Ways.Length; job++)
        {
            if (Ways[job] is { } way)
                utility += way.Gain;
            else if (model.Jobs[job].IsRequired)
                missing++;
        }

        Span<long> needs = stackalloc long[_supplies];
        needs.Fill(-RouteSupplies.Plenty);
        for (int position = Count - 1; position >= 0; position--)
        {
            RouteStop stop = this[position];
            stop.Regress(needs);
            for (int supply = 0; supply < needs.Length; supply++)
                _needs[(position * _supplies) + supply] = needs[supply];
            if (position > 0)
                stop.Roads.Add(Exits[position - 1], stop.Entry, needs, 1);
        }

        (RouteSupplies supplies, double room) = (model.Supplies, 1e-9);
        for (int supply = 0; supply < _supplies; supply++)
        {
            utility += supplies.Worths[supply] * (end[supply] - Start[supply]);
            if (supplies.IsTravelled[supply] || supply == 0)
                room += supplies.IsAdditive(supply) ? supplies.Prices[supply] * ((double)end[supply] - supplies.Lowest(supply)) : RoadMap.NoPath;
        }

        (Missing, Utility, Room) = (missing, utility, Math.Min(room, RoadMap.NoPath / 2));
    }
}
