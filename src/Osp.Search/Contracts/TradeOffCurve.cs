namespace Osp.Search.Contracts;

/// <summary>A plan that no other matches in utility for as little cost.</summary>
internal readonly struct CurvePoint
{
    private readonly ImmutableArray<int> _steps;
    private readonly PlanLink? _link;

    public CurvePoint(long cost, long utility, ImmutableArray<int> steps) => (Cost, Utility, _steps) = (cost, utility, steps);

    public CurvePoint(long cost, long utility, PlanLink link) => (Cost, Utility, _link) = (cost, utility, link);

    public long Cost { get; }

    public long Utility { get; }

    public int Length => _link?.Length ?? _steps.Length;

    /// <summary>A long plan is listed anew for each call, since all plans of a curve together may not fit the memory.</summary>
    public ImmutableArray<int> Plan
    {
        get
        {
            List<int> steps = [];
            _link?.Trace(default, steps);
            return _link is null ? _steps : [.. steps];
        }
    }
}

/// <summary>The non-dominated plans so far, by rising cost and utility.</summary>
internal sealed class TradeOffCurve
{
    private readonly List<CurvePoint> _points = [];

    public IReadOnlyList<CurvePoint> Points => _points;

    public void Clear() => _points.Clear();

    /// <summary>The best utility within a budget; <see cref="long.MinValue"/> without a plan.</summary>
    public long UtilityAt(long budget) => CountWithin(budget) is > 0 and int count ? _points[count - 1].Utility : long.MinValue;

    /// <summary>Adds a plan that no point dominates, and removes the points that it does.</summary>
    public void Add(CurvePoint point)
    {
        int first = CountWithin(point.Cost - 1), end = first;
        while (end < _points.Count && _points[end].Utility <= point.Utility)
            end++;
        _points.RemoveRange(first, end - first);
        _points.Insert(first, point);
    }

    private int CountWithin(long budget)
    {
        (int low, int high) = (0, _points.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _points[middle].Cost <= budget ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
