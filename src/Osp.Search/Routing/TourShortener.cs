using System.Runtime.InteropServices;

namespace Osp.Search.Routing;

/// <summary>Lowers a tour's effort by 2-opt and or-opt moves, looking only at stops that have a new neighbour. Roads may be asymmetric.</summary>
internal sealed class TourShortener(RoutingModel model, RouteTour tour, RoutingMeter meter)
{
    private const double LeastSaving = 1e-9;
    private const int LongestSegment = 3;

    /// <summary>Where order matters most shorter tours fail, so a stop is left alone after so many.</summary>
    private const int MostFailures = 6;

    private readonly List<int> _order = [];
    private readonly long[] _state = new long[model.Start.Length];

    /// <summary>For each position, what the legs before it would add if each were travelled the other way.</summary>
    private double[] _turned = [];
    private int _position;
    private int _quiet;
    private int _failures;

    public bool HasShortened { get; private set; }

    public void Begin()
    {
        (_position, _quiet, HasShortened) = (0, 0, false);
        Measure();
    }

    /// <summary>Tries the moves around one stop; false when no stop is left to try.</summary>
    public bool Step()
    {
        for (; _quiet < tour.Count; _quiet++, _position = _position + 1 == tour.Count ? 0 : _position + 1)
        {
            ref bool isTouched = ref tour.IsTouched[tour.Order[_position]];
            if (!isTouched)
                continue;
            (isTouched, _failures) = (false, 0);
            RouteStop stop = tour[_position];
            (int first, int end) = (tour.First(stop.Mover), tour.First(stop.Mover + 1) - 1);
            meter.Ticks += 12 * (end - first);
            if (TryReverse(stop.Roads, _position, first, end) || TryReverse(stop.Roads, _position - 1, first, end) || TryShift(stop.Roads, _position, first, end))
                (_quiet, HasShortened) = (0, true);
            return true;
        }

        return false;
    }

    private void Measure()
    {
        _turned = _turned.Length >= tour.Count ? _turned : new double[2 * tour.Count];
        for (int position = 1; position < tour.Count; position++)
        {
            bool isInner = tour.Exits[position] != RoadMap.Anywhere && tour.Entries[position] != RoadMap.Anywhere && tour.Entries[position - 1] != RoadMap.Anywhere;
            _turned[position] = isInner ? _turned[position - 1] + tour[position].Roads.Effort(tour.Exits[position], tour.Entries[position - 1]) - tour.Legs[position - 1] : 0;
        }

        meter.Ticks += 3 * tour.Count;
    }

    /// <summary>2-opt: replaces the leg after a position, and one other, by reversing the stops between them.</summary>
    private bool TryReverse(RoadMap roads, int gap, int first, int end)
    {
        if (gap < first || gap >= end)
            return false;
        (int[] entries, int[] exits, double[] legs) = (tour.Entries, tour.Exits, tour.Legs);
        for (int other = first; other < end && _failures < MostFailures; other++)
        {
            (int low, int high) = other < gap ? (other, gap) : (gap, other);
            if (high - low < 2)
                continue;
            double change = roads.Effort(exits[low], entries[high]) + roads.Effort(exits[low + 1], entries[high + 1]) - legs[low] - legs[high] + _turned[high] - _turned[low + 1];
            if (change > -LeastSaving)
                continue;
            Draft().Reverse(low + 1, high - low);
            if (TryAdopt(low, high, low))
                return true;
        }

        return false;
    }

    /// <summary>Or-opt: moves a few stops from a position on into another gap, either way round.</summary>
    private bool TryShift(RoadMap roads, int head, int first, int end)
    {
        (int[] entries, int[] exits, double[] legs) = (tour.Entries, tour.Exits, tour.Legs);
        for (int tail = head; head > first && tail < Math.Min(end, head + LongestSegment); tail++)
        {
            double saving = legs[head - 1] + legs[tail] - roads.Effort(exits[head - 1], entries[tail + 1]) - LeastSaving, turning = _turned[tail] - _turned[head];
            ReadOnlySpan<double> toHead = roads.ColumnOf(entries[head]), fromTail = roads.RowOf(exits[tail]), toTail = roads.ColumnOf(entries[tail]), fromHead = roads.RowOf(exits[head]);
            for (int gap = first; gap < end && saving > 0 && _failures < MostFailures; gap++)
            {
                double forward = toHead[exits[gap]] + fromTail[entries[gap + 1]], backward = toTail[exits[gap]] + fromHead[entries[gap + 1]] + turning;
                if ((forward - legs[gap] >= saving && backward - legs[gap] >= saving) || (gap >= head - 1 && gap <= tail))
                    continue;
                (List<int> order, int length) = (Draft(), tail - head + 1);
                order.RemoveRange(head, length);
                for (int index = 0; index < length; index++)
                    order.Insert((gap < head ? gap : gap - length) + 1 + index, tour.Order[backward < forward ? tail - index : head + index]);
                if (TryAdopt(head - 1, tail, gap))
                    return true;
            }
        }

        return false;
    }

    private List<int> Draft()
    {
        _order.Clear();
        _order.AddRange(tour.Order);
        return _order;
    }

    /// <summary>Takes the draft if it runs. The arguments are the gaps whose legs it replaces.</summary>
    private bool TryAdopt(int one, int two, int three)
    {
        int same = Math.Min(one, three);
        tour.StateAfter(same).CopyTo(_state);
        meter.Ticks += 30;
        for (int position = same + 1; position < _order.Count; position++)
        {
            meter.Ticks += 5;
            if (model.Stops[_order[position]].Visit(model.Stops[_order[position - 1]].Exit, _state) < 0)
            {
                _failures++;
                return false;
            }
        }

        foreach (int gap in (ReadOnlySpan<int>)[one, two, three])
            tour.IsTouched[tour.Order[gap]] = tour.IsTouched[tour.Order[gap + 1]] = true;
        _order.CopyTo(CollectionsMarshal.AsSpan(tour.Order));
        tour.Refresh();
        Measure();
        return true;
    }
}
