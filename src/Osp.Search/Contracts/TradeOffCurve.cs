namespace Osp.Search.Contracts;

/// <summary>A plan that no other matches in utility for as little cost.</summary>
internal readonly record struct CurvePoint(long Cost, long Utility, ImmutableArray<int> Plan);

/// <summary>The non-dominated plans so far, by rising cost and utility.</summary>
internal sealed class TradeOffCurve
{
    private readonly List<CurvePoint> _points = [];

    public IReadOnlyList<CurvePoint> Points => _points;

    public void Clear() => _points.Clear();

    /// <summary>The best utility within a budget; <see cref="long.MinValue"/> without a plan.</summary>
    public long UtilityAt(long budget) => CountWithin(budget) is > 0 and int count ? _points[count - 1].Utility : long.MinValue;

    /// <summary>Adds a plan that no point dominates, and removes the points that it does.</summary>
    public void Add(long cost, long utility, List<int> plan)
    {
        int first = CountWithin(cost - 1), end = first;
        while (end < _points.Count && _points[end].Utility <= utility)
            end++;
        _points.RemoveRange(first, end - first);
        _points.Insert(first, new CurvePoint(cost, utility, [.. plan]));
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
