using System.Text;
using Osp.Cli.Shell;
using Osp.Pddl.Checking;

namespace Osp.Cli.Solving;

/// <summary>The two forms of a result that programs read. Both must stay as they are; JSON may gain fields.</summary>
internal static class MachineReport
{
    public static string Json(Outcome outcome) => new JsonObject()
        .Add("status", outcome.Status)
        .Add("utility", outcome.Answer?.Utility)
        .Add("upperBound", outcome.UpperBound)
        .Add("cost", outcome.Answer?.Cost)
        .Add("plan", outcome.Answer?.Steps)
        .Add("initialUpperBound", outcome.InitialUpperBound)
        .Add("maxUtility", outcome.MaxUtility)
        .Add("expanded", outcome.Statistics.Expanded)
        .Add("generated", outcome.Statistics.Generated)
        .Add("stored", outcome.Statistics.Stored)
        .Add("peakMemoryBytes", outcome.PeakMemoryBytes)
        .Add("translateSeconds", outcome.Clock[Phase.Translating])
        .Add("compileSeconds", outcome.Clock[Phase.Compiling])
        .Add("searchSeconds", outcome.Clock[Phase.Searching])
        .ToString();

    /// <summary>In Fast Downward's form.</summary>
    public static string PlanFile(Answer answer, bool usesCosts)
    {
        var text = new StringBuilder();
        foreach (string step in answer.Steps)
            text.Append(step).Append('\n');
        return text.Append("; cost = ").Append(Numbers.Format(answer.Cost)).Append(usesCosts ? " (general cost)\n" : " (unit cost)\n").ToString();
    }
}
