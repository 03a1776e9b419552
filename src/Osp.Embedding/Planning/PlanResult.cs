using System.ComponentModel;
using System.Text.Json.Serialization;
using Osp.Search;

namespace OspCompiled;

/// <summary>The outcome of a search, in the numbers of the PDDL. It never changes.</summary>
public sealed class PlanResult
{
    /// <summary>For System.Text.Json.</summary>
    [JsonConstructor]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PlanResult(SolveStatus status, bool hasPlan, ImmutableArray<PlanStep> plan, decimal utility, decimal cost, decimal upperBound, SearchStatistics statistics) =>
        (Status, HasPlan, Plan, Utility, Cost, UpperBound, Statistics) =
            (status, hasPlan, plan.IsDefault ? throw new ArgumentNullException(nameof(plan)) : plan, utility, cost, upperBound, statistics);

    /// <summary>How the search ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>Whether the plan is proven optimal.</summary>
    public bool IsOptimal => Status == SolveStatus.Optimal;

    /// <summary>Whether there is a plan. Without a hard goal there always is, if only the empty one.</summary>
    public bool HasPlan { get; }

    /// <summary>The steps of the best plan that was found; empty without one.</summary>
    public ImmutableArray<PlanStep> Plan { get; }

    /// <summary>The plan's utility; 0 without a plan.</summary>
    public decimal Utility { get; }

    /// <summary>The plan's cost; 0 without a plan.</summary>
    public decimal Cost { get; }

    /// <summary>No plan has more utility than this.</summary>
    public decimal UpperBound { get; }

    /// <summary>The plan's value under the problem's metric; null without a plan or a metric.</summary>
    public decimal? Metric { get; init; }

    /// <summary>No plan has a better metric than this; null without a metric, or while no bound is known.</summary>
    public decimal? MetricBound { get; init; }

    /// <summary>Whether the best plan is the one with the best <see cref="Metric"/>. The problem then has no utilities, so <see cref="Utility"/> is 0.</summary>
    public bool OptimisesMetric { get; init; }

    /// <summary>What the plan leaves of each budget; empty without a plan.</summary>
    public ImmutableArray<BudgetUse> Budgets { get => field.IsDefault ? [] : field; init; }

    /// <summary>The most that a longer search could improve the utility or the metric; null without a plan or a bound.</summary>
    public decimal? Gap => !HasPlan ? null : !OptimisesMetric ? UpperBound - Utility : MetricBound - Metric is { } gap ? Math.Abs(gap) : null;

    /// <summary>The work that the search did.</summary>
    public SearchStatistics Statistics { get; }

    /// <summary>What a plan is judged by, and the best that any plan can have.</summary>
    internal (decimal? Value, decimal? Bound) Score => OptimisesMetric ? (Metric, MetricBound) : (Utility, UpperBound);

    /// <summary>The status, the utility or the metric, and the cost, on one line.</summary>
    public override string ToString()
    {
        FormattableString worth = $"utility {Utility} of at most {UpperBound}";
        if (OptimisesMetric)
            worth = $"metric {Metric} of at best {(object?)MetricBound ?? "any value"}";
        return HasPlan ? FormattableString.Invariant($"{Status}: {FormattableString.Invariant(worth)}, cost {Cost}, {Plan.Length} {(Plan.Length == 1 ? "step" : "steps")}") : $"{Status}: no plan";
    }
}
