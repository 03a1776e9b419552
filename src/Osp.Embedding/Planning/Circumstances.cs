using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl;
using Osp.Pddl.Numerics;
using Osp.Search;
using Osp.Search.Tasks;

namespace OspCompiled;

/// <summary>What a user has said of the next search, in the user's terms. The search sees none of it until <see cref="WriteTo"/>.</summary>
internal sealed class Circumstances
{
    private readonly OspTask _task;
    private readonly NumericStart _numericStart;
    private Written _written;
    private ImmutableArray<Fact>? _goal;
    private ScoreMap _score;
    private WorldState? _scratch;
    private PlanTally? _tally;

    public Circumstances(PlanningProblem problem, OspTask task)
    {
        (Problem, _task, Steps, Start, Budget) = (problem, task, problem.StepsOf(task), CreateState(), problem.Scope.Lifted.Bound);
        Utilities = new UtilityTable(problem.Facts, Start.Atoms);
        Forbidden = new ForbiddenSteps(problem.Scope, Steps);
        Goal = new HardGoal(problem.Facts, Start.Atoms, task);
        Costs = new StepCosts(problem.Scope, Steps, task);
        Metric = problem.Numbers.Metric is { PerUtility.Sign: not 0 } ? new MetricTable(problem.Numbers, task) : null;
        _numericStart = new NumericStart(problem.Facts, Start.Fluents, task);

        WorldState CreateState() => new(problem.Facts) { Owner = this };
    }

    public PlanningProblem Problem { get; }

    public StepTable Steps { get; }

    public WorldState Start { get; }

    public decimal? Budget { get; private set; }

    public UtilityTable Utilities { get; }

    public ForbiddenSteps Forbidden { get; }

    public HardGoal Goal { get; }

    public StepCosts Costs { get; }

    /// <summary>Null unless the search optimises the problem's metric, and so has no utilities.</summary>
    public MetricTable? Metric { get; }

    private NumberMap Numbers => Problem.Numbers;

    /// <summary>The refusal of something that needs the operators to carry all that a plan costs.</summary>
    public static AssumptionException CostsAreFixed(NumberMap numbers, string what) => AssumptionException.Numeric(what, numbers.HasComputedCosts
        ? "its costs are computed from fluents or fractions, so its bound is built into its conditions"
        : "it has no bound, and was grounded taking a step that waits to be free. Give it a (:bound ...), or make waiting cost 0");

    /// <summary>A copy of a state, or of the start, to try things in. It is valid until the next use.</summary>
    public WorldState Scratch(WorldState? source = null)
    {
        (_scratch ??= new WorldState(Problem.Facts) { Owner = this }).CopyFrom(source ?? Start);
        return _scratch;
    }

    public void SetBudget(decimal? budget) => Budget = Numbers.MayChangeBound || budget == Budget ? budget : throw CostsAreFixed(Numbers, "have another budget");

    public void SetUtility(in Atom fact, decimal utility)
    {
        if (Metric is not null)
            throw AssumptionException.Numeric("have utilities", "it has a metric, and a problem has one objective. Change a preference's weight instead");
        Utilities.Set(fact, utility);
    }

    public void SetCost(PlanStep step, decimal cost)
    {
        if (Numbers.HasComputedCosts || Problem.Facts.KeepsCost || Metric is { RewardsCost: true })
            throw AssumptionException.Numeric("have other costs", "they are computed, or read by a condition, or rewarded by the metric");
        Metric?.ThrowIfUnfit(cost, Costs);
        Costs.Set(step, cost);
    }

    public void ClearGoal()
    {
        if (_task.Structure.Numerics.Resources.Any(static resource => resource.AtEnd != long.MinValue) || Numbers.HasComputedCosts || HasOpenMetric())
            throw AssumptionException.Numeric("have its goal cleared", "the goal limits a number, which is built into the ground actions");
        Goal.Clear();
    }

    public void Reset()
    {
        Start.Reset();
        Budget = Problem.Scope.Lifted.Bound;
        Utilities.Reset();
        Metric?.Reset();
        Forbidden.Clear();
        Goal.Reset();
        Costs.Reset();
    }

