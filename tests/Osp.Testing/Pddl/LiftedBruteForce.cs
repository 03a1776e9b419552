using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Pddl.Validation;

namespace Osp.Testing;

/// <summary>The utility of a plan and its cost, in the user's numbers.</summary>
public readonly record struct Worth(decimal Utility, decimal Cost);

/// <summary>The oracle for PDDL: visits every state within the budget with the lifted interpreter, and shares nothing with the translator.</summary>
public static class LiftedBruteForce
{
    /// <summary>The best utility and the least cost of a plan that has it; null when the hard goal is out of reach.</summary>
    public static Worth? Solve(PddlSample sample) => Solve(sample.Domain, sample.Problem);

    public static Worth? Solve(string domain, string problem) => Curve(Read(domain, problem)) is [.., var best] ? best : null;

    /// <summary>Of some plans, those that are better than every one that costs no more, by rising cost.</summary>
    public static List<Worth> Curve(IEnumerable<Worth> plans)
    {
        List<Worth> curve = [];
        foreach (Worth plan in plans.OrderBy(plan => plan.Cost).ThenByDescending(plan => plan.Utility))
        {
            if (curve.Count == 0 || plan.Utility > curve[^1].Utility)
                curve.Add(plan);
        }

        return curve;
    }

    internal static LiftedProblem Read(string domain, string problem)
    {
        DiagnosticBag diagnostics = new();
        return new PddlReader(Limits.Default, diagnostics).ReadTask(new SourceFile("domain.pddl", domain), new SourceFile("problem.pddl", problem))
            ?? throw new ArgumentException($"{string.Join('\n', diagnostics.Items.Select(item => item.Message))}\n{domain}\n{problem}");
    }

    /// <summary>The best utility at every budget up to the bound; null when that takes more states than allowed.</summary>
    internal static List<Worth>? Curve(LiftedProblem problem, int maxStates = int.MaxValue)
    {
        LiftedInterpreter interpreter = new(problem);
        List<(LiftedState State, decimal Cost)> states = [.. Reachable(interpreter, problem.Bound).Take(maxStates)];
        return states.Count == maxStates
            ? null
            : Curve(states.Where(reached => interpreter.IsGoal(reached.State)).Select(reached => new Worth(interpreter.Utility(reached.State), reached.Cost)));
    }

    /// <summary>The states by rising cost, found as they are asked for.</summary>
    internal static IEnumerable<(LiftedState State, decimal Cost)> Reachable(LiftedInterpreter interpreter, decimal? budget)
    {
        HashSet<LiftedState> seen = [];
        PriorityQueue<LiftedState, decimal> open = new([(interpreter.Initial, 0m)]);
        while (open.TryDequeue(out LiftedState? state, out decimal cost))
        {
            if (!seen.Add(state))
                continue;
            yield return (state, cost);
            foreach ((_, LiftedState next, decimal price) in interpreter.Successors(state))
            {
                if (budget is null || cost + price <= budget)
                    open.Enqueue(next, cost + price);
            }
        }
    }
}
