using Osp.Model;
using Osp.Search;

namespace OspCompiled;

/// <summary>A plan that no other matches in utility for as little cost.</summary>
public sealed class TradeOffPoint
{
    internal TradeOffPoint(decimal cost, decimal utility, ImmutableArray<PlanStep> plan) => (Cost, Utility, Plan) = (cost, utility, plan);

    /// <summary>The least budget that buys this utility.</summary>
    public decimal Cost { get; }

    /// <summary>The best utility from this budget up to the next point's.</summary>
    public decimal Utility { get; }

    /// <summary>A plan of that cost and utility.</summary>
    public ImmutableArray<PlanStep> Plan { get; }
}

/// <summary>The best utility at every budget up to a bound.</summary>
public sealed class TradeOff
{
    internal TradeOff(Planner engine, Scale utilityScale, StepTable steps)
    {
        (Status, Statistics) = (engine.Status, engine.Statistics);
        Points =
        [
            .. engine.Curve.Select(point =>
                new TradeOffPoint(engine.Task.CostScale.ToDecimal(point.Cost), utilityScale.ToDecimal(point.Utility), ImmutableArray.CreateRange(point.Plan, steps.StepOf))),
        ];
    }

    /// <summary>How the search ended. After a limit the points are real plans, but better ones may exist.</summary>
    public SolveStatus Status { get; }

    /// <summary>The points, by rising cost and utility.</summary>
    public ImmutableArray<TradeOffPoint> Points { get; }

    /// <summary>The work that the search did.</summary>
    public SearchStatistics Statistics { get; }

    /// <summary>The best point within a budget; null when the hard goal costs more.</summary>
    public TradeOffPoint? At(decimal budget) => Points.LastOrDefault(point => point.Cost <= budget);
}
