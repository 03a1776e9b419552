using Osp.Model;
using Osp.Search.Heuristics;

namespace Osp.Search.MultiCost;

/// <summary>Arithmetic for lower bounds on cost.</summary>
internal static class CostArithmetic
{
    public const long Infinity = IMcfHeuristic.Infinity;
    public const long MinusInfinity = IMcfHeuristic.MinusInfinity;

    /// <summary>The sum of two finite costs, capped so that it can be added to again. Rounding down keeps a lower bound one.</summary>
    public static long Add(long left, long right) => Math.Min(left + right, OspTask.MaxMagnitude);

    /// <summary>The budget that a heuristic follows, no more than can be added to safely.</summary>
    public static long BudgetAt(ReadOnlySpan<long> budgets, int index) => index < 0 ? OspTask.MaxMagnitude : Math.Min(budgets[index], OspTask.MaxMagnitude);
}
