using Osp.Pddl.Diagnostics;
using OspCompiled;

namespace Osp.Cli.Analysis;

internal static class PlanText
{
    public static string[] Steps(ImmutableArray<PlanStep> plan) => [.. plan.Select(step => step.ToString())];

    /// <summary>Joins lines for a terminal, which the names in them must not steer.</summary>
    public static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => DiagnosticRenderer.Printable(line) + Environment.NewLine));

    /// <summary>What stopped a search, from the name of its status.</summary>
    public static string Stopped(string status) => status switch
    {
        "memory" => "Stopped at the memory limit",
        "timeout" => "Stopped at the time limit",
        _ => "Interrupted",
    };
}
