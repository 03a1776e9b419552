using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Heuristics;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>Runs the searches of one solve in turn, each with the strategy that the options ask for: for utility and then, if wanted, for cost.</summary>
internal sealed class Director
{
    private readonly SearchScope _scope;
    private readonly BranchAndBound _engine;
    private readonly HeuristicCache _heuristics;
    private readonly ClassicalStrategy _classical;
    private readonly NamedStrategy _named;
    private readonly Scheduler _scheduler;
    private readonly List<TechniqueReport> _activities = [];
    private SolveOptions _options = SolveOptions.Default;
    private Strategy? _running;
    private bool _wantsCheapest;

    /// <summary>Whether techniques have run, and may have left tables, since the precedent was recorded.</summary>
    private bool _hadCrew;
    private Precedent? _precedent;
    private Carryover _carryover = Carryover.None;

    /// <summary>While a search looks for a plan that costs more than a number holds: the better plans before it began.</summary>
    private int? _plansBeforeCheck;

    public Director(SearchScope scope)
    {
        (_scope, _engine, _heuristics) = (scope, new BranchAndBound(scope), new HeuristicCache(scope));
        (_named, _classical, _scheduler) = (new NamedStrategy(scope, _engine, _heuristics), new ClassicalStrategy(scope, _engine, _heuristics), new Scheduler(scope, _engine));
    }

    private bool IsAutomatic => _options is { Heuristic: HeuristicNames.Auto, Guidance: HeuristicNames.Blind, Search: SearchKind.BranchAndBound, CustomHeuristic: null, Evaluator: null };

    private bool BuildsOnPrecedent => _scope.Legacy.IsWanted && IsAutomatic && !_options.TradeOff && !_scope.View.Costs.MayOverflow && _plansBeforeCheck is null;

    /// <summary>Whether all plans have the same utility.</summary>
    private bool IsIndifferent => !_scope.View.Table.HasUtilities && !_scope.View.Costs.HasPenalties;

    /// <summary>Reads the situation and starts over.</summary>
    public void Begin(SolveOptions options, bool isClassical)
    {
        // The tables of a search that was dropped or failed belong to no situation on record.
        End();
        if (_hadCrew)
            _scope.Legacy.Clear();
        _hadCrew = false;
        _activities.Clear();
        (_options, _running, _plansBeforeCheck, _scope.Control.Spared, _engine.Aids.FirstInvestment) = (options, null, null, default, options.FirstInvestment);
        (_scope.Control.Expanded, _scope.Control.Generated, _scope.Control.Stored) = (0, 0, 0);
        _wantsCheapest = (options.Cheapest || isClassical) && !options.TradeOff;
        Objective objective = options.TradeOff ? Objective.TradeOff : Objective.MostUtility;

        // A classical task nearly always goes straight on to cost, and a warm solve should not lay the tables out twice.
        _scope.View.Refresh(new Purpose(_wantsCheapest && isClassical ? Objective.LeastCost : objective, options.TradeOffResource));
        if (_wantsCheapest && isClassical != IsIndifferent)
            _scope.View.Refresh(new Purpose(IsIndifferent ? Objective.LeastCost : objective));
        _scope.Incumbent.Reset(objective);
        if (_wantsCheapest && IsIndifferent)
            _scope.Incumbent.Retarget(Objective.LeastCost, _scope.Incumbent.UpperBound - 1);
        BuildOnPrecedent();
    }

    /// <summary>Keeps what a search that has ended can pass on to later ones. One that built nothing is cheap to repeat, and must not allocate.</summary>
    /// <param name="isComplete">Whether no limit ended it.</param>
    public void RecordPrecedent(bool isComplete)
    {
        if (_scope.Control.Generated < Tuning.BlindTry * _options.FirstInvestment && !_hadCrew)
            return;
        if (!BuildsOnPrecedent || !_scope.Incumbent.HasPlan || _scope.Incumbent.Utility == PathValue.Unlimited)
            return;
        (_precedent ??= new Precedent(_scope.View)).Record(_scope.Incumbent, isComplete && _wantsCheapest);
        _scope.Legacy.Rebase();
        _hadCrew = false;
    }

