using Osp.Model;

namespace Osp.Search.Symbolic;

/// <summary>What an incumbent leaves of interest to the search. A state's loss is what its utility falls short of the task's maximum.</summary>
/// <remarks>
/// With a cost weight, a plan beats the incumbent only if its cost plus <see cref="EntryCost"/> of its last state's loss is
/// within <see cref="MaxCost"/>. That stays true when the entry cost is taken from an earlier, lower incumbent.
/// </remarks>
internal sealed class CostLimits(OspTask task, long weight)
{
    public bool IsNetBenefit => weight > 0;

    /// <summary>The highest cost of a plan that may beat the incumbent. It never rises.</summary>
    public long MaxCost(long incumbent) => IsNetBenefit ? Math.Min(task.Bound, Affordable(incumbent)) : task.Bound;

    /// <summary>The utility that a plan of this cost, at most <see cref="MaxCost"/>, must exceed.</summary>
    public long UtilityToBeat(long incumbent, long cost) => unchecked(incumbent + (weight * cost));

    public long NetValue(long utility, long cost) => unchecked(utility - (weight * cost));

    /// <summary>Equal for two incumbents if the backward search for one serves as well for the other.</summary>
    public long GoalKey(long incumbent) => IsNetBenefit ? BeyondBound(incumbent) : incumbent;

    /// <summary>The backward cost at which a goal state of this loss enters the search, rounded down.</summary>
    public long EntryCost(long incumbent, long loss) => IsNetBenefit ? Math.Max(0, (loss / weight) - BeyondBound(incumbent)) : 0;

    // The difference may need all 64 bits.
    private long Affordable(long incumbent) =>
        incumbent >= task.MaxUtility ? -1 : (long)Math.Min(unchecked((ulong)(task.MaxUtility - 1 - incumbent)) / (ulong)weight, long.MaxValue);

    // Cost that the incumbent would allow and the bound does not: so much loss takes nothing from a plan's budget.
    private long BeyondBound(long incumbent) => Affordable(incumbent) - MaxCost(incumbent);
}
