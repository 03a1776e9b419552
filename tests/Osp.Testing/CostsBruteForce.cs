using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Testing;

/// <summary>The oracle for tasks with several cost functions. Every level of every resource is a state of its own, so no dominance is assumed.</summary>
internal static class CostsBruteForce
{
    /// <summary>The best utility and the least cost of a plan that has it. The task must have finitely many such states, and no gainful cycle.</summary>
    public static Outcome? Solve(OspTask task) => Plans(task)
        .Select(state => (Outcome?)new Outcome(state.Utility(task), state.Cost))
        .MaxBy(outcome => (outcome!.Value.Utility, -outcome.Value.Cost));

    /// <summary>The ends of all plans, each by its path of the least penalty and then the least cost.</summary>
    public static IEnumerable<GroundState> Plans(OspTask task)
    {
        ImmutableArray<Resource> resources = task.Structure.Numerics.Resources;
        bool[] rises = [.. resources.Select((_, index) => task.Operators.Any(action => action.Numeric.Uses.Any(use => use.Resource == index && (use.Sets || use.Change > 0))))];
        Dictionary<string, GroundState> best = [];
        for (Queue<GroundState> open = new([GroundState.StartOf(task)]); open.TryDequeue(out GroundState? state);)
        {
            string key = string.Concat(
                state.Values.Select(value => (long)value).Concat(state.Levels).Concat(state.Fluents.Select(fluent => fluent.Numerator)).Append(task.Bound == OspTask.NoBound ? 0 : state.Cost).Select(number => (char)number));
            if (best.TryGetValue(key, out GroundState? known) && (known.Penalty, known.Cost).CompareTo((state.Penalty, state.Cost)) <= 0)
                continue;
            best[key] = state;
            foreach (GroundOperator action in task.Operators)
            {
                if (action.Cost <= task.Bound - state.Cost && state.After(task.Structure, action) is { } next && next.Levels.Index().All(level => rises[level.Index] || level.Item >= resources[level.Index].AtEnd))
                    open.Enqueue(next);
            }
        }

        return best.Values.Where(state => state.IsGoal(task));
    }

    /// <summary>The end of a sequence of operators; null when it is no plan.</summary>
    public static GroundState? End(OspTask task, IEnumerable<int> plan)
    {
        GroundState? state = GroundState.StartOf(task);
        foreach (int action in plan)
            state = state?.After(task.Structure, task.Operators[action]);
        return state is not null && state.Cost <= task.Bound && state.IsGoal(task) ? state : null;
    }

    public static Outcome? Replay(OspTask task, IEnumerable<int> plan) => End(task, plan) is { } state ? new Outcome(state.Utility(task), state.Cost) : null;
}
