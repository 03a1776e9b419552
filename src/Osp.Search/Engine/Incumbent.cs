using System.Runtime.InteropServices;
using Osp.Model;

namespace Osp.Search.Engine;

internal enum Objective
{
    MostUtility,

    /// <summary>The cheapest plan whose utility is the known optimum.</summary>
    LeastCost,

    /// <summary>The most utility at every budget.</summary>
    TradeOff,
}

/// <summary>The best plan so far, and what a better one must do: more utility than <see cref="Threshold"/>, at a cost of at most <see cref="Bound"/>.</summary>
internal sealed class Incumbent(SearchContext context)
{
    private readonly PlanShortener _shortener = new(context);
    private readonly PathTracer _tracer = new(context);
    private readonly List<int> _offered = [];
    private readonly List<int> _plan = [];
    private bool _isShortened;

    public Objective Objective { get; private set; }

    public long Threshold { get; private set; }

    public long Bound { get; private set; }

    /// <summary>At least the utility of every plan.</summary>
    public long UpperBound { get; private set; }

    public bool HasPlan { get; private set; }

    public long Utility { get; private set; }

    public long Cost { get; private set; }

    public ReadOnlySpan<int> Plan => CollectionsMarshal.AsSpan(_plan);

    /// <summary>Counts the better plans.</summary>
    public int Improvements { get; private set; }

    public TradeOffCurve Curve { get; } = new();

    /// <summary>Whether the bounds alone show that no better plan exists.</summary>
    public bool IsProven => Threshold >= UpperBound || Bound < 0;

    public void Reset(Objective objective)
    {
        (Objective, Threshold, Bound) = (objective, long.MinValue, Math.Min(context.Situation.Bound, OspTask.MaxMagnitude));
        (UpperBound, HasPlan, Utility, Cost, Improvements, _isShortened) = (context.Operators.MaxUtility, false, 0, 0, 0, true);
        _plan.Clear();
        Curve.Clear();
    }

    public void LowerUpperBound(long bound) => UpperBound = Math.Min(UpperBound, bound);

    /// <summary>Turns to cost, once <see cref="UpperBound"/> is known to be the utility of the best plans.</summary>
    public void SeekCheapest() => (Objective, Threshold, Bound) = (Objective.LeastCost, UpperBound - 1, HasPlan ? Cost - 1 : Bound);

    /// <summary>Notes that every state still to be expanded costs at least this much.</summary>
    public void ReachCost(long cost)
    {
        if (Objective == Objective.TradeOff)
            Threshold = Curve.UtilityAt(cost);
    }

    public void Offer(in Find find, INodeSource nodes)
    {
        if (!Wants(find.Utility, find.Cost))
            return;
        _tracer.Trace(nodes, find.Parent, _offered);
        _offered.Add(find.Operator);
        Accept(find.Utility);
    }

    public void Offer(ReadOnlySpan<int> plan, long utility)
    {
        _offered.Clear();
        _offered.AddRange(plan);
        if (Wants(utility, CostOf(_offered)))
            Accept(utility);
    }

    /// <summary>Drops the steps that the plan does not need. It waits until someone looks, since most plans are soon beaten.</summary>
    public void Shorten()
    {
        if (_isShortened)
            return;
        _isShortened = true;
        Utility = _shortener.Shorten(_plan, Utility);
        Narrow();
    }

    private bool Wants(long utility, long cost) =>
        cost <= Bound && utility > (Objective == Objective.TradeOff ? Curve.UtilityAt(cost) : Threshold);

    private void Accept(long utility)
    {
        bool tradesOff = Objective == Objective.TradeOff;
        if (tradesOff)
        {
            utility = _shortener.Shorten(_offered, utility);
            Curve.Add(CostOf(_offered), utility, _offered);
            if (HasPlan && (utility < Utility || (utility == Utility && CostOf(_offered) >= Cost)))
                return;
        }

        _plan.Clear();
        _plan.AddRange(_offered);
        (HasPlan, Utility, _isShortened) = (true, utility, tradesOff);
        Improvements++;
        Narrow();
    }

    private void Narrow()
    {
        Cost = CostOf(_plan);
        if (Objective == Objective.MostUtility)
            Threshold = Utility;
        else if (Objective == Objective.LeastCost)
            Bound = Cost - 1;
    }

    public long CostOf(List<int> plan)
    {
        long cost = 0;
        foreach (int action in plan)
            cost += context.Task.Operators[action].Cost;
        return cost;
    }
}
