using Osp.Cli.Shell;
using Osp.Pddl.Checking;

namespace Osp.Cli.Solving;

/// <summary>The two forms of a result that programs read. Both must stay as they are; JSON may gain fields.</summary>
internal static class MachineReport
{
    public static void Json(Outcome outcome, TextWriter output) => Summary(outcome, new JsonObject(output))
        .Add("initialUpperBound", outcome.InitialUpperBound)
        .Add("maxUtility", outcome.MaxUtility)
        .Add("expanded", outcome.Statistics.Expanded)
        .Add("generated", outcome.Statistics.Generated)
        .Add("stored", outcome.Statistics.Stored)
        .Add("peakMemoryBytes", outcome.PeakMemoryBytes)
        .Add("translateSeconds", outcome.Clock[Phase.Translating])
        .Add("compileSeconds", outcome.Clock[Phase.Compiling])
        .Add("searchSeconds", outcome.Clock[Phase.Searching])
        .End();

    /// <summary>The fields that every result with one plan begins with.</summary>
    public static JsonObject Summary(Outcome outcome, JsonObject json) => json
        .Add("status", outcome.Status)
        .Add("utility", outcome.Answer?.Utility)
        .Add("upperBound", outcome.UpperBound)
        .Add("cost", outcome.Answer?.Cost)
        .Add("plan", outcome.Answer?.Steps)
        .Add("metric", outcome.Answer?.Metric)
        .Add("metricBound", outcome.MetricBound)
        .Add("budgets", outcome.Answer?.Budgets ?? [], budget => json.Add("name", budget.Name).Add("start", budget.Start).Add("left", budget.Left));

    /// <summary>In Fast Downward's form.</summary>
    public static void PlanFile(Answer answer, bool usesCosts, TextWriter file)
    {
        foreach (string step in answer.Steps)
            file.WriteLine(step);
        file.WriteLine($"; cost = {Numbers.Format(answer.Cost)} ({(usesCosts ? "general" : "unit")} cost)");
    }
}
