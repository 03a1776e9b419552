using Osp.Model;

namespace Osp.Testing;

/// <summary>A state and the least cost of reaching it.</summary>
public sealed record Reached(ImmutableArray<int> State, long Cost);

/// <summary>The utility of a plan and its cost.</summary>
public readonly record struct Outcome(long Utility, long Cost);

/// <summary>The oracle: visits every state within the budget, on unpacked states, and prunes nothing.</summary>
public static class BruteForce
{
    /// <summary>The best utility and the least cost of a plan that has it; null when the hard goal is out of reach.</summary>
    public static Outcome? Solve(OspTask task) => Solve(task, task.InitialState, task.Bound);

    public static Outcome? Solve(OspTask task, ImmutableArray<int> start, long budget) =>
        Reachable(task.Structure, start, budget)
            .Where(reached => TaskStructure.Holds(task.Goal, reached.State.AsSpan()))
            .Select(reached => (Outcome?)new Outcome(task.UtilityOf(reached.State.AsSpan()), reached.Cost))
            .MaxBy(outcome => (outcome!.Value.Utility, -outcome.Value.Cost));

    public static IReadOnlyList<Reached> Reachable(TaskStructure structure, ImmutableArray<int> start, long budget)
    {
        List<Reached> reached = [];
        HashSet<string> seen = [];
        PriorityQueue<int[], long> open = new([(start.ToArray(), 0L)]);
        while (open.TryDequeue(out int[]? state, out long cost))
        {
            if (!seen.Add(string.Concat(state.Select(value => (char)value))))
                continue;
            reached.Add(new Reached([.. state], cost));
            foreach (GroundOperator action in structure.Operators)
            {
                if (action.Cost > budget - cost || !TaskStructure.Holds(action.Preconditions, state))
                    continue;
                int[] successor = new int[state.Length];
                structure.Apply(action, state, successor);
                open.Enqueue(successor, cost + action.Cost);
            }
        }

        return reached;
    }

    /// <summary>What a sequence of operators achieves; null when it is no plan of the task.</summary>
    public static Outcome? Replay(OspTask task, IEnumerable<int> plan)
    {
        int[] state = [.. task.InitialState];
        long cost = 0;
        foreach (GroundOperator action in plan.Select(index => task.Operators[index]))
        {
            if (!TaskStructure.Holds(action.Preconditions, state))
                return null;
            task.Structure.Apply(action, [.. state], state);
            cost += action.Cost;
        }

        return cost <= task.Bound && TaskStructure.Holds(task.Goal, state) ? new Outcome(task.UtilityOf(state), cost) : null;
    }
}
