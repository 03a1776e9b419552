namespace Osp.Search.Decomposition;

/// <summary>The fronts in the order of their merging: each has its most profitable plan first, and those come first whose second plan loses least against it.</summary>
internal sealed class PricedFronts
{
    private readonly BudgetPrices _prices;

    public PricedFronts(List<PartPlan>[] fronts, long[] rooms, BudgetPrices prices)
    {
        _prices = prices;
        Plans = [.. fronts.Select(front => front.OrderByDescending(plan => prices.Profit(plan)).ToArray()).OrderBy(plans => Loss(plans, 1))];
        Savings = new long[Plans.Length + 1][];
        Savings[^1] = new long[rooms.Length];
        for (int part = Plans.Length - 1; part >= 0; part--)
            Savings[part] = [.. Savings[part + 1].Select((later, budget) => later + Plans[part][0].Uses[budget] - Plans[part].Min(plan => plan.Uses[budget]))];

        // Every number in a bound is a short sum of terms no larger than this, and each part's best plan may be misjudged by the error of its own profits.
        double magnitude = rooms.Select((room, budget) => prices.Values[budget] * room).Sum() + fronts.Sum(front => front.Max(plan => (2.0 * Math.Abs(plan.Utility)) - prices.Profit(plan) + plan.Utility));
        Margin = 4e-15 * (rooms.Length + 4) * magnitude;
    }

    public PartPlan[][] Plans { get; }

    /// <summary>For each part, the most of each budget that it and all later ones can give back by leaving their first plans.</summary>
    public long[][] Savings { get; }

    /// <summary>More than the rounding error of any bound.</summary>
    public double Margin { get; }

    /// <summary>The profit that a part's plan has less than its first; infinite if there is no such part or plan.</summary>
    public double Loss(int part, int plan) => part < Plans.Length ? Loss(Plans[part], plan) : double.PositiveInfinity;

    private double Loss(PartPlan[] plans, int plan) => plan < plans.Length ? _prices.Profit(plans[0]) - _prices.Profit(plans[plan]) : double.PositiveInfinity;
}
