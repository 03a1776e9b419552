using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Contracts;

/// <summary>A search that can trace the plans it finds.</summary>
internal interface IPlanSource
{
    void Trace(in Find find, List<int> plan);

    /// <summary>The same plan in a form that shares its start with the last ones, and so takes time only for its new steps.</summary>
    PlanLink Share(in Find find);
}

/// <summary>The best plan so far, what a better one must do, and what none can beat. Only the planner's thread changes it.</summary>
internal sealed class Incumbent(TaskView view)
{
    private readonly PlanShortener _shortener = new(view);
    private readonly List<int> _offered = [];
    private readonly List<int> _plan = [];
    private (IPlanSource? Source, Find Find) _untraced;
    private long _mostUtility;
    private bool _isShortened;
    private bool _isProven;

    public Objective Objective { get; private set; }

    /// <summary>A better plan has more utility than this.</summary>
    public long Threshold { get; private set; }

    /// <summary>A better plan has at most this main cost.</summary>
    public long Bound { get; private set; }

    public Cutoff Cutoff => new(Threshold, Bound);

    /// <summary>At least the utility of every plan; <see cref="PathValue.Unlimited"/> while no bound is known.</summary>
    public long UpperBound { get; private set; }

    /// <summary>The best heuristic value of the start state.</summary>
    public long InitialUpperBound { get; private set; }

    public bool HasPlan { get; private set; }

    /// <summary><see cref="PathValue.Unlimited"/> for a plan with a cycle that improves it for ever.</summary>
    public long Utility { get; private set; }

    /// <summary>Counts the better plans.</summary>
    public int Improvements { get; private set; }

    public TradeOffCurve Curve { get; } = new();

    /// <summary>Whether no better plan exists.</summary>
    public bool IsProven => _isProven || Threshold >= UpperBound || Bound < 0;

    /// <summary>Whether the plan is so long that tracing and shortening each better one would take most of the search's time.</summary>
    public bool IsLong => _plan.Count > PlanShortener.ThoroughLength;

    public ReadOnlySpan<int> Plan
    {
        get
        {
            Trace();
            return CollectionsMarshal.AsSpan(_plan);
        }
    }

    /// <summary>The utility of <see cref="Plan"/> as it stands, with any gainful cycle taken once.</summary>
    public long PlanUtility
    {
        get
        {
            Trace();
            return Utility == PathValue.Unlimited ? _shortener.Mend([.. _plan], OspTask.MaxMagnitude) ?? 0 : Utility;
        }
    }

    /// <summary>What the user is told that the plan costs.</summary>
    /// <exception cref="OverflowException">It passes <see cref="OspTask.MaxMagnitude"/>.</exception>
    public long OwnCost
    {
        get
        {
            long cost = 0;
            foreach (int action in Plan)
                cost = cost + view.OwnCost(action) is <= OspTask.MaxMagnitude and long sum ? sum : throw CostOverflow();
            return cost;
        }
    }

    public static OverflowException CostOverflow() => new("The cost of a plan may pass 2^62 units. Give the task a bound, or smaller costs.");

    /// <summary>Starts over, with the empty plan where that is one.</summary>
    public void Reset(Objective objective)
    {
        (HasPlan, Utility, Improvements, _isShortened, _untraced) = (false, 0, 0, true, default);
        _plan.Clear();
        Curve.Clear();
        Retarget(objective, long.MinValue);
        UpperBound = InitialUpperBound = _mostUtility;
        if (view.IsGoal(view.Start))
            Offer([], view.UtilityOf(view.Start, 0));
    }

    /// <summary>Keeps the plan and turns to another objective, for which the view has been refreshed.</summary>
    public void Retarget(Objective objective, long threshold)
    {
        (Objective, Threshold, Bound, _isProven) = (objective, threshold, Math.Min(view.Costs.Bound, OspTask.MaxMagnitude), false);
        _mostUtility = view.Paths.UpperBound(view.MaxUtility, view.Start, 0);
        if (HasPlan)
            Narrow(_shortener.CostOf(_plan));
    }

    /// <summary>Forgets the upper bounds, which held only for plans whose cost fits a number.</summary>
    public void ResetUpperBound() => UpperBound = _mostUtility;

    /// <summary>Takes a bound on the utility of all plans that are better than this one.</summary>
    public void LowerUpperBound(long bound) => UpperBound = Math.Min(UpperBound, HasPlan ? Math.Max(bound, Utility) : bound);

    /// <summary>Takes a heuristic's value in the start state, under the present bound on cost.</summary>
    public void BoundStart(long bound)
    {
        if (Objective == Objective.LeastCost)
            return;
        LowerUpperBound(bound);
        InitialUpperBound = Math.Min(InitialUpperBound, HasPlan ? Math.Max(bound, Utility) : bound);
    }