    /// <summary>Brings an engine up to date, and returns how to read its results. After an exception the next call makes up for this one.</summary>
    public ScoreMap WriteTo(Planner engine)
    {
        Situation situation = engine.Situation;
        Written written = _written.Engine == engine ? _written : new Written(engine, -1, -1, -1, -1, Costs: 0);
        _written = written with { Start = -1, Objective = -1, Forbidden = -1, Goal = -1, Costs = written.Costs == Costs.Version ? written.Costs : -1 };
        long objective = Metric is null ? Utilities.Version : Metric.Version + Costs.Version;
        if (written.Start != Start.Version)
        {
            Problem.Facts.Encode(Start.Atoms, situation.Start);
            _numericStart.WriteTo(situation);
        }

        if (written.Costs != Costs.Version)
            WriteCosts(situation);
        if (written.Objective != objective)
            _score = Metric?.WriteTo(situation, Costs) ?? ScoreMap.Of(Problem.Scope.Lifted, Numbers, Utilities.WriteTo(situation, _task));
        if (written.Goal != Goal.Version)
            _goal = Goal.Encode();
        if (written.Forbidden != Forbidden.Version || written.Goal != Goal.Version || Forbidden.Filter is not null)
        {
            for (int action = 0; action < _task.Operators.Length; action++)
                situation.SetForbidden(action, _goal is null || Forbidden.Contains(action));
        }

        situation.Goal = _goal ?? Goal.MissedBy(situation.Start);
        situation.IsClassical = Metric is null && Utilities.IsAllZero && (_task.Traits.IsClassical || Goal.IsEdited);
        CheckCostsAndWaits(situation);

        // A budget too large to hold binds no plan whose cost can be held, and the search throws on any other.
        situation.Bound = !Numbers.HasComputedCosts && Budget is { } budget && situation.CostScale.TryFloor(budget, out long units) ? units : OspTask.NoBound;
        _written = new Written(engine, Start.Version, objective, Forbidden.Version, Goal.Version, Costs.Version);
        return Metric is not null ? _score with { Constant = _score.Constant + Metric.ShiftFor(situation, _numericStart.Advantage) }
            : _score.InitialCost is null ? _score
            : _score with { InitialCost = TotalCostAtStart() };
    }

    public PlanCheck Check(ReadOnlySpan<PlanStep> plan)
    {
        WorldState state = Scratch();
        PlanTally? tally = Metric is null ? null : _tally ??= new PlanTally();
        tally?.Reset(Start.Fluents[Problem.Facts.CostTerm]!.Value);
        (PlanFault fault, int done, decimal total) = (PlanFault.None, 0, 0);
        for (; done < plan.Length; done++)
        {
            decimal? cost = state.CostOf(plan[done]);
            fault = Forbidden.Contains(plan[done]) ? PlanFault.Forbidden : cost is null ? PlanFault.Inapplicable : IsOverBudget(total + cost.Value) ? PlanFault.OverBudget : PlanFault.None;
            if (fault != PlanFault.None)
                break;
            if (tally is not null)
            {
                state.Derived().CountViolations(tally);
                (tally.Steps, tally.TotalCost) = (done + 1, tally.TotalCost + (Costs.Get(plan[done]) is { } given ? Fractions.Of(given) : state.Derived().ExactCost));
            }

            total += state.Apply(plan[done]);
        }

        decimal? metric = tally is not null ? (state.Derived().Conclude(tally) + Metric!.ChangeFor(tally))?.ToDecimal() : Problem.Scope.Lifted.Metric is null ? null : TotalCostAtStart() + total;
        bool isGoal = state.IsGoal && (Metric is null || metric is not null);
        return new PlanCheck(fault == PlanFault.None && !isGoal ? PlanFault.GoalMissed : fault, done, Rounded(total), Utilities.UtilityOf(state)) { Metric = metric };
    }

    /// <summary>What some steps cost from a state, where the operators do not say.</summary>
    public decimal CostFrom(WorldState origin, ReadOnlySpan<int> plan)
    {
        (WorldState state, Rational cost) = (Scratch(origin), default);
        foreach (int action in plan)
        {
            state.Apply(Steps.StepOf(action));
            cost += state.Derived().ExactCost;
        }

        return Amounts.Trim(cost.ToDecimal());
    }

    /// <summary>Fractions that were added as decimals may be off in their last digit. No exact cost has so many.</summary>
    private decimal Rounded(decimal cost) => Numbers.HasComputedCosts ? Amounts.Trim(decimal.Round(cost, 22)) : cost;

    private bool IsOverBudget(decimal cost) => Rounded(cost) > Budget;

    private decimal TotalCostAtStart() => Start.Fluents.AsWritten(Problem.Facts.CostTerm) ?? Start.Fluents[Problem.Facts.CostTerm]!.Value.ToDecimal();

    /// <summary>Whether the ground goal also asks that the fluents in the metric have values.</summary>
    private bool HasOpenMetric()
    {
        foreach (FluentUse fluent in Numbers.Fluents)
        {
            if (!fluent.MayChangeStart && fluent.Worth.Sign != 0)
                return true;
        }

        return false;
    }

    private void CheckCostsAndWaits(Situation situation)
    {
        if (situation.IsClassical && !Numbers.MayChangeBound)
            throw CostsAreFixed(Numbers, "seek the cheapest plan for a goal");
        foreach (int wait in _goal is null ? [] : Numbers.Waits)
        {
            if (situation.IsForbidden(wait) || Costs.IsSet(wait))
                throw AssumptionException.Numeric($"forbid {Steps.StepOf(wait)}, or give it a cost", "it was grounded taking an earlier time to be no worse, since one can wait");
        }
    }

    private void WriteCosts(Situation situation)
    {
        Scale unit = situation.CostScale = Costs.Unit;
        for (int action = 0; action < _task.Operators.Length; action++)
            situation.SetCost(action, Costs.UnitsOf(action, unit));
    }

    /// <summary>The version of each part that an engine has.</summary>
    private readonly record struct Written(Planner? Engine, long Start, long Objective, long Forbidden, long Goal, long Costs);
}
