using System.Diagnostics;
using Osp.Model;
using Osp.Pddl;
using Osp.Search;
using Osp.Search.Engine;

namespace OspCompiled;

/// <summary>
/// Explains a plan by asking the search: first for the best plan with each missing fact added to the hard goal,
/// and where there is none, for the cheapest way to that fact alone.
/// </summary>
internal sealed class Explainer : IDisposable
{
    private readonly Circumstances _circumstances;
    private readonly PlanResult _result;
    private readonly SolveOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly Planner _best, _cheapest;
    private readonly Scale _utilityScale;
    private readonly long _began = Stopwatch.GetTimestamp();
    private int _questionsLeft = 1;

    private Explainer(Circumstances circumstances, PlanResult result, SolveOptions options, CancellationToken cancellation)
    {
        // A heuristic that serves the user's task may not serve one with another goal.
        _options = new SolveOptions { Threads = options.Threads, TimeLimit = options.TimeLimit, NodeLimit = options.NodeLimit, MemoryLimit = options.MemoryLimit, ProcessMemoryLimit = options.ProcessMemoryLimit };
        (_circumstances, _result, _cancellation) = (circumstances, result, cancellation);
        (_best, _cheapest) = (circumstances.Problem.CreateEngine(_options), circumstances.Problem.CreateEngine(_options));
        _utilityScale = circumstances.WriteTo(_best);
        circumstances.WriteTo(_cheapest);

        Situation bare = _cheapest.Situation;
        (bare.Bound, bare.IsClassical) = (OspTask.NoBound, true);
        foreach (var (atom, _) in circumstances.Utilities)
        {
            if (circumstances.Problem.Facts.Describe(atom) is { Role: AtomRole.Fact } mapped)
                bare.SetUtility(mapped.Fact, 0);
        }
    }

    public static Explanation Explain(Circumstances circumstances, PlanResult result, SolveOptions options, CancellationToken cancellation)
    {
        using var explainer = new Explainer(circumstances, result, options, cancellation);
        return result.Status == SolveStatus.Unsolvable ? explainer.ExplainGoal() : new Explanation(result, result.HasPlan ? explainer.ExplainOmissions() : [], null, false);
    }

    public void Dispose()
    {
        _best.Dispose();
        _cheapest.Dispose();
    }

    private Explanation ExplainGoal()
    {
        PlanResult cheapest = Ask(_cheapest, _best.Task.Goal);
        return new Explanation(_result, [], cheapest.IsOptimal ? cheapest.Cost : null, cheapest.Status == SolveStatus.Unsolvable);
    }

    private ImmutableArray<Omission> ExplainOmissions()
    {
        WorldState end = _circumstances.Scratch();
        foreach (PlanStep step in _result.Plan)
            end.Apply(step);

        List<(int Atom, decimal Utility)> missing = [];
        foreach (var (atom, utility) in _circumstances.Utilities)
        {
            if (utility > 0 && !end.Holds(_circumstances.Start.Atoms.KeyOf(atom)))
                missing.Add((atom, utility));
        }

        _questionsLeft = missing.Count;
        List<Omission> omissions = [];
        foreach (var (atom, utility) in missing.OrderByDescending(entry => entry.Utility))
        {
            omissions.Add(Explain(atom, utility));
            _questionsLeft--;
        }

        return [.. omissions];
    }

    private Omission Explain(int id, decimal utility)
    {
        Atom atom = _circumstances.Problem.Scope.AtomOf(_circumstances.Start.Atoms.KeyOf(id));
        if (_circumstances.Problem.Facts.Describe(id) is not { Role: AtomRole.Fact, Fact: var fact })
            return new Omission(atom, utility, OmissionReason.Unreachable);

        ImmutableArray<Fact> goal = _best.Task.Goal;
        if (!goal.Any(other => other.Variable == fact.Variable && other != fact))
        {
            PlanResult with = Ask(_best, goal.Contains(fact) ? goal : goal.Add(fact));
            bool isNoBetter = _result.IsOptimal || with.UpperBound <= _result.Utility;
            if (with.Status != SolveStatus.Unsolvable)
                return new Omission(atom, utility, with.HasPlan && isNoBetter ? OmissionReason.TradedAway : OmissionReason.Undecided, with.HasPlan ? with : null);
        }

        PlanResult alone = Ask(_cheapest, [fact]);
        OmissionReason reason = alone.Status == SolveStatus.Unsolvable ? OmissionReason.Unreachable
            : alone.HasPlan && !(alone.Cost > _circumstances.Budget) ? OmissionReason.ConflictsWithGoal
            : alone.IsOptimal || goal.IsEmpty ? OmissionReason.OverBudget
            : OmissionReason.Undecided;
        return new Omission(atom, utility, reason, leastCost: alone.IsOptimal ? alone.Cost : null);
    }

    /// <summary>Solves for a goal, within an even share of the time that is left.</summary>
    private PlanResult Ask(Planner engine, ImmutableArray<Fact> goal)
    {
        TimeSpan? left = _options.TimeLimit - _result.Statistics.Elapsed - Stopwatch.GetElapsedTime(_began);
        engine.Options = _options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left / _questionsLeft };
        engine.Situation.Goal = goal;
        engine.Solve(_cancellation);
        return new PlanResult(engine, _utilityScale, _circumstances.Steps.StepOf);
    }
}
