using System.CommandLine;
using Osp.Bench.Shell;
using Osp.Cli.Analysis;
using Osp.Cli.Engines;
using Osp.Cli.Shell;
using Osp.Cli.Solving;
using Osp.Cli.Supervision;
using Osp.Search;

namespace Osp.Cli.Commands;

/// <summary><c>osp curve</c>.</summary>
internal sealed class CurveCommand : Command
{
    private readonly Option<string> _over = Flags.Text("--over", "FLUENT", "Vary this budget, such as \"(battery)\", and not the bound on cost.");
    private readonly Option<string> _svg = Flags.Text("--svg", "FILE", "Draw the curve in this file.");
    private readonly Option<bool> _plans = Flags.Switch("--plans", "Print the plan of each point.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public CurveCommand()
        : base("curve", "Find the best plan at every budget up to the bound, in one search.")
    {
        Add(_over);
        Add(_svg);
        Add(_plans);
        Add(_json);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Watchdog watchdog = _limits.Start(parsed);
        TaskInput input = _task.Read(parsed);
        OutputFile? picture = parsed.Text(_svg) is { } name ? new OutputFile(name, input.Paths) : null;
        using var run = new SolveRun(input, new SolveOptions { TradeOff = true }, Engine.Tables, watchdog) { Over = parsed.Text(_over) };
        Outcome outcome = run.Run();
        try
        {
            if (outcome.Problem is { } problem)
                picture?.Write(new CurveChart(Curve.Of(outcome)).Draw(problem.Name, outcome.Status));
        }
        finally
        {
            if (parsed.Has(_json))
                CurveReport.Json(outcome, parsed.InvocationConfiguration.Output);
            else
                parsed.InvocationConfiguration.Output.WriteLines(CurveReport.Text(outcome, parsed.Has(_plans)));
        }

        return outcome.Exit;
    }
}
