namespace Osp.Search.Heuristics;

/// <summary>An admissible heuristic for a multiple-cost-function task: it never overestimates the primary cost to the goal.</summary>
public interface IMcfHeuristic
{
    /// <summary>The value for a state from which no plan keeps within the budgets.</summary>
    public const long Infinity = long.MaxValue;

    /// <summary>The value when no lower bound is known, as where a negative cycle is within reach.</summary>
    public const long MinusInfinity = long.MinValue;

    /// <summary>At most the primary cost of the best plan from a state; or <see cref="Infinity"/> or <see cref="MinusInfinity"/>.</summary>
    /// <param name="state">A value for each variable.</param>
    /// <param name="budgets">For each secondary cost, what is left of its bound after some path from the initial state to this one, or less.</param>
    long Estimate(ReadOnlySpan<int> state, ReadOnlySpan<long> budgets);
}
