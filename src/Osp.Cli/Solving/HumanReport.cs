using System.Globalization;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;
using Osp.Pddl.Checking;
using Osp.Search.Scheduling;
using OspCompiled;

namespace Osp.Cli.Solving;

/// <summary>A result for people: the plan, what it gains and leaves out, and last, where a long plan cannot push it off the screen, the verdict.</summary>
internal static class HumanReport
{
    public static IEnumerable<string> Of(Outcome outcome)
    {
        if (outcome.Answer is { } answer)
        {
            yield return answer.Steps.Count == 0 ? "Plan: do nothing" : "Plan:";
            foreach (string step in answer.Steps)
                yield return "  " + step;

            (List<Prize> prizes, List<Violation> violations) = answer.Details?.Invoke() ?? ([], []);
            var lines = new List<string>();
            List(lines, "Gains:", prizes.FindAll(prize => prize.IsHeld && prize.Value > 0));
            List(lines, "Penalties:", prizes.FindAll(prize => prize.IsHeld && prize.Value < 0));
            List(lines, "Left out:", prizes.FindAll(prize => !prize.IsHeld && prize.Value > 0));
            List(lines, "Violated:", violations.ConvertAll(violation => new Prize(violation.Preference + (violation.Count > 1 ? $", {Format.Count(violation.Count, "time")}" : ""), violation.Loss, true)));
            List(lines, "Budgets left:", [.. answer.Budgets.Where(budget => budget.Name != BudgetUse.Bound).Select(budget => new Prize($"{budget.Name}, from {Numbers.Format(budget.Start)}", budget.Left, true))]);
            foreach (string line in lines)
                yield return line;
            yield return "";
        }

        yield return Verdict(outcome);
        yield return Effort(outcome);
    }

    public static IEnumerable<string> Of(List<TechniqueReport> techniques)
    {
        int width = techniques.Max(technique => technique.Name.Length);
        return techniques.Select(technique => string.Create(
            CultureInfo.InvariantCulture,
            $"{technique.Name.PadRight(width)}  {technique.Time.TotalSeconds,8:0.000} s{(technique.TimeBeside > TimeSpan.Zero ? $" and {Format.Seconds(technique.TimeBeside)} on other threads" : "")}  {technique.Achievement.Text}"));
    }

    /// <summary>What a plan is judged by, such as "utility 26".</summary>
    public static string Worth(Outcome outcome, Answer answer) => outcome.IsMetric ? $"metric {Numbers.Format(answer.Metric!.Value)}" : $"utility {Numbers.Format(answer.Utility)}";

    private static void List(List<string> lines, string title, List<Prize> prizes)
    {
        if (prizes.Count == 0)
            return;

        int width = 0;
        foreach (Prize prize in prizes)
            width = Math.Max(width, Numbers.Format(prize.Value).Length);
        lines.Add(title);
        foreach (Prize prize in prizes)
            lines.Add($"{Numbers.Format(prize.Value).PadLeft(width + 2)}  {prize.Fact}");
    }

    private static string Verdict(Outcome outcome)
    {
        string? bound = outcome.Problem?.Bound is { } budget ? Numbers.Format(budget) : null;
        bool isClassical = outcome.Problem is { IsClassical: true };
        string? worth = outcome.Answer is not { } answer ? null
            : $"{(isClassical ? "" : $"{Worth(outcome, answer)} at ")}cost {Numbers.Format(answer.Cost)}{(bound is null ? "" : $" of {bound}")}, in {Format.Count(answer.Steps.Count, "step")}";
        if (outcome.Stop == StopReasons.None)
            return worth is null ? $"Unsolvable: no plan reaches the goal{(bound is null ? "" : $" within the bound of {bound}")}." : $"Optimal: {worth}.";

        string reason = outcome.Stop.HasFlag(StopReasons.Signal) ? "Interrupted" : outcome.Stop.HasFlag(StopReasons.Memory) ? "Out of memory" : "Out of time";
        string ceiling = outcome.IsMetric ? outcome.MetricBound is { } best ? $" No plan has a better metric than {Numbers.Format(best)}." : " No limit on the metric is known."
            : outcome.UpperBound is { } upper && !isClassical ? $" No plan has more utility than {Numbers.Format(upper)}." : "";
        return $"{reason} while {outcome.Clock.Phase.ToString().ToLowerInvariant()}. {(worth is null ? "No plan was found." : $"Best so far: {worth}.")}{ceiling}";
    }

    private static string Effort(Outcome outcome)
    {
        PhaseClock clock = outcome.Clock;
        string compiling = clock[Phase.Compiling] > TimeSpan.Zero ? $", compile {Format.Seconds(clock[Phase.Compiling])}" : "";
        return $"{Format.Count(outcome.Statistics.Expanded, "state")} expanded, {Format.Megabytes(outcome.PeakMemoryBytes)}; "
            + $"translate {Format.Seconds(clock[Phase.Translating])}{compiling}, search {Format.Seconds(clock[Phase.Searching])}.";
    }
}
