using Osp.Cli.Shell;
using Osp.Cli.Solving;
using Osp.Cli.Supervision;
using Osp.Pddl.Checking;
using Osp.Search;
using OspCompiled;

namespace Osp.Cli.Analysis;

/// <summary>An explanation for people and as JSON.</summary>
internal static class ExplanationReport
{
    public static void Json(Outcome outcome, Explanation? explanation, TextWriter output)
    {
        var json = new JsonObject(output);
        void AddShortfall(Shortfall shortfall) => json.Add("budget", shortfall.Budget).Add("amount", shortfall.Amount);
        MachineReport.Summary(outcome, json)
            .Add("leftOut", explanation?.LeftOut ?? [], omission => json
                .Add("fact", omission.Fact.ToString())
                .Add("utility", omission.Utility)
                .Add("reason", NameOf(omission.Reason))
                .Add("leastCost", omission.LeastCost)
                .Add("shortfalls", omission.Shortfalls, AddShortfall)
                .Add("bestMetricWith", omission.BestWith?.Metric)
                .Add("bestUtilityWith", omission.BestWith?.Utility)
                .Add("upperBoundWith", omission.BestWith?.UpperBound)
                .Add("bestPlanWith", omission.BestWith is { } best ? new PlanText(best.Plan) : null))
            .Add("goalCost", explanation?.GoalCost)
            .Add("goalShortfalls", explanation?.GoalShortfalls ?? [], AddShortfall)
            .Add("goalUnreachable", explanation is { IsGoalUnreachable: true })
            .End();
    }

    public static IEnumerable<string> Text(Outcome outcome, Explanation? explanation)
    {
        if (explanation?.Result is not { HasPlan: true } result)
            return [WithoutPlan(outcome, explanation)];

        string worth = $"{HumanReport.Worth(outcome, outcome.Answer!)} at cost {Numbers.Format(result.Cost)}";
        string ceiling = !outcome.IsMetric ? $"; no plan has more than {Numbers.Format(result.UpperBound)}" : result.MetricBound is { } best ? $"; no plan beats {Numbers.Format(best)}" : "";
        List<string> lines = result.Plan.IsEmpty ? ["The plan is to do nothing.", ""] : [""];
        lines.Add(result.IsOptimal ? $"Optimal: {worth}." : $"Best so far: {worth}{ceiling}.");
        lines.Add(explanation.LeftOut.IsEmpty ? "Nothing was left out." : "Left out:");
        lines.AddRange(explanation.LeftOut.Select(omission => $"  {omission}"));
        if (outcome.Stop != StopReasons.None)
            lines.Add($"{outcome.Stopped}, before every answer was proven.");
        return new PlanText(result.Plan).Concat(lines);
    }

    private static string WithoutPlan(Outcome outcome, Explanation? explanation) => explanation switch
    {
        not null when Explanation.Describe(explanation.GoalShortfalls) is { } needs => $"Unsolvable: the cheapest plan for the goal needs {needs}.",
        { GoalCost: { } cost } => $"Unsolvable: the goal costs {Numbers.Format(cost)}, which is over the budget.",
        { IsGoalUnreachable: true } => "Unsolvable: the goal is unreachable at any cost.",
        { Result.Status: SolveStatus.Unsolvable, Stop: null } => "Unsolvable: no plan within the budget reaches the goal.",
        { Result.Status: SolveStatus.Unsolvable } => "Unsolvable: no plan within the budget reaches the goal. A limit stopped the search for a dearer one.",
        _ => $"{outcome.Stopped}, with no plan.",
    };

    private static string NameOf(OmissionReason reason) => reason switch
    {
        OmissionReason.Unreachable => "unreachable",
        OmissionReason.OverBudget => "overBudget",
        OmissionReason.ConflictsWithGoal => "conflictsWithGoal",
        OmissionReason.TradedAway => "tradedAway",
        _ => "undecided",
    };
}
