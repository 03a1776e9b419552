using Osp.Cli.Shell;
using Osp.Cli.Solving;
using Osp.Cli.Supervision;
using Osp.Pddl.Checking;

namespace Osp.Cli.Analysis;

/// <summary>A trade-off curve as a table and as JSON. One plan is in memory at a time.</summary>
internal static class CurveReport
{
    private const int BarWidth = 30;

    public static void Json(Outcome outcome, TextWriter output)
    {
        (var json, var curve) = (new JsonObject(output), Curve.Of(outcome));
        json.Add("status", outcome.Status)
            .Add("over", curve.Over)
            .Add("bound", curve.Bound)
            .Add("points", curve.Rows, row => json
                .Add("budget", row.Budget)
                .Add("cost", row.Cost())
                .Add("utility", curve.IsMetric ? 0 : row.Value)
                .Add("metric", curve.IsMetric ? row.Value : null)
                .Add("plan", row.Plan()))
            .End();
    }

    public static IEnumerable<string> Text(Outcome outcome, bool showsPlans)
    {
        var curve = Curve.Of(outcome);
        string range = (curve.Over is null ? "budget" : $"use of {curve.Over}") + (curve.Bound is { } bound ? $" up to {Numbers.Format(bound)}" : "");
        string verdict = (outcome.Stop, curve.Count) switch
        {
            (StopReasons.None, 0) => $"Unsolvable: no plan reaches the goal at any {range}.",
            (StopReasons.None, _) => $"Optimal at every {range}. Between two rows, the upper one holds.",
            (_, 0) => $"{outcome.Stopped}: no plan was found.",
            _ => $"{outcome.Stopped}: these are real plans, but better ones may exist.",
        };
        return curve.Count == 0 ? [verdict] : Table(curve, showsPlans).Append("").Append(verdict);
    }

    private static IEnumerable<string> Table(Curve curve, bool showsPlans)
    {
        int width = Math.Max("Utility".Length, curve.Rows.Max(row => Math.Max(Numbers.Format(row.Budget).Length, Numbers.Format(row.Value).Length)));
        string Line(params string[] cells) => string.Join("  ", cells.Select(cell => cell.PadLeft(width)));

        decimal floor = curve.IsMetric ? curve[0].Value : Math.Min(0, curve[0].Value), span = curve[^1].Value - floor;
        yield return Line("Budget", curve.ValueName, "Steps");
        foreach (CurveRow row in curve.Rows)
        {
            string bar = new('#', span == 0 ? 0 : (int)Math.Ceiling((row.Value - floor) * BarWidth / span));
            yield return $"{Line(Numbers.Format(row.Budget), Numbers.Format(row.Value), Numbers.Format(row.Length))}  {bar}".TrimEnd();
            foreach (string step in showsPlans ? row.Plan() : [])
                yield return $"{new string(' ', width)}  {step}";
        }
    }
}
