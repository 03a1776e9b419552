using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Checking;
using Osp.Pddl.Lifted;

namespace Osp.Pddl;

/// <summary>Turns the one number that a search maximises into the user's utility and metric.</summary>
/// <param name="UtilityScale">The unit of that number, where it is a utility.</param>
/// <param name="Constant">The metric of a plan for which it is 0.</param>
/// <param name="PerUnit">What each unit adds to the metric; zero where it is a utility.</param>
/// <param name="InitialCost">The start of <c>total-cost</c>, if the metric is just that and the search does not count it as its number.</param>
internal readonly record struct ScoreMap(Scale UtilityScale, Rational Constant = default, Rational PerUnit = default, decimal? InitialCost = null)
{
    /// <summary>Whether the metric is what the search optimises. The problem then has no utilities.</summary>
    public bool IsMetric => PerUnit.Sign != 0;

    public static ScoreMap Of(LiftedProblem problem, NumberMap numbers, Scale utilityScale) => numbers.Metric is { PerUtility.Sign: not 0 } metric
        ? new ScoreMap(utilityScale, metric.Constant, metric.PerUtility)
        : new ScoreMap(utilityScale, InitialCost: problem.Metric is null ? null : problem.InitialCost);

    public decimal UtilityOf(long units) => IsMetric ? 0 : UtilityScale.ToDecimal(units);

    /// <summary>How much better so many more units make a plan, in utility or in the metric.</summary>
    public decimal WorthOf(long units) => IsMetric ? Numbers.Trim((decimal)units / PerUnit.Denominator) : UtilityScale.ToDecimal(units);

    /// <summary>Null if the problem has no metric.</summary>
    public decimal? MetricOf(long units, decimal cost)
    {
        if (!IsMetric)
            return InitialCost + cost;
        try
        {
            return Numbers.Trim((Constant + (PerUnit * units)).ToDecimal());
        }
        catch (OverflowException)
        {
            return Numbers.Trim(Constant.ToDecimal() + ((decimal)units * PerUnit.Numerator / PerUnit.Denominator));
        }
    }

    /// <summary>A metric that no plan beats; null without a metric, or while no bound is known.</summary>
    /// <param name="upperBound">The search's, which is <see cref="long.MaxValue"/> if it has none.</param>
    /// <param name="leastCost">What every plan is known to cost.</param>
    public decimal? MetricBound(long upperBound, decimal leastCost) => upperBound == long.MaxValue ? null : MetricOf(upperBound, leastCost);
}
