using System.Diagnostics;
using Osp.Model;
using Osp.Pddl;
using Osp.Search;

namespace OspCompiled;

/// <summary>
/// Explains a plan by asking the search: first for the best plan with each missing fact added to the hard goal,
/// and then, where there is none, for the cheapest way to that fact alone. One engine answers all, so the memory limit holds.
/// </summary>
internal sealed class Explainer(Circumstances circumstances, Planner engine, CancellationToken cancellation)
{
    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly SolveOptions _options = engine.Options;
    private readonly Scale _utilityScale = circumstances.WriteTo(engine);
    private readonly ImmutableArray<Fact> _goal = engine.Task.Goal;
    private SolveStatus? _stop;

    public Explanation Explain()
    {
        PlanResult result = Solve();
        if (result.Status != SolveStatus.Unsolvable)
            return new Explanation(result, result.HasPlan ? ExplainOmissions(result) : []) { Stop = _stop };

        Announce("the cost of the goal", () => new Explanation(result, []));
        SeekCheapest();
        PlanResult cheapest = Ask(_goal, 1);
        return new Explanation(result, [], cheapest.IsOptimal ? cheapest.Cost : null, cheapest.Status == SolveStatus.Unsolvable) { Stop = _stop };
    }

    private ImmutableArray<Omission> ExplainOmissions(PlanResult result)
    {
        Missing[] missing = FindMissing(result);
        var omissions = new Omission?[missing.Length];
        ImmutableArray<Omission> SoFar() => [.. missing.Select((entry, index) => omissions[index] ?? new Omission(entry.Atom, entry.Utility, OmissionReason.Undecided))];
        bool MayAsk(string question, int index)
        {
            Announce($"{question} fact {index + 1} of {missing.Length}", () => new Explanation(result, SoFar()) { Stop = _stop });

            // Even a search that is cancelled at once takes time to begin, and there may be thousands.
            if (cancellation.IsCancellationRequested)
                _stop ??= SolveStatus.Cancelled;
            return !cancellation.IsCancellationRequested;
        }

        for (int index = 0; index < missing.Length; index++)
        {
            if (missing[index].Fact is null || MayAsk("the best plan with", index))
                omissions[index] = AskWith(missing[index], result, missing.Length - index);
        }

        SeekCheapest();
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

    private Missing[] FindMissing(PlanResult result)
    {
        WorldState end = circumstances.Scratch();
        foreach (PlanStep step in result.Plan)
            end.Apply(step);

        List<Missing> missing = [];
        foreach (var (atom, utility) in circumstances.Utilities)
        {
            ReadOnlySpan<int> key = circumstances.Start.Atoms.KeyOf(atom);
            if (utility > 0 && !end.Holds(key))
                missing.Add(new Missing(circumstances.Problem.Scope.AtomOf(key), utility, FactOf(atom)));
        }

        return [.. missing.OrderByDescending(entry => entry.Utility)];
    }

    /// <summary>Null when no plan has the fact, and it is still open why.</summary>
    private Omission? AskWith(Missing missing, PlanResult result, int questionsLeft)
    {
        if (missing.Fact is not { } fact)
            return new Omission(missing.Atom, missing.Utility, OmissionReason.Unreachable);
        if (_goal.Any(other => other.Variable == fact.Variable) || Ask(_goal.Add(fact), questionsLeft) is not { Status: not SolveStatus.Unsolvable } with)
            return null;
        bool isTraded = with.HasPlan && (result.IsOptimal || with.UpperBound <= result.Utility);
        return new Omission(missing.Atom, missing.Utility, isTraded ? OmissionReason.TradedAway : OmissionReason.Undecided, with.HasPlan ? with : null);
    }

    private Omission AskAlone(Missing missing, int questionsLeft)
    {
        PlanResult alone = Ask([missing.Fact!.Value], questionsLeft);
        OmissionReason reason = alone.Status == SolveStatus.Unsolvable ? OmissionReason.Unreachable
            : alone.HasPlan && !(alone.Cost > circumstances.Budget) ? OmissionReason.ConflictsWithGoal
            : alone.IsOptimal || _goal.IsEmpty ? OmissionReason.OverBudget
            : OmissionReason.Undecided;
        return new Omission(missing.Atom, missing.Utility, reason, leastCost: alone.IsOptimal ? alone.Cost : null);
    }

    /// <summary>Drops the budget and the utilities, so that only the cost of the goal is left.</summary>
    private void SeekCheapest()
    {
        (engine.Situation.Bound, engine.Situation.IsClassical) = (OspTask.NoBound, true);
        foreach (var (atom, _) in circumstances.Utilities)
        {
            if (FactOf(atom) is { } fact)
                engine.Situation.SetUtility(fact, 0);
        }
    }

    /// <summary>Solves for a goal within an even share of the time that is left. A heuristic that the user chose may not serve another goal.</summary>
    private PlanResult Ask(ImmutableArray<Fact> goal, int questionsLeft)
    {
        TimeSpan? left = _options.TimeLimit - Stopwatch.GetElapsedTime(_began);
        engine.Options = new SolveOptions
        {
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left / questionsLeft,
            NodeLimit = _options.NodeLimit,
            MemoryLimit = _options.MemoryLimit,
            ProcessMemoryLimit = _options.ProcessMemoryLimit,
            Threads = _options.Threads,
        };
        engine.Situation.Goal = goal;
        return Solve();
    }

    private PlanResult Solve()
    {
        if (engine.Solve(cancellation) is not (SolveStatus.Optimal or SolveStatus.Unsolvable) and var status)
            _stop ??= status;
        return new PlanResult(engine, _utilityScale, circumstances.Steps.StepOf);
    }

    private Fact? FactOf(int atom) => circumstances.Problem.Facts.Describe(atom) is { Role: AtomRole.Fact } mapped ? mapped.Fact : null;

    private sealed record Missing(Atom Atom, decimal Utility, Fact? Fact);
}
