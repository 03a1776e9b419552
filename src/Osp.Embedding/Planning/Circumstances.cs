using Osp.Model;
using Osp.Search;

namespace OspCompiled;

/// <summary>What a user has said of the next search, in the user's terms. The search sees none of it until <see cref="WriteTo"/>.</summary>
internal sealed class Circumstances
{
    private (Planner? Engine, long Start, long Utilities, long Forbidden) _written;
    private Scale _utilityScale;
    private WorldState? _scratch;

    public Circumstances(PlanningProblem problem, OspTask task)
    {
        (Problem, Steps, Start, Budget) = (problem, problem.StepsOf(task), problem.CreateState(), problem.Scope.Lifted.Bound);
        Utilities = new UtilityTable(problem.Facts, Start.Atoms);
        Forbidden = new ForbiddenSteps(problem.Scope, Steps);
    }

    public PlanningProblem Problem { get; }

    public StepTable Steps { get; }

    public WorldState Start { get; }

    public decimal? Budget { get; set; }

    public UtilityTable Utilities { get; }

    public ForbiddenSteps Forbidden { get; }

    /// <summary>A copy of the start state to try things in, valid until the next use.</summary>
    public WorldState Scratch()
    {
        (_scratch ??= Problem.CreateState()).CopyFrom(Start);
        return _scratch;
    }

    public void Reset()
    {
        Start.Reset();
        Budget = Problem.Scope.Lifted.Bound;
        Utilities.Reset();
        Forbidden.Clear();
    }

    /// <summary>Brings an engine up to date, and returns the unit of its utilities. After an exception the next call makes up for this one.</summary>
    public Scale WriteTo(Planner engine)
    {
        if (_written.Engine != engine)
            _written = (engine, -1, -1, -1);
        if (_written.Start != Start.Version)
            Problem.Facts.Encode(Start.Atoms, engine.Situation.Start);
        if (_written.Utilities != Utilities.Version)
            _utilityScale = Utilities.WriteTo(engine.Situation, engine.Task.Traits.IsClassical);
        if (_written.Forbidden != Forbidden.Version)
            Forbidden.WriteTo(engine.Situation);

        // A budget too large to hold binds no plan whose cost can be held, and the search throws on any other.
        engine.Situation.Bound = Budget is { } budget && engine.Task.CostScale.TryFloor(budget, out long units) ? units : OspTask.NoBound;
        _written = (engine, Start.Version, Utilities.Version, Forbidden.Version);
        return _utilityScale;
    }

    public PlanCheck Check(ReadOnlySpan<PlanStep> plan)
    {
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
}
