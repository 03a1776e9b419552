using Osp.Model;

namespace Osp.Search.MultiCost;

/// <summary>
/// What the built-in heuristics read: a task whose collecting chain is folded into a cost for ending in each fact.
/// The costs of plans are those of the task with the chain, and there are no half-collected states to represent.
/// </summary>
internal sealed class FoldedTask(McfTask task, long[]?[] finalCosts, long[]?[]? potentials)
{
    public FoldedTask(McfTask task)
        : this(task, new long[task.InitialState.Length][], null)
    {
    }

    public McfTask Task { get; } = task;

    /// <summary>For each collected variable, the primary cost of ending with each value; the least is 0.</summary>
    public long[]?[] FinalCosts { get; } = finalCosts;

    /// <summary>
    /// Given only when every operator's primary cost is the rise of these per-fact values, of which each variable's least is 0.
    /// The cost then splits by variable, and estimates for disjoint sets of variables add up.
    /// </summary>
    public long[]?[]? Potentials { get; } = potentials;

    /// <summary>The first secondary cost that has a bound, or -1. The heuristics ignore the others, which is admissible.</summary>
    public int BudgetIndex { get; } = Array.FindIndex([.. task.SecondaryCosts], secondary => secondary.Bound != OspTask.NoBound);

    public long Bound => BudgetIndex < 0 ? OspTask.MaxMagnitude : Task.SecondaryCosts[BudgetIndex].Bound;

    public long SecondaryCostOf(int action) => BudgetIndex < 0 ? 0 : Task.SecondaryCosts[BudgetIndex].Costs[action];
}
