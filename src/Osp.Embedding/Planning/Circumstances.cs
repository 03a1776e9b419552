using Osp.Model;
using Osp.Pddl.Lifted;
using Osp.Search;

namespace OspCompiled;

/// <summary>What a user has said of the next search, in the user's terms. The search sees none of it until <see cref="WriteTo"/>.</summary>
internal sealed class Circumstances
{
    private readonly OspTask _task;
    private readonly bool _isNumeric;
    private (long Start, long Utilities) _unedited;
    private Written _written;
    private ImmutableArray<Fact>? _goal;
    private Scale _utilityScale;
    private WorldState? _scratch;

    public Circumstances(PlanningProblem problem, OspTask task)
    {
        (Problem, _task, Steps, Start, Budget) = (problem, task, problem.StepsOf(task), CreateState(problem), problem.Scope.Lifted.Bound);
        Utilities = new UtilityTable(problem.Facts, Start.Atoms);
        Forbidden = new ForbiddenSteps(problem.Scope, Steps);
        Goal = new HardGoal(problem.Facts, Start.Atoms, task);
        Costs = new StepCosts(problem.Scope, Steps, task);
        (_isNumeric, _unedited, _utilityScale) = (Mentions.IsNumeric(problem.Scope.Lifted), (Start.Version, Utilities.Version), task.UtilityScale);
    }

    public PlanningProblem Problem { get; }

    public StepTable Steps { get; }

    public WorldState Start { get; }

    public decimal? Budget { get; set; }

    public UtilityTable Utilities { get; }

    public ForbiddenSteps Forbidden { get; }

    public HardGoal Goal { get; }

    public StepCosts Costs { get; }

    /// <summary>A copy of the start state to try things in, valid until the next use.</summary>
    public WorldState Scratch()
    {
        (_scratch ??= CreateState(Problem)).CopyFrom(Start);
        return _scratch;
    }

    public void Reset()
    {
        Start.Reset();
        Budget = Problem.Scope.Lifted.Bound;
        Utilities.Reset();
        Forbidden.Clear();
        Goal.Reset();
        Costs.Reset();
        _unedited = (Start.Version, Utilities.Version);
    }

    /// <summary>Brings an engine up to date, and returns the unit of its utilities. After an exception the next call makes up for this one.</summary>
    public Scale WriteTo(Planner engine)
    {
        ThrowIfNumbersAreEdited();
        Situation situation = engine.Situation;
        Written written = _written.Engine == engine ? _written : new Written(engine, -1, -1, -1, -1, Costs: 0);
        _written = written with { Start = -1, Utilities = -1, Forbidden = -1, Goal = -1, Costs = written.Costs == Costs.Version ? written.Costs : -1 };
        if (written.Start != Start.Version)
            Problem.Facts.Encode(Start.Atoms, situation.Start);
        if (written.Utilities != Utilities.Version && !_isNumeric)
            _utilityScale = Utilities.WriteTo(situation);
        if (written.Goal != Goal.Version)
            _goal = Goal.Encode();
        if (written.Costs != Costs.Version)
            WriteCosts(situation);
        if (written.Forbidden != Forbidden.Version || written.Goal != Goal.Version || Forbidden.Filter is not null)
        {
            for (int action = 0; action < _task.Operators.Length; action++)
                situation.SetForbidden(action, _goal is null || Forbidden.Contains(action));
        }

        situation.Goal = _goal ?? Goal.MissedBy(situation.Start);
        situation.IsClassical = Utilities.IsAllZero && (_task.Traits.IsClassical || Goal.IsEdited);

        // A budget too large to hold binds no plan whose cost can be held, and the search throws on any other.
        situation.Bound = _isNumeric && !Problem.MayChangeBound ? _task.Bound : Budget is { } budget && situation.CostScale.TryFloor(budget, out long units) ? units : OspTask.NoBound;
        _written = new Written(engine, Start.Version, Utilities.Version, Forbidden.Version, Goal.Version, Costs.Version);
        return _utilityScale;
    }

    /// <summary>An engine for one analysis. Analyses read the goal and the unit of costs from its task, so after an edit of those it gets a task of its own.</summary>
    public Planner CreateEngine(SolveOptions options)
    {
        ThrowIfNumbersAreEdited();
        if (_isNumeric && !Problem.MayChangeBound)
            throw Unsupported("be analysed under other budgets");
        if (!Goal.IsEdited && !Costs.IsEdited)
            return Problem.CreateEngine(options);
        int[] start = new int[_task.Variables.Length];
        Problem.Facts.Encode(Start.Atoms, start);
        return Planner.Create(Costs.Reprice(Goal.Encode() ?? Goal.MissedBy(start)), options);
    }

    public PlanCheck Check(ReadOnlySpan<PlanStep> plan)
    {
        if (_isNumeric)
            throw Unsupported("have plans checked by a planner");
        WorldState state = Scratch();
        (PlanFault fault, int done, decimal total) = (PlanFault.None, 0, 0);
        for (; done < plan.Length; done++)
        {
            decimal? cost = state.CostOf(plan[done]);
            fault = Forbidden.Contains(plan[done]) ? PlanFault.Forbidden : cost is null ? PlanFault.Inapplicable : total + cost > Budget ? PlanFault.OverBudget : PlanFault.None;
            if (fault != PlanFault.None)
                break;
            total += state.Apply(plan[done]);
        }

        return new PlanCheck(fault == PlanFault.None && !state.IsGoal ? PlanFault.GoalMissed : fault, done, total, Utilities.UtilityOf(state));
    }

    private static NotSupportedException Unsupported(string what) => new($"This problem has numeric fluents, preferences or a metric, and cannot {what}. Edit its PDDL instead.");

    /// <summary>The translation of numbers rests on the start, the goal and the costs, and its rewards are not those of <see cref="Utilities"/>.</summary>
    private void ThrowIfNumbersAreEdited()
    {
        if (_isNumeric && (_unedited != (Start.Version, Utilities.Version) || Goal.IsEdited || Costs.IsEdited))
            throw Unsupported("have its start, utilities, goal or costs changed");
        if (_isNumeric && !Problem.MayChangeBound && Budget != Problem.Scope.Lifted.Bound)
            throw Unsupported("have its budget changed");
    }

    private WorldState CreateState(PlanningProblem problem) => new(problem.Facts) { Owner = this };

    private void WriteCosts(Situation situation)
    {
        Scale unit = situation.CostScale = Costs.Unit;
        for (int action = 0; action < _task.Operators.Length; action++)
            situation.SetCost(action, Costs.UnitsOf(action, unit));
    }

    /// <summary>The version of each part that an engine has.</summary>
    private readonly record struct Written(Planner? Engine, long Start, long Utilities, long Forbidden, long Goal, long Costs);
}
