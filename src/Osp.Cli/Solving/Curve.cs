using Osp.Model;
using Osp.Search.Contracts;

namespace Osp.Cli.Solving;

/// <summary>A point of a trade-off curve in the user's numbers. Its plan is fetched when it is asked for, and not kept.</summary>
internal readonly record struct CurveRow(decimal Cost, decimal Utility, Func<IReadOnlyCollection<string>> Plan);

/// <summary>The points of a trade-off curve, by rising cost and utility. Each is converted as it is read.</summary>
internal sealed class Curve(int count, Func<int, CurveRow> rowAt)
{
    public Curve(OspTask task, IReadOnlyList<CurvePoint> points)
        : this(points.Count, index => new CurveRow(
            task.CostScale.ToDecimal(points[index].Cost), task.UtilityScale.ToDecimal(points[index].Utility), () => new StepNames(task, points[index].Plan)))
    {
    }

    public int Count => count;

    public IEnumerable<CurveRow> Rows => Enumerable.Range(0, count).Select(rowAt);

    public CurveRow this[int index] => rowAt(index);

    /// <summary>Before the search has begun, the only point is the empty plan, unless a hard goal rules it out.</summary>
    public static Curve Of(Outcome outcome) =>
        outcome.Curve ?? new Curve(outcome.Answer is null ? 0 : 1, _ => new CurveRow(outcome.Answer!.Cost, outcome.Answer.Utility, () => outcome.Answer.Steps));
}
