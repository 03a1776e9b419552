using System.CommandLine;
using Osp.Bench.Shell;
using Osp.Cli.Engines;
using Osp.Cli.Shell;
using Osp.Cli.Solving;
using Osp.Cli.Supervision;
using Osp.Search;

namespace Osp.Cli.Commands;

/// <summary><c>osp solve</c>.</summary>
internal sealed class SolveCommand : Command
{
    /// <summary>In the order of <see cref="Engine"/>.</summary>
    private static readonly string[] EngineNames = ["auto", "compiled", "tables"];

    private readonly Option<string> _planFile = Flags.Text("--plan-file", "FILE", "Write the plan here, in Fast Downward's form.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly Option<bool> _verbose = Flags.Switch("--verbose", "Also tell, on standard error, which techniques ran, for how long, and what they pruned or found.");
    private readonly Option<string> _engine = Flags.Text("--engine", string.Join('|', EngineNames), "Run generated code, or tables, or start on tables and compile if the search is long (default).");
    private readonly LimitArguments _limits;
    private readonly SearchArguments _search;
    private readonly TaskArguments _task;

    public SolveCommand()
        : base("solve", "Find an optimal plan. At a limit or on Ctrl-C, give the best plan so far and an upper bound.")
    {
        Add(_planFile);
        Add(_json);
        Add(_verbose);
        _limits = new LimitArguments(this);
        _search = new SearchArguments(this);
        Add(_engine);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Watchdog watchdog = _limits.Start(parsed);
        TaskInput input = _task.Read(parsed);
        SolveOptions options = _search.Read(parsed);
        var engine = (Engine)(parsed.Choice(_engine, EngineNames) ?? 0);
        OutputFile? planFile = parsed.Text(_planFile) is { } name ? new OutputFile(name, input.Paths) : null;

        using var run = new SolveRun(input, options, engine, watchdog) { IsVerbose = parsed.Has(_verbose) };
        Outcome outcome = run.Run();

        // The plan file comes first, for a reader that acts on the output; but the result is printed even if that fails.
        try
        {
            if (outcome.Answer is { } answer)
                planFile?.WriteText(file => MachineReport.PlanFile(answer, outcome.Problem!.UsesCosts, file));
        }
        finally
        {
            if (outcome.Techniques is { } techniques)
                parsed.InvocationConfiguration.Error.WriteLines(HumanReport.Of(techniques));
            if (parsed.Has(_json))
                MachineReport.Json(outcome, parsed.InvocationConfiguration.Output);
            else
                parsed.InvocationConfiguration.Output.WriteLines(HumanReport.Of(outcome));
        }

        return outcome.Exit;
    }
}
