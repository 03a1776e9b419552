namespace Osp.Search.Heuristics;

/// <summary>An admissible heuristic for an oversubscription task: it never underestimates the utility still within reach.</summary>
public interface IOspHeuristic
{
    /// <summary>The value for a state from which no plan reaches the hard goal within the budget.</summary>
    public const long NoPlan = long.MinValue;

    /// <summary>At least the utility of the best plan from a state, in the task's units and with its constant utility; or <see cref="NoPlan"/>.</summary>
    /// <param name="state">A value for each variable.</param>
    /// <param name="budget">The cost that may still be spent.</param>
    long UpperBound(ReadOnlySpan<int> state, long budget);
}
