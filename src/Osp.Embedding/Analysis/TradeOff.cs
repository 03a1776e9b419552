using Osp.Pddl;
using Osp.Search;
using Osp.Search.Contracts;

namespace OspCompiled;

/// <summary>A plan that no other matches in utility, or in the metric, for as little of a budget.</summary>
public sealed class TradeOffPoint
{
    private readonly Lazy<ImmutableArray<PlanStep>> _plan;

    internal TradeOffPoint(decimal cost, decimal utility, decimal? metric, Func<ImmutableArray<PlanStep>> plan) =>
        (Cost, Utility, Metric, _plan) = (cost, utility, metric, new Lazy<ImmutableArray<PlanStep>>(plan));

    /// <summary>The least budget that buys this plan: its cost, or its use of the fluent that the trade-off is over.</summary>
    public decimal Cost { get; }

    /// <summary>The best utility from this budget up to the next point's.</summary>
    public decimal Utility { get; }

    /// <summary>The best metric from this budget up to the next point's, where the metric is what plans are judged by; otherwise null.</summary>
    public decimal? Metric { get; }

    /// <summary>The plan.</summary>
    public ImmutableArray<PlanStep> Plan => _plan.Value;
}

/// <summary>The best plan at every budget up to a bound.</summary>
public sealed class TradeOff
{
    internal TradeOff(ResultReader reader, ResourceLevel? over, StepTable steps)
    {
        (Planner engine, ScoreMap score) = (reader.Engine, reader.Score);
        (Status, Statistics) = (engine.Status, engine.Statistics);
        Points = [.. engine.Curve.Select(point => Describe(point, over?.ToDecimal(point.Cost) ?? engine.Situation.CostScale.ToDecimal(point.Cost), score, steps))];
    }

    /// <summary>How the search ended. After a limit the points are real plans, but better ones may exist.</summary>
    public SolveStatus Status { get; }

    /// <summary>The points, by rising cost, each better than the last.</summary>
    public ImmutableArray<TradeOffPoint> Points { get; }

    /// <summary>The work that the search did.</summary>
    public SearchStatistics Statistics { get; }

    /// <summary>The best point within a budget; null when the hard goal costs more.</summary>
    public TradeOffPoint? At(decimal budget) => Points.LastOrDefault(point => point.Cost <= budget);

    /// <summary>The points share the beginnings of their plans, and writing all of those out would take quadratic time.</summary>
    private static TradeOffPoint Describe(CurvePoint point, decimal cost, ScoreMap score, StepTable steps) =>
        new(cost, score.UtilityOf(point.Utility), score.IsMetric ? score.MetricOf(point.Utility, 0) : null, () => ImmutableArray.CreateRange(point.Plan, steps.StepOf));
}
