namespace Osp.Cli.Solving;

/// <summary>A point of a trade-off curve in the user's numbers. Its plan is fetched when it is asked for, and not kept.</summary>
/// <param name="Budget">What the plan uses of the budget that the curve is over.</param>
/// <param name="Value">Its utility, or its metric.</param>
/// <param name="Length">The number of its steps.</param>
/// <param name="Plan">Its steps.</param>
/// <param name="Cost">Its cost.</param>
internal readonly record struct CurveRow(decimal Budget, decimal Value, int Length, Func<IReadOnlyCollection<string>> Plan, Func<decimal> Cost);

/// <summary>The points of a trade-off curve, by rising budget. Each is converted as it is read.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="RowAt">Makes one.</param>
/// <param name="IsMetric">Whether the values are metrics and not utilities.</param>
/// <param name="Bound">The most budget that there is.</param>
/// <param name="Over">The fluent that is the budget; null for the cost.</param>
internal sealed record Curve(int Count, Func<int, CurveRow> RowAt, bool IsMetric, decimal? Bound, string? Over = null)
{
    public IEnumerable<CurveRow> Rows => Enumerable.Range(0, Count).Select(RowAt);

    public string ValueName => IsMetric ? "Metric" : "Utility";

    public CurveRow this[int index] => RowAt(index);

    /// <summary>Before the search has begun, the only point is the empty plan, unless a hard goal rules it out.</summary>
    public static Curve Of(Outcome outcome) => outcome.Curve ?? new Curve(
        outcome.Answer is null ? 0 : 1, _ => new CurveRow(0, outcome.IsMetric ? outcome.Answer!.Metric!.Value : outcome.Answer!.Utility, 0, () => [], () => 0), outcome.IsMetric, outcome.Problem?.Bound);
}
