using System.Diagnostics;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Evaluators;
using Osp.Search.Heuristics;

namespace Osp.Search.MultiCost;

/// <summary>Solves multiple-cost-function tasks optimally, keeping each state's undominated cost vectors.</summary>
/// <remarks>It runs the task on a <see cref="Planner"/>, with the primary costs as penalties and each bounded secondary cost as a budget.</remarks>
public static class McfSolver
{
    /// <summary>Finds a plan of the least primary cost. With a heuristic that is A* when no primary cost is negative, and otherwise branch and bound.</summary>
    /// <param name="task">The task.</param>
    /// <param name="heuristic">An admissible heuristic for it, or none.</param>
    /// <param name="cancellation">Ends the search with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="OverflowException">The cost of a path passes <see cref="OspTask.MaxMagnitude"/>.</exception>
    /// <exception cref="InsufficientMemoryException">The search does not fit the memory.</exception>
    public static McfResult Solve(McfTask task, IMcfHeuristic? heuristic = null, CancellationToken cancellation = default)
    {
        McfResult result = SolveWithin(task, new McfOptions { Heuristic = heuristic }, cancellation);
        return result.Status switch
        {
            McfStatus.Cancelled => throw new OperationCanceledException(cancellation),
            McfStatus.Memory => throw new InsufficientMemoryException("The search does not fit the memory. SolveWithin returns the best plan so far instead."),
            _ => result,
        };
    }

    /// <summary>The same with limits and progress. A limit or the token ends the search with the best plan so far and no exception.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="OverflowException">The cost of a path passes <see cref="OspTask.MaxMagnitude"/>.</exception>
    public static McfResult SolveWithin(McfTask task, McfOptions options, CancellationToken cancellation = default)
    {
        OspTask penalised = AsPenalties(task, out int[] resources);
        using Planner planner = Planner.Create(penalised);
        planner.Options = new SolveOptions
        {
            TimeLimit = options.TimeLimit,
            MemoryLimit = options.MemoryLimit,
            NodeLimit = options.NodeLimit,
            Threads = options.Threads,
            Progress = options.Progress is { } progress ? new ProgressRelay(planner, progress) : null,
            Evaluator = options.Heuristic is { } heuristic ? view => new McfEvaluator(view, heuristic, resources) : null,
        };
        McfStatus status = planner.Solve(cancellation) switch
        {
            SolveStatus.Optimal => McfStatus.Optimal,
            SolveStatus.Unsolvable => McfStatus.Unsolvable,
            SolveStatus.Unbounded => McfStatus.NegativeCycle,
            SolveStatus.Timeout => McfStatus.Timeout,
            SolveStatus.Memory => McfStatus.Memory,
            SolveStatus.NodeLimit => McfStatus.NodeLimit,
            _ => McfStatus.Cancelled,
        };
        ImmutableArray<int> plan = [.. planner.Plan];
        return new McfResult(task, status, planner.HasPlan, plan, status == McfStatus.NegativeCycle ? CycleOf(penalised, plan) : default, LowerBoundOf(planner), planner.Statistics.Expanded);
    }

    private static long? LowerBoundOf(Planner planner) => planner.HasUpperBound && planner.Status != SolveStatus.Unsolvable ? -planner.UpperBound : null;

    /// <summary>The task for a planner, and for each secondary cost its resource, or -1 if it has no bound.</summary>
    private static OspTask AsPenalties(McfTask task, out int[] resources)
    {
        NumericModel own = task.Structure.Numerics;
        int[] bounded = [.. Enumerable.Range(0, task.SecondaryCosts.Length).Where(index => task.SecondaryCosts[index].Bound != OspTask.NoBound)];
        resources = [.. Enumerable.Range(0, task.SecondaryCosts.Length).Select(index => Array.IndexOf(bounded, index) is >= 0 and int place ? own.Resources.Length + place : -1)];

        GroundOperator Priced(GroundOperator action, int index)
        {
            IEnumerable<ResourceUse> uses = bounded
                .Select((secondary, place) => (Resource: own.Resources.Length + place, Amount: task.SecondaryCosts[secondary].Costs[index]))
                .Where(use => use.Amount > 0)
                .Select(use => new ResourceUse(use.Resource, -use.Amount, AtLeast: use.Amount));
            return new GroundOperator(action.Name, action.Preconditions, action.Effects, 1)
            {
                Numeric = action.Numeric with { Penalty = task.PrimaryCosts[index], VariablePenalties = [], Uses = [.. action.Numeric.Uses, .. uses] },
            };
        }

        var structure = new TaskStructure(task.Structure.Variables, [.. task.Structure.Operators.Select(Priced)], task.Structure.Axioms)
        {
            Numerics = own with { Resources = [.. own.Resources, .. bounded.Select(index => new Resource(new GroundName("budget"), task.SecondaryCosts[index].Bound, AtEnd: 0))] },
        };
        return new OspTask(structure, task.InitialState, [], OspTask.NoBound, task.Goal);
    }

    /// <summary>The first steps that come back to a state with a lower primary cost and no less of any budget.</summary>
    private static Range CycleOf(OspTask task, ImmutableArray<int> plan)
    {
        List<GroundState> path = [GroundState.StartOf(task)];
        foreach (int action in plan)
        {
            GroundState last = path[^1].After(task.Structure, task.Operators[action])!;
            int start = path.FindLastIndex(earlier => earlier.Penalty > last.Penalty && earlier.Values.SequenceEqual(last.Values) && earlier.Fluents.SequenceEqual(last.Fluents)
                && earlier.Levels.Zip(last.Levels).All(levels => levels.First <= levels.Second));
            if (start >= 0)
                return start..path.Count;
            path.Add(last);
        }

        throw new UnreachableException("An unbounded plan has no cycle.");
    }

    private sealed class ProgressRelay(Planner planner, IProgress<McfProgress> target) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => target.Report(new McfProgress(planner.HasPlan ? -planner.Utility : null, LowerBoundOf(planner), value.Statistics));
    }
}
