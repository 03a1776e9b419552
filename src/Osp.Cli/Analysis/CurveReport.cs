using Osp.Cli.Shell;
using Osp.Pddl.Checking;
using Osp.Search;
using OspCompiled;

namespace Osp.Cli.Analysis;

/// <summary>A trade-off curve as a table and as JSON.</summary>
internal static class CurveReport
{
    private const int BarWidth = 30;

    public static JsonObject Json(JsonObject json, TradeOff curve, decimal? budget) => json
        .Add("bound", budget)
        .Add("points", curve.Points.Select(point => new JsonObject().Add("cost", point.Cost).Add("utility", point.Utility).Add("plan", PlanText.Steps(point.Plan))));

    public static string Text(TradeOff curve, decimal? budget, string status, bool showsPlans)
    {
        string range = budget is { } bound ? $"budget up to {Numbers.Format(bound)}" : "budget";
        string verdict = curve.Status switch
        {
            SolveStatus.Optimal => $"Optimal at every {range}. Between two rows, the upper one holds.",
            SolveStatus.Unsolvable => $"Unsolvable: no plan reaches the goal at any {range}.",
            _ => $"{PlanText.Stopped(status)}: {(curve.Points.IsEmpty ? "no plan was found" : "these are real plans, but better ones may exist")}.",
        };
        return PlanText.Lines(curve.Points.IsEmpty ? [verdict] : [.. Table(curve.Points, showsPlans), "", verdict]);
    }

    private static IEnumerable<string> Table(ImmutableArray<TradeOffPoint> points, bool showsPlans)
    {
        int width = Math.Max("Utility".Length, points.Max(point => Math.Max(Numbers.Format(point.Cost).Length, Numbers.Format(point.Utility).Length)));
        string Row(params string[] cells) => string.Join("  ", cells.Select(cell => cell.PadLeft(width)));

        decimal floor = Math.Min(0, points[0].Utility), span = points[^1].Utility - floor;
        yield return Row("Budget", "Utility", "Steps");
        foreach (TradeOffPoint point in points)
        {
            string bar = new('#', span == 0 ? 0 : (int)Math.Ceiling((point.Utility - floor) * BarWidth / span));
            yield return $"{Row(Numbers.Format(point.Cost), Numbers.Format(point.Utility), Numbers.Format(point.Plan.Length))}  {bar}".TrimEnd();
            foreach (PlanStep step in showsPlans ? point.Plan : [])
                yield return $"{new string(' ', width)}  {step}";
        }
    }
}
