using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>What an earlier solve says about the present one.</summary>
/// <param name="UpperBound">No plan has more utility.</param>
/// <param name="LeastCost">No plan with that much utility is cheaper.</param>
/// <param name="Spent">What the steps since the earlier start cost then; -1 unless only options were taken away, and no value changed.</param>
internal readonly record struct Carryover(long UpperBound, long LeastCost, long Spent)
{
    public static Carryover None => new(PathValue.Unlimited, 0, -1);
}

/// <summary>The last long solve: its situation, its plan and what it proved.</summary>
/// <remarks>
/// Say the present start lies on that plan, and every present plan, with the steps that led here put before it, was a plan then.
/// It was then worth at most the old upper bound, so now it is worth at most that plus what the edits can add.
/// </remarks>
internal sealed class Precedent(TaskView view)
{
    private readonly long[] _utilities = new long[view.Facts.Count];
    private readonly Terms[] _terms = new Terms[view.Operators.Length];
    private readonly List<int> _plan = [];

    /// <summary>For the start and after each step: the packed state, the level of each resource, and the sums of costs and of penalties.</summary>
    private readonly List<long> _stations = [];
    private readonly ulong[] _states = new ulong[2 * view.MostWords];
    private ImmutableArray<Fact> _goal;
    private long _bound;
    private long _constantUtility;
    private long _upperBound;
    private long _leastCost;
    private bool _isTwoSided;

    private int Resources => view.Structure.Numerics.Resources.Length;

    private int StationWords => view.Layout.Words + Resources + 2;

    /// <summary>Notes a solve that has ended with a plan, before the situation changes.</summary>
    public void Record(Incumbent incumbent, bool isCheapest)
    {
        (_goal, _bound, _constantUtility, _isTwoSided) = (view.Goal, view.OwnBound, view.ConstantUtility, view.Labels.IsTwoSided);
        view.Utilities.CopyTo(_utilities);
        for (int action = 0; action < _terms.Length; action++)
            _terms[action] = TermsOf(action);
        _plan.Clear();
        _plan.AddRange(incumbent.Plan);
        _stations.Clear();
        Span<ulong> state = _states.AsSpan(0, view.Words), next = _states.AsSpan(view.Words, view.Words);
        view.Start.CopyTo(state);
        (long main, long own) = (0, 0);
        AddStation(state, main, own);
        foreach (int action in _plan)
        {
            view.TryApplyEnabled(action, state, next);
            next.CopyTo(state);
            AddStation(state, main += view.Costs[action], own += view.OwnCost(action));
        }

        (_upperBound, _leastCost) = (incumbent.UpperBound, isCheapest ? own : 0);
    }

    /// <summary>Offers what is left of the plan, and works out which of the proofs still hold.</summary>
    public Carryover Apply(Incumbent incumbent)
    {
        int taken = _plan.Count;
        while (taken >= 0 && !IsAt(taken))
            taken--;
        incumbent.OfferUnchecked(CollectionsMarshal.AsSpan(_plan)[Math.Max(0, taken)..]);
        if (taken < 0 || !OnlyRestricts(Station(taken)))
            return Carryover.None;

        (long spent, long penalties) = (Station(taken)[^2], Station(taken)[^1]);
        decimal bound = (decimal)_upperBound + penalties + view.ConstantUtility - _constantUtility;
        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            long rise = long.MinValue;
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable); fact++)
                rise = Math.Max(rise, view.Utilities[fact] - _utilities[fact]);
            bound += rise;
        }

        bool hasSameValues = view.ConstantUtility == _constantUtility && view.Utilities.SequenceEqual(_utilities) && view.Goal.Length == _goal.Length;
        bool isBound = _upperBound != PathValue.Unlimited && Math.Abs(bound) <= OspTask.MaxMagnitude;
        return new Carryover(isBound ? (long)bound : PathValue.Unlimited, isBound ? _leastCost - spent : 0, hasSameValues ? spent : -1);
    }

    private Terms TermsOf(int action) => new(view.OwnCost(action), view.PenaltyOf(action), view.IsAllowed(action));

    private ReadOnlySpan<long> Station(int steps) => CollectionsMarshal.AsSpan(_stations).Slice(steps * StationWords, StationWords);

    private void AddStation(ReadOnlySpan<ulong> state, long main, long own)
    {
        _stations.AddRange(MemoryMarshal.Cast<ulong, long>(state[..view.Layout.Words]));
        for (int resource = 0; resource < Resources; resource++)
            _stations.Add(view.Labels.LevelOf(resource, state, main));
        _stations.Add(own);
        _stations.Add(-view.Paths.Net(0, state, main));
    }

    private bool IsAt(int steps) => Station(steps).StartsWith(MemoryMarshal.Cast<ulong, long>(view.Start[..view.Layout.Words]));

    private bool OnlyRestricts(ReadOnlySpan<long> station)
    {
        if (_bound != OspTask.NoBound && view.OwnBound > _bound - station[^2])
            return false;
        for (int resource = 0; resource < Resources; resource++)
        {
            (long now, long then) = (view.Labels.LevelOf(resource, view.Start, 0), station[view.Layout.Words + resource]);
            if (_isTwoSided ? now != then : now > then)
                return false;
        }

        foreach (Fact fact in _goal)
        {
            if (!view.Goal.Contains(fact))
                return false;
        }

        for (int action = 0; action < _terms.Length; action++)
        {
            (Terms now, Terms then) = (TermsOf(action), _terms[action]);
            if (now.IsAllowed && (!then.IsAllowed || now.Cost < then.Cost || now.Penalty < then.Penalty))
                return false;
        }

        return true;
    }

    private readonly record struct Terms(long Cost, long Penalty, bool IsAllowed);
}
