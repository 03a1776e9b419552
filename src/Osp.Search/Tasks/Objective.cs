namespace Osp.Search.Tasks;

/// <summary>What makes one plan better than another. A plan's utility is that of its last state, less its penalties.</summary>
internal enum Objective
{
    MostUtility,

    /// <summary>The cheapest plan whose utility is the known optimum.</summary>
    LeastCost,

    /// <summary>The most utility at every budget.</summary>
    TradeOff,
}

/// <summary>What one search is for. That decides which cost function it follows first.</summary>
/// <param name="Objective">What makes a plan better.</param>
/// <param name="Resource">For a trade-off, the budget that it is drawn over; null for the plan's cost.</param>
/// <param name="AvoidsLargeCosts">Whether penalties must stay out of the main cost, so that no path is cut off at the largest cost that fits.</param>
internal readonly record struct Purpose(Objective Objective, int? Resource = null, bool AvoidsLargeCosts = false);
