using Osp.Model.Numeric;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>
/// The main cost and the labels as one list of <em>supplies</em>, of which more is better: supply 0 is what is left of the bound, and the labels follow.
/// Their prices turn amounts into one <em>effort</em>, in which a whole budget counts as 1.
/// </summary>
internal sealed class RouteSupplies
{
    /// <summary>Levels and limits are cut to this, and no step may change a level by more than <see cref="LargestChange"/>, so no sum overflows.</summary>
    public const long Plenty = 1L << 61, LargestChange = 1L << 40;

    private readonly TaskView _view;
    private readonly long[] _lowest;
    private readonly long[] _highest;
    private readonly long[] _largest;

    public RouteSupplies(TaskView view, RouteOrigin origin)
    {
        (_view, Count) = (view, 1 + view.Labels.Count);
        (Start, AtEnd, Worths, Prices) = (new long[Count], new long[Count], new double[Count], new double[Count]);
        (Rises, IsCapped, IsTravelled, _lowest, _highest, _largest) = (new bool[Count], new bool[Count], new bool[Count], new long[Count], new long[Count], new long[Count]);
        (Start[0], Worths[0]) = (Cut(view.Costs.Bound - origin.Cost), view.Costs.Weight);
        for (int label = 0; label < view.Labels.Count; label++)
            (Start[label + 1], AtEnd[label + 1], _lowest[label + 1]) = (Cut(view.Labels.Of(origin.State)[label]), LeastAtEnd(label), Plenty);
        Start.CopyTo(_highest, 0);
        if (view.Labels.HasGain)
            Worths[1] = 1;
    }

    public int Count { get; }

    public long[] Start { get; }

    public long[] AtEnd { get; }

    /// <summary>The utility of each unit that is left.</summary>
    public double[] Worths { get; }

    public double[] Prices { get; }

    public bool[] Rises { get; }

    /// <summary>Whether some step asks for a low level, as a time window does of a clock.</summary>
    public bool[] IsCapped { get; }

    /// <summary>Whether moves use it.</summary>
    public bool[] IsTravelled { get; }

    public bool HasWorth => _view.Costs.Weight > 0 || _view.Labels.HasGain;

    public bool AreSmall => Array.TrueForAll(_largest, change => change <= LargestChange);

    public static long Cut(long level) => Math.Clamp(level, -Plenty, Plenty);

    /// <summary>Whether the order of the steps makes no difference to a supply.</summary>
    public bool IsAdditive(int supply) => !Rises[supply] && !IsCapped[supply];

    /// <summary>The level below which no plan can take a supply that never rises.</summary>
    public long Lowest(int supply) => Math.Max(_lowest[supply], AtEnd[supply]);

    /// <summary>Takes in what an operator does to the supplies.</summary>
    public void Survey(int action, bool isMove)
    {
        _largest[0] = Math.Max(_largest[0], _view.Costs[action]);
        IsTravelled[0] |= isMove && _view.Costs[action] > 0;
        foreach (ResourceUse use in _view.Labels.UsesOf(action))
        {
            int supply = use.Resource + 1;
            Rises[supply] |= use.Sets ? use.Change > use.AtLeast : use.Change > 0;
            IsCapped[supply] |= use.Sets || use.AtMost != long.MaxValue;
            IsTravelled[supply] |= isMove && use.Change < 0;
            _largest[supply] = Math.Max(_largest[supply], Math.Abs(use.Change));
            if (use.Sets)
                _highest[supply] = Math.Max(_highest[supply], use.Change);
            else if (use.Change < 0)
                _lowest[supply] = Math.Min(_lowest[supply], Cut(use.AtLeast) + use.Change);
        }
    }

    /// <summary>Sets the prices once all operators are surveyed. A supply that is worth utility is priced against all that there is to gain.</summary>
    public void SetPrices(double gains)
    {
        double travel = 0;
        for (int supply = 0; supply < Count; supply++)
        {
            double range = (double)_highest[supply] - Lowest(supply), largest = Math.Max(1, _largest[supply]);
            Prices[supply] = Worths[supply] > 0 ? Worths[supply] / Math.Max(gains, Worths[supply] * largest) : 0;
            Prices[supply] += range < Plenty / 2 ? 1 / Math.Max(range, largest / 100) : 0;
            travel += IsTravelled[supply] ? Prices[supply] : 0;
        }

        // Where nothing limits travel, shorter paths still make shorter plans.
        if (travel == 0)
            Prices[0] += 0.01 / Math.Max(1, _largest[0]);
    }

    /// <summary>What an operator takes off a supply; nothing if it sets or raises the level.</summary>
    public long Amount(int action, int supply)
    {
        if (supply == 0)
            return _view.Costs[action];
        foreach (ResourceUse use in _view.Labels.UsesOf(action))
        {
            if (use.Resource == supply - 1 && !use.Sets)
                return Math.Max(0, -use.Change);
        }

        return 0;
    }

    /// <summary>The lowest level of a label with which a plan may end, by bisection.</summary>
    private long LeastAtEnd(int label)
    {
        ulong[] state = new ulong[_view.Words];
        state.AsSpan().Fill(long.MaxValue);
        (long low, long high) = (-Plenty, Plenty);
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            state[_view.Layout.Words + label] = unchecked((ulong)middle);
            (low, high) = _view.Labels.AllowEnd(state) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
