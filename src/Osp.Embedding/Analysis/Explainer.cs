using System.Diagnostics;
using Osp.Model;
using Osp.Pddl;
using Osp.Search;
using Osp.Search.Tasks;

namespace OspCompiled;

/// <summary>
/// Explains a plan by asking the search: first for the best plan with each missing fact added to the hard goal,
/// and then, where there is none, for the cheapest way to that fact alone with no budget. One engine answers all, so the memory limit holds.
/// </summary>
internal sealed class Explainer
{
    /// <summary>Added to a budget to lift it. No sum of a plan's amounts overflows beside it.</summary>
    private const long Plenty = OspTask.MaxMagnitude / 4;

    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly Circumstances _circumstances;
    private readonly Planner _engine;
    private readonly CancellationToken _cancellation;
    private readonly ResultReader _reader;
    private readonly SolveOptions _options;
    private readonly ImmutableArray<Fact> _goal;
    private readonly long[] _levels;
    private readonly long _bound;
    private SolveStatus? _stop;

    public Explainer(Circumstances circumstances, Planner engine, CancellationToken cancellation)
    {
        (_circumstances, _engine, _cancellation, _options) = (circumstances, engine, cancellation, engine.Options);
        _reader = new ResultReader(circumstances.Problem, engine, circumstances);
        _reader.Prepare();
        engine.Options = _reader.Relay(_options);
        (_goal, _levels, _bound) = (Situation.Goal, Situation.Levels.ToArray(), Situation.Bound);
    }

    private Situation Situation => _engine.Situation;

    private NumberMap Numbers => _circumstances.Problem.Numbers;

    public Explanation Explain()
    {
        PlanResult result = Solve();
        if (result.Status != SolveStatus.Unsolvable)
            return new Explanation(result, result.HasPlan && result.Status != SolveStatus.Unbounded ? ExplainOmissions(result) : []) { Stop = _stop };

        Announce("the cost of the goal", () => new Explanation(result, []));
        DropObjective();
        PlanResult cheapest = Ask(_goal, 1, liftsBudgets: true);
        return new Explanation(result, [], LeastCost(cheapest), cheapest.Status == SolveStatus.Unsolvable && !KeepsBound) { Stop = _stop, GoalShortfalls = Shortfalls(cheapest) };
    }

    /// <summary>Where costs are computed, the bound is built into the conditions and cannot be lifted.</summary>
    private bool KeepsBound => Numbers.HasComputedCosts && _circumstances.Budget is not null;

    private ImmutableArray<Omission> ExplainOmissions(PlanResult result)
    {
        (Wish[] missing, long score) = (Wishes.Unmet(_circumstances, _reader), _engine.Utility);
        var omissions = new Omission?[missing.Length];
        ImmutableArray<Omission> SoFar() => [.. missing.Select((wish, index) => omissions[index] ?? new Omission(wish.Name, wish.Worth, OmissionReason.Undecided))];
        bool MayAsk(string question, int index)
        {
            Announce($"{question} fact {index + 1} of {missing.Length}", () => new Explanation(result, SoFar()) { Stop = _stop });

            // Even a search that is cancelled at once takes time to begin, and there may be thousands.
            if (_cancellation.IsCancellationRequested)
                _stop ??= SolveStatus.Cancelled;
            return !_cancellation.IsCancellationRequested;
        }

        for (int index = 0; index < missing.Length; index++)
        {
            if (missing[index].Fact is null || MayAsk("the best plan with", index))
                omissions[index] = AskWith(missing[index], result.IsOptimal ? long.MaxValue : score, missing.Length - index);
        }

        DropObjective();
        for (int index = 0, left = omissions.Count(omission => omission is null); left > 0; index++)
        {
            if (omissions[index] is not null)
                continue;
            if (!MayAsk("the cost of", index))
                break;
            omissions[index] = AskAlone(missing[index], left--);
        }

        return SoFar();
    }

    private void Announce(string question, Func<Explanation> soFar) => (_options.Progress as IExplanationProgress)?.Asking($"seeking {question}", soFar);

    /// <summary>Null when no plan has the fact, and it is still open why.</summary>
    /// <param name="wish">What is asked for.</param>
    /// <param name="noBetter">A plan that is worth no more than this is no better than the one that is explained.</param>
    /// <param name="questionsLeft">Those that share the time.</param>
    private Omission? AskWith(Wish wish, long noBetter, int questionsLeft)
    {
        if (wish.Fact is not { } fact)
            return new Omission(wish.Name, wish.Worth, OmissionReason.Unreachable);
        if (_goal.Any(other => other.Variable == fact.Variable) || Ask(_goal.Add(fact), questionsLeft, liftsBudgets: false) is not { Status: not SolveStatus.Unsolvable } with)
            return null;
        return new Omission(wish.Name, wish.Worth, with.HasPlan && _engine.UpperBound <= noBetter ? OmissionReason.TradedAway : OmissionReason.Undecided, with.HasPlan ? with : null);
    }