    /// <summary>Notes that no better plan exists.</summary>
    public void Prove() => _isProven = true;

    /// <summary>Notes that every state still to be expanded costs at least this much.</summary>
    public void ReachCost(long cost)
    {
        if (Objective == Objective.TradeOff)
            Threshold = Curve.UtilityAt(cost);
        else if (view.Costs.Weight > 0 && !view.Paths.HasGains)
            LowerUpperBound(view.MaxUtility - (view.Costs.Weight * cost));
    }

    /// <summary>Takes a plan of a search on stored states, which must call <see cref="Trace"/> before it drops them.</summary>
    public void Offer(in Find find, IPlanSource source)
    {
        if (!Wants(find.Utility, find.Cost))
            return;
        if (IsLong && Objective == Objective.TradeOff && find.Utility != PathValue.Unlimited)
        {
            PlanLink plan = source.Share(find);
            Curve.Add(new CurvePoint(plan.Cost, find.Utility, plan));
            source = plan;
            if (find.Utility < Utility)
                return;
        }

        if (IsLong)
        {
            _untraced = (source, find);
            Accept(find.Utility, find.Cost);
            return;
        }

        source.Trace(find, _offered);
        Keep(WithSavings(find, _offered));
    }

    /// <summary>Takes a valid plan of known utility; true if it is better.</summary>
    public bool Offer(ReadOnlySpan<int> plan, long utility)
    {
        _offered.Clear();
        _offered.AddRange(plan);
        return KeepIfWanted(utility);
    }

    /// <summary>Takes steps that may be no plan, as a relaxation gives them. Those that do not apply or fit are dropped; true if the rest is a better plan.</summary>
    public bool OfferUnchecked(ReadOnlySpan<int> steps)
    {
        _offered.Clear();
        _offered.AddRange(steps);
        return _shortener.Mend(_offered, Bound) is { } utility && KeepIfWanted(utility);
    }

    /// <summary>Traces the plan, if that was put off.</summary>
    public void Trace()
    {
        if (_untraced is not ({ } source, var find))
            return;
        _untraced = default;
        source.Trace(find, _plan);
        Utility = WithSavings(find, _plan);
        Narrow(_shortener.CostOf(_plan));
    }

    /// <summary>Drops the steps that the plan does not need. It waits until someone looks, since most plans are soon beaten.</summary>
    public void Shorten()
    {
        Trace();
        if (_isShortened || Utility == PathValue.Unlimited || Objective == Objective.TradeOff)
            return;
        _isShortened = true;
        Utility = _shortener.Shorten(_plan, Utility);
        Narrow(_shortener.CostOf(_plan));
    }

    /// <summary>A state on the path may have been reached more cheaply since the plan was found.</summary>
    private long WithSavings(in Find find, List<int> plan) =>
        view.Costs.Weight == 0 || find.Utility == PathValue.Unlimited ? find.Utility : find.Utility + (view.Costs.Weight * (find.Cost - _shortener.CostOf(plan)));

    private bool Wants(long utility, long cost) =>
        cost <= Bound && utility > (Objective == Objective.TradeOff ? Curve.UtilityAt(cost) : Threshold);

    private bool KeepIfWanted(long utility)
    {
        if (!Wants(utility, _shortener.CostOf(_offered)))
            return false;
        Keep(utility);
        return true;
    }

    private void Keep(long utility)
    {
        bool tradesOff = Objective == Objective.TradeOff && utility != PathValue.Unlimited;
        if (tradesOff)
        {
            utility = _offered.Count > PlanShortener.ThoroughLength ? utility : _shortener.Shorten(_offered, utility);
            Curve.Add(new CurvePoint(_shortener.CostOf(_offered), utility, [.. _offered]));
            if (HasPlan && utility < Utility)
                return;
        }

        _plan.Clear();
        _plan.AddRange(_offered);
        _untraced = default;
        Accept(utility, _shortener.CostOf(_plan));
    }

    private void Accept(long utility, long cost)
    {
        (HasPlan, Utility, _isShortened, _isProven) = (true, utility, false, _isProven || utility == PathValue.Unlimited);
        Improvements++;
        Narrow(cost);
    }

    private void Narrow(long cost)
    {
        if (Objective == Objective.LeastCost)
            Bound = Math.Min(Bound, cost - 1);
        if (Objective != Objective.MostUtility)
            return;
        Threshold = Utility;

        // Where cost is paid out of utility, a plan that spends the whole gap to the most there is cannot be better.
        if (view.Costs.Weight > 0 && _mostUtility != PathValue.Unlimited)
            Bound = Utility >= _mostUtility ? -1 : (long)Math.Min((ulong)Math.Max(0, Bound), (ulong)(_mostUtility - Utility - 1) / (ulong)view.Costs.Weight);
    }
}
