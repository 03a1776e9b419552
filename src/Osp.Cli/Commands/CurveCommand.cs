using System.CommandLine;
using Osp.Cli.Analysis;
using Osp.Cli.Shell;
using OspCompiled;

namespace Osp.Cli.Commands;

/// <summary><c>osp curve</c>.</summary>
internal sealed class CurveCommand : AnalysisCommand
{
    private readonly Option<string> _svg;
    private readonly Option<bool> _plans;

    public CurveCommand()
        : this(Flags.Text("--svg", "FILE", "Draw the curve in this file."), Flags.Switch("--plans", "Print the plan of each point."))
    {
    }

    private CurveCommand(Option<string> svg, Option<bool> plans)
        : base("curve", "Find the best utility at every budget up to the bound, with a plan for each, in one search.", svg, plans) => (_svg, _plans) = (svg, plans);

    protected override Func<Replanner, CancellationToken, Finding> Prepare(ParseResult parsed, TaskInput input)
    {
        OutputFile? picture = parsed.Text(_svg) is { } name ? new OutputFile(name, input.Paths) : null;
        return (planner, cancellation) =>
        {
            var (curve, budget, title) = (planner.FindTradeOff(cancellation), planner.Budget, planner.Problem.Name);
            return new Finding(
                curve.Status,
                !curve.Points.IsEmpty,
                status => CurveReport.Text(curve, budget, status, parsed.Has(_plans)),
                json => CurveReport.Json(json, curve, budget),
                () => picture?.Write(new CurveChart(curve, budget).Draw(title)));
        };
    }
}
