using Osp.Search.Heuristics;

namespace Osp.Search.MultiCost;

/// <summary>Solves multiple-cost-function tasks optimally, keeping each state's undominated cost vectors.</summary>
public static class McfSolver
{
    /// <summary>Finds a plan of the least primary cost: by A* when no primary cost is negative, otherwise by branch and bound.</summary>
    /// <param name="task">The task.</param>
    /// <param name="heuristic">An admissible heuristic for it, or none.</param>
    /// <param name="cancellation">Ends the search with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="OverflowException">The cost of a path does not fit 64 bits.</exception>
    public static McfResult Solve(McfTask task, IMcfHeuristic? heuristic = null, CancellationToken cancellation = default) =>
        new McfSearch(task, heuristic).Run(cancellation);
}