    private Omission AskAlone(Wish wish, int questionsLeft)
    {
        PlanResult alone = Ask([wish.Fact!.Value], questionsLeft, liftsBudgets: true);
        ImmutableArray<Shortfall> shortfalls = Shortfalls(alone);
        OmissionReason reason = alone.Status == SolveStatus.Unsolvable ? KeepsBound ? OmissionReason.OverBudget : OmissionReason.Unreachable
            : alone.HasPlan && shortfalls.IsEmpty ? OmissionReason.ConflictsWithGoal
            : _goal.IsEmpty || (alone.IsOptimal && _levels.Length == 0) ? OmissionReason.OverBudget

            // With several budgets, a dearer plan may fit where the cheapest does not.
            : _levels.Length == 0 ? OmissionReason.Undecided
            : Ask([wish.Fact.Value], questionsLeft, liftsBudgets: false) switch
            {
                { HasPlan: true } => OmissionReason.ConflictsWithGoal,
                { Status: SolveStatus.Unsolvable } => OmissionReason.OverBudget,
                _ => OmissionReason.Undecided,
            };
        return new Omission(wish.Name, wish.Worth, reason, leastCost: LeastCost(alone))
        {
            Shortfalls = reason == OmissionReason.ConflictsWithGoal ? ShortfallsWithGoal(wish.Fact.Value, questionsLeft) : reason == OmissionReason.OverBudget && alone.IsOptimal ? shortfalls : [],
        };
    }

    /// <summary>Where the bound is the only budget, naming it is not worth a search.</summary>
    private ImmutableArray<Shortfall> ShortfallsWithGoal(Fact fact, int questionsLeft) =>
        _levels.Length > 0 && _goal.All(other => other.Variable != fact.Variable) && Ask(_goal.Add(fact), questionsLeft, liftsBudgets: true) is { IsOptimal: true } both ? Shortfalls(both) : [];

    /// <summary>A penalty that depends on the state cannot be dropped, and the search puts it before cost.</summary>
    private decimal? LeastCost(PlanResult cheapest) =>
        cheapest.IsOptimal && Numbers.MayChangeBound && _engine.Task.Operators.All(action => action.Numeric.VariablePenalties.IsEmpty) ? cheapest.Cost : null;

    /// <summary>What the engine's last plan lacks of the real budgets.</summary>
    private ImmutableArray<Shortfall> Shortfalls(PlanResult last)
    {
        List<Shortfall> shortfalls = [];
        for (int resource = 0; resource < _levels.Length && last.HasPlan; resource++)
        {
            if (Numbers.Levels[resource] is { IsBudget: true } level && ResourceLevels.Shortfall(_engine.Task, _engine.Plan, resource, _levels[resource]) is > 0 and long amount)
                shortfalls.Add(new Shortfall(_engine.Task.Structure.Numerics.Resources[resource].Name.ToString(), level.ToDecimal(amount)));
        }

        if (last.Cost - _circumstances.Budget is > 0 and decimal over)
            shortfalls.Add(new Shortfall(BudgetUse.Bound, over));
        return [.. shortfalls];
    }

    /// <summary>Drops the utilities and penalties, so that only the cost of the goal is left.</summary>
    private void DropObjective()
    {
        Situation.IsClassical = true;
        for (int number = 0; number < Situation.Facts.Count; number++)
            Situation.SetUtility(Situation.Facts.FactOf(number), 0);
        for (int action = 0; action < _engine.Task.Operators.Length; action++)
            Situation.SetPenalty(action, 0);
    }

    /// <summary>Solves for a goal within an even share of the time that is left. A heuristic that the user chose may not serve another goal.</summary>
    private PlanResult Ask(ImmutableArray<Fact> goal, int questionsLeft, bool liftsBudgets)
    {
        TimeSpan? left = _options.TimeLimit - Stopwatch.GetElapsedTime(_began);
        _engine.Options = new SolveOptions
        {
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left / questionsLeft,
            NodeLimit = _options.NodeLimit,
            MemoryLimit = _options.MemoryLimit,
            ProcessMemoryLimit = _options.ProcessMemoryLimit,
            Threads = _options.Threads,
            IntegerSolver = _options.IntegerSolver,
        };
        (Situation.Goal, Situation.Bound) = (goal, liftsBudgets ? OspTask.NoBound : _bound);
        for (int resource = 0; resource < _levels.Length; resource++)
            Situation.Levels[resource] = liftsBudgets && Numbers.Levels[resource].IsBudget ? Math.Max(_levels[resource], Plenty) : _levels[resource];
        return Solve();
    }

    private PlanResult Solve()
    {
        if (_engine.Solve(_cancellation) is not (SolveStatus.Optimal or SolveStatus.Unsolvable or SolveStatus.Unbounded) and var status)
            _stop ??= status;
        return _reader.ToResult(_circumstances.Steps.StepOf);
    }
}
