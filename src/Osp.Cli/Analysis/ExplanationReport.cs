using Osp.Cli.Shell;
using Osp.Pddl.Checking;
using Osp.Search;
using OspCompiled;

namespace Osp.Cli.Analysis;

/// <summary>An explanation for people and as JSON.</summary>
internal static class ExplanationReport
{
    public static JsonObject Json(JsonObject json, Explanation explanation) => Add(json, explanation.Result)
        .Add("leftOut", explanation.LeftOut.Select(omission => new JsonObject()
            .Add("fact", omission.Fact.ToString())
            .Add("utility", omission.Utility)
            .Add("reason", NameOf(omission.Reason))
            .Add("leastCost", omission.LeastCost)
            .Add("bestUtilityWith", omission.BestWith?.Utility)
            .Add("upperBoundWith", omission.BestWith?.UpperBound)
            .Add("bestPlanWith", omission.BestWith is { } best ? PlanText.Steps(best.Plan) : null)))
        .Add("goalCost", explanation.GoalCost)
        .Add("goalUnreachable", explanation.IsGoalUnreachable);

    public static string Text(Explanation explanation, string status)
    {
        PlanResult result = explanation.Result;
        if (!result.HasPlan)
            return PlanText.Lines([WithoutPlan(explanation, status)]);

        List<string> lines = [.. result.Plan.IsEmpty ? ["The plan is to do nothing."] : PlanText.Steps(result.Plan), ""];
        string worth = $"utility {Numbers.Format(result.Utility)} at cost {Numbers.Format(result.Cost)}";
        lines.Add(result.IsOptimal ? $"Optimal: {worth}." : $"Best so far: {worth}; no plan has more than {Numbers.Format(result.UpperBound)}.");
        lines.Add(explanation.LeftOut.IsEmpty ? "Nothing was left out." : "Left out:");
        lines.AddRange(explanation.LeftOut.Select(omission => $"  {omission}"));
        if (explanation.Stop is not null)
            lines.Add($"{PlanText.Stopped(status)}, before every answer was proven.");
        return PlanText.Lines(lines);
    }

    private static string WithoutPlan(Explanation explanation, string status) => explanation switch
    {
        { GoalCost: { } cost } => $"Unsolvable: the goal costs {Numbers.Format(cost)}, which is over the budget.",
        { IsGoalUnreachable: true } => "Unsolvable: the goal is unreachable at any cost.",
        { Result.Status: SolveStatus.Unsolvable } => "Unsolvable: no plan within the budget reaches the goal. A limit stopped the search for a dearer one.",
        _ => $"{PlanText.Stopped(status)}, with no plan.",
    };

    private static JsonObject Add(JsonObject json, PlanResult result) => json
        .Add("utility", result.HasPlan ? result.Utility : null)
        .Add("upperBound", result.UpperBound)
        .Add("cost", result.HasPlan ? result.Cost : null)
        .Add("plan", result.HasPlan ? PlanText.Steps(result.Plan) : null);

    private static string NameOf(OmissionReason reason) => reason switch
    {
        OmissionReason.Unreachable => "unreachable",
        OmissionReason.OverBudget => "overBudget",
        OmissionReason.ConflictsWithGoal => "conflictsWithGoal",
        OmissionReason.TradedAway => "tradedAway",
        _ => "undecided",
    };
}
