namespace Osp.Search.Routing;

/// <summary>Takes a tour partly apart, and drops stops from one that fails until it runs.</summary>
internal sealed class TourRuiner(RoutingModel model, RouteTour tour, Random random, RoutingMeter meter)
{
    private const int MostStops = 20;

    /// <summary>Removes stops in a row, near each other or at random; now and then it also tries a refill or another end.</summary>
    public void Ruin()
    {
        int most = random.Next(16) == 0 ? tour.Count : Math.Min(MostStops, 3 + (tour.Count / 3));
        int count = 1 + random.Next(1 + random.Next(most)), seed = random.Next(tour.Count);
        switch (random.Next(4))
        {
            case 0:
                for (; count > 0; count--)
                    tour.Drop(random.Next(tour.Count));
                break;
            case 1:
                DropNear(seed, count);
                break;
            default:
                for (int strings = 1 + random.Next(2); strings > 0; strings--, seed = random.Next(tour.Count))
                {
                    for (int first = seed - random.Next(count), position = Math.Max(0, first); position < Math.Min(tour.Count, first + count); position++)
                        tour.Drop(position);
                }

                break;
        }

        tour.Sweep();
        if (random.Next(8) == 0)
            ChangeEnd();
        while (model.Refills.Count > 0 && random.Next(3) == 0)
            AddRefill();
    }

    /// <summary>Drops one stop if the tour fails. Returns whether it runs, or null if it is still to be seen.</summary>
    public bool? Repair()
    {
        int failure = tour.Refresh();
        if (failure < 0)
            return true;
        int position = model.IsAdditive ? Poorest(tour.First(tour[failure].Mover), tour.First(tour[failure].Mover + 1)) : -1;
        for (int earlier = failure; position < 0 && earlier > 0; earlier--)
            position = tour[earlier].Errand is null ? -1 : earlier;
        if (position < 0)
            return false;
        tour.Drop(position);
        tour.Sweep();
        return null;
    }

    /// <summary>Drops a stop that costs more utility than it gains; false if there is none.</summary>
    public bool TryDropLoss()
    {
        meter.Ticks += 10 * tour.Count;
        for (int position = 1; position < tour.Count; position++)
        {
            if (tour[position] is not { Ways.Count: > 0 } stop)
                continue;
            (int from, int to) = (tour.Exits[position - 1], tour.Entries[position + 1]);
            if (stop.Loss + stop.Roads.Loss(from, stop.Entry) + stop.Roads.Loss(stop.Exit, to) - stop.Roads.Loss(from, to) <= GainOf(stop))
                continue;
            tour.Drop(position);
            tour.Sweep();
            return true;
        }

        return false;
    }

    private double GainOf(RouteStop stop)
    {
        double gain = 0;
        foreach (JobWay way in stop.Ways)
            gain += !ReferenceEquals(tour.Ways[way.Job], way) ? 0 : model.Jobs[way.Job].IsRequired ? 1e30 : way.Gain;
        return gain;
    }

    /// <summary>The position in a range whose stop gains the least for its effort, or -1.</summary>
    private int Poorest(int first, int end)
    {
        (int poorest, double most) = (-1, double.NegativeInfinity);
        for (int position = first + 1; position < end - 1; position++)
        {
            RouteStop stop = tour[position];
            double effort = stop.Effort + stop.Load + tour.Legs[position - 1] + tour.Legs[position] - stop.Roads.Effort(tour.Exits[position - 1], tour.Entries[position + 1]);
            if (effort / (GainOf(stop) + 1e-9) is var waste && waste > most)
                (poorest, most) = (position, waste);
        }

        meter.Ticks += 8 * (end - first);
        return poorest;
    }

    private void DropNear(int seed, int count)
    {
        RouteStop centre = tour[seed];
        int point = Math.Max(centre.Entry, centre.Exit), first = tour.First(centre.Mover), end = tour.First(centre.Mover + 1) - 1;
        for (; count > 0; count--)
        {
            (int nearest, double least) = (first, double.PositiveInfinity);
            for (int position = first + 1; position < end; position++)
            {
                if (tour.Order[position] >= 0 && centre.Roads.Effort(point, tour[position].Entry) is var effort && effort < least)
                    (nearest, least) = (position, effort);
            }

            tour.Drop(nearest);
            meter.Ticks += 2 * (end - first);
        }
    }

    private void ChangeEnd()
    {
        List<RouteStop> ends = model.Ends[random.Next(model.Ends.Count)];
        if (ends.Count > 1)
            tour.Order[tour.Order.FindLastIndex(id => model.Stops[id].Mover == ends[0].Mover)] = ends[random.Next(ends.Count)].Id;
    }

    /// <summary>Puts the nearest of some refills into a gap.</summary>
    private void AddRefill()
    {
        int gap = random.Next(tour.Count - 1), tries = 1 + random.Next(2 * model.Refills.Count);
        (RouteStop before, RouteStop? best, double least) = (tour[gap], null, RoadMap.NoPath);
        meter.Ticks += 6 * tries;
        for (; tries > 0 && before.Exit != RoadMap.Anywhere; tries--)
        {
            RouteStop stop = model.Refills[random.Next(model.Refills.Count)];
            if (stop.Mover == before.Mover && stop.Roads.Effort(before.Exit, stop.Entry) + stop.Roads.Effort(stop.Exit, tour[gap + 1].Entry) is var effort && effort < least)
                (best, least) = (stop, effort);
        }

        if (best is not null)
            tour.Insert(gap + 1, best);
    }
}
