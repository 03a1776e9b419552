namespace Osp.Search;

/// <summary>A report from a running search, in the user's numbers.</summary>
/// <param name="Utility">The utility of the best plan so far; <see langword="null"/> without one.</param>
/// <param name="UpperBound">No plan has more utility than this.</param>
/// <param name="Statistics">The work so far.</param>
public readonly record struct SearchProgress(decimal? Utility, decimal UpperBound, SearchStatistics Statistics)
{
    /// <summary>For a PDDL problem with a metric: that of the best plan so far.</summary>
    public decimal? Metric { get; init; }

    /// <summary>For a PDDL problem with a metric: a value that no plan beats, if one is known.</summary>
    public decimal? MetricBound { get; init; }
}