    /// <summary>Does a little work; true once the incumbent is optimal or no plan exists.</summary>
    /// <exception cref="OverflowException">A best plan costs more than a number holds.</exception>
    public bool Step()
    {
        Incumbent incumbent = _scope.Incumbent;
        if (incumbent.Objective == Objective.LeastCost && incumbent.HasPlan && incumbent.Utility >= _carryover.UpperBound && incumbent.Bound < _carryover.LeastCost)
            incumbent.Prove();
        if (_running is null && !incumbent.IsProven)
        {
            Strategy strategy = !IsAutomatic ? _named : incumbent.Objective == Objective.LeastCost && IsIndifferent ? _classical : _scheduler;
            if (!strategy.TryPrepare(_options))
                return false;
            (_running = strategy).Begin(_options);
        }

        bool isOver = incumbent.IsProven || _running!.Step();
        if (incumbent.Improvements > _plansBeforeCheck)
            throw Incumbent.CostOverflow();
        if (!isOver)
            return false;
        _scheduler.Pause();
        incumbent.Shorten();
        if (incumbent.Improvements > _plansBeforeCheck)
            throw Incumbent.CostOverflow();
        return !TryCheckForDearerPlan(incumbent) && !TrySeekCheapest(incumbent);
    }

    public void Pause() => _scheduler.Pause();

    /// <summary>Lets go of what served this search alone, a parked thread among it.</summary>
    public void End()
    {
        _hadCrew |= _scheduler.HasCrew;
        _scheduler.Report(_activities);
        _scheduler.End();
        _heuristics.StopBuilding();
    }

    /// <summary>What the techniques have done in this solve so far.</summary>
    public List<TechniqueReport> Report()
    {
        List<TechniqueReport> activities = [.. _activities];
        _scheduler.Report(activities);
        return activities;
    }

    private void BuildOnPrecedent()
    {
        _carryover = BuildsOnPrecedent && _precedent is not null ? _precedent.Apply(_scope.Incumbent) : Carryover.None;
        if (_carryover.UpperBound != PathValue.Unlimited && _scope.Incumbent.Objective == Objective.MostUtility)
            _scope.Incumbent.LowerUpperBound(_carryover.UpperBound);
        _scope.Legacy.Spent = Math.Max(0, _carryover.Spent);
        if (_carryover.Spent < 0)
            _scope.Legacy.Clear();
    }

    /// <summary>Without a bound the search sets its own, at the largest sum that it can hold. No plan may be lost to that in silence.</summary>
    private bool TryCheckForDearerPlan(Incumbent incumbent)
    {
        if (!_scope.View.Costs.MayOverflow || incumbent.Bound < OspTask.MaxMagnitude || incumbent.Utility == PathValue.Unlimited || _plansBeforeCheck is not null)
            return false;
        (_plansBeforeCheck, _options) = (incumbent.Improvements, _options with { TradeOff = false });
        Turn(new Purpose(Objective.MostUtility, AvoidsLargeCosts: true), long.MinValue);
        incumbent.ResetUpperBound();
        return true;
    }

    private bool TrySeekCheapest(Incumbent incumbent)
    {
        incumbent.LowerUpperBound(long.MinValue);
        if (!_wantsCheapest || !incumbent.HasPlan || incumbent.Objective == Objective.LeastCost || incumbent.Utility == PathValue.Unlimited)
            return false;
        _plansBeforeCheck = null;
        if (incumbent.OwnCost == 0)
            return false;
        Turn(new Purpose(Objective.LeastCost), incumbent.Utility - 1);
        return true;
    }

    private void Turn(Purpose purpose, long threshold)
    {
        End();
        _running = null;
        _scope.View.Refresh(purpose);
        _scope.Incumbent.Retarget(purpose.Objective, threshold);
    }
}
