using System.Runtime.InteropServices;

namespace Osp.Search.Routing;

/// <summary>How one filling of a tour ranks the jobs.</summary>
/// <param name="Noise">How far each job's rank is moved by chance, from 0 to 1.</param>
/// <param name="Greed">How much more a large gain counts than its size says, from 0 to 1.</param>
/// <param name="LoadPrice">The weight of the supplies that travel does not use.</param>
/// <param name="Optimism">A job is taken if its gain, so many times over, pays for it. Jobs near each other may only pay together.</param>
/// <param name="Favourite">A job that goes first whatever it costs, or -1.</param>
/// <param name="Shunned">A tour whose jobs go last.</param>
internal readonly record struct FillStyle(double Noise, double Greed, double LoadPrice, double Optimism = 1, int Favourite = -1, RouteTour? Shunned = null);

/// <summary>Greedy insertion by gain for effort, in small steps. A job's effort is an estimate until it comes out on top, and is then found afresh.</summary>
internal sealed class TourFiller(RoutingModel model, RouteTour tour, Random random, RoutingMeter meter)
{
    /// <summary>Keeps a job that takes no effort from dividing by zero.</summary>
    private const double LeastEffort = 1e-5;

    private readonly WayPlacer _placer = new(model, tour, random, meter);
    private readonly List<JobBid> _bids = [];
    private FillStyle _style;
    private int _nextJob;

    /// <summary>Whether an insertion has made the tour fail after all, which ends the filling.</summary>
    public bool HasFailed { get; private set; }

    public void Begin(in FillStyle style)
    {
        (_style, _nextJob, HasFailed) = (style, 0, false);
        _bids.Clear();
    }

    /// <summary>Rates a job, or inserts one; false when no more fit.</summary>
    public bool Step()
    {
        while (_nextJob < tour.Ways.Length && tour.Ways[_nextJob] is not null)
            _nextJob++;
        if (_nextJob < tour.Ways.Length)
            Open(_nextJob++);
        else if (_bids.Count > 0 && !HasFailed)
            Award();
        else
            return false;
        return true;
    }

    private void Open(int job)
    {
        var bid = new JobBid { Job = job };
        if (!TryRate(ref bid))
            return;
        bid.Bias = (1 - (_style.Noise * random.NextDouble())) * (_style.Shunned?.Ways[job] is null ? 1 : 1e-3) * (job == _style.Favourite ? 1e9 : 1);
        bid.Bias *= model.Jobs[job].IsRequired ? 1e60 : 1;
        _bids.Add(bid);
    }

    /// <summary>Finds the job's best way, and leaves its placement in the placer if the job has no other.</summary>
    private bool TryRate(ref JobBid bid)
    {
        (RouteJob job, double best) = (model.Jobs[bid.Job], 0);
        foreach (JobWay way in job.Ways)
        {
            double effort = _placer.Place(way);
            if (double.IsInfinity(effort) || (model.Supplies.HasWorth && !job.IsRequired && bid.Job != _style.Favourite && _placer.Loss() >= _style.Optimism * way.Gain))
                continue;
            double load = LeastEffort, gain = job.IsRequired ? 1 : way.Gain * (_style.Greed == 0 ? 1 : Math.Pow(way.Gain, _style.Greed));
            foreach (RouteStop stop in way.Stops)
                load += tour.Has(stop) ? 0 : _style.LoadPrice * stop.Load;

            // Among a job's ways chance has a say too, or a vehicle that is a little nearer would always get the job.
            double rank = gain / (Math.Max(0, effort) + load) * (job.Ways.Length == 1 ? 1 : 1 - (_style.Noise * random.NextDouble()));
            if (rank > best)
                (best, bid.Way, bid.Gain, bid.Effort, bid.Load) = (rank, way, gain, Math.Max(0, effort), load);
        }

        return best > 0;
    }

    private void Award()
    {
        Span<JobBid> bids = CollectionsMarshal.AsSpan(_bids);
        (int top, double first, double second) = (0, 0, 0);
        for (int index = 0; index < bids.Length; index++)
        {
            double rank = bids[index].Rank;
            if (rank > first)
                (top, first, second) = (index, rank, first);
            else if (rank > second)
                second = rank;
        }

        meter.Ticks += 2 * bids.Length;
        bool fits = TryRate(ref bids[top]);
        if (fits && bids[top].Rank < second)
            return;
        JobWay way = bids[top].Way;
        Close(top);
        if (!fits || (model.Jobs[way.Job].Ways.Length > 1 && double.IsInfinity(_placer.Place(way))))
            return;
        int position = _placer.Insert(way);
        HasFailed = tour.Refresh() >= 0;
        if (position >= 0 && !HasFailed)
            Revise(position);
    }

    /// <summary>Lowers the estimates by the two gaps around a new stop, and closes the bids for which there is no room.</summary>
    private void Revise(int position)
    {
        RouteStop added = tour[position];
        meter.Ticks += 6 * _bids.Count;
        for (int index = _bids.Count - 1; index >= 0; index--)
        {
            ref JobBid bid = ref CollectionsMarshal.AsSpan(_bids)[index];
            if (bid.Way.Stops is not [var stop] || stop.Mover != added.Mover)
                continue;
            bid.Effort = stop == added ? 0 : Math.Clamp(stop.Effort + Math.Min(_placer.Detour(stop, position - 1), _placer.Detour(stop, position)), 0, bid.Effort);
            if (bid.Effort > tour.Room && model.Jobs[bid.Job].Ways.Length == 1)
                Close(index);
        }
    }

    private void Close(int index)
    {
        _bids[index] = _bids[^1];
        _bids.RemoveAt(_bids.Count - 1);
    }

    private struct JobBid
    {
        public int Job;
        public JobWay Way;
        public double Gain;
        public double Effort;
        public double Load;
        public double Bias;

        public readonly double Rank => Bias * Gain / (Effort + Load);
    }
}
