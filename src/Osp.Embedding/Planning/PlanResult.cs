using System.ComponentModel;
using System.Globalization;
using System.Text.Json.Serialization;
using Osp.Model;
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

    internal PlanResult(Planner engine, Scale utilityScale, Func<int, PlanStep> stepOf)
    {
        (Status, HasPlan, Statistics) = (engine.Status, engine.HasPlan, engine.Statistics);
        (Utility, UpperBound, Cost) = (utilityScale.ToDecimal(engine.Utility), utilityScale.ToDecimal(engine.UpperBound), engine.Situation.CostScale.ToDecimal(engine.Cost));
        Plan = ImmutableArray.CreateRange(engine.Plan.ToImmutableArray(), stepOf);
    }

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

    /// <summary>The most utility that a longer search could add; null without a plan.</summary>
    public decimal? Gap => HasPlan ? UpperBound - Utility : null;

    /// <summary>The work that the search did.</summary>
    public SearchStatistics Statistics { get; }

    /// <summary>The status, utility and cost, on one line.</summary>
    public override string ToString() => HasPlan
        ? string.Create(CultureInfo.InvariantCulture, $"{Status}: utility {Utility} of at most {UpperBound}, cost {Cost}, {Plan.Length} {(Plan.Length == 1 ? "step" : "steps")}")
        : $"{Status}: no plan";
}
