using System.CommandLine;
using Osp.Cli.Analysis;
using Osp.Cli.Shell;
using Osp.Search;
using OspCompiled;

namespace Osp.Cli.Commands;

/// <summary><c>osp explain</c>.</summary>
internal sealed class ExplainCommand() : AnalysisCommand("explain", "Find an optimal plan, and say why it leaves out each utility that it does.")
{
    protected override Func<Replanner, CancellationToken, Finding> Prepare(ParseResult parsed, TaskInput input) => (planner, cancellation) =>
    {
        Explanation explanation = planner.Explain(cancellation);
        PlanResult result = explanation.Result;
        return new Finding(
            result.Status == SolveStatus.Unsolvable ? result.Status : explanation.Stop ?? result.Status,
            result.HasPlan,
            status => ExplanationReport.Text(explanation, status),
            json => ExplanationReport.Json(json, explanation));
    };
}
