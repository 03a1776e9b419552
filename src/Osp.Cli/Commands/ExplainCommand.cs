using System.CommandLine;
using Osp.Cli.Analysis;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;

namespace Osp.Cli.Commands;

/// <summary><c>osp explain</c>.</summary>
internal sealed class ExplainCommand : Command
{
    private readonly Option<bool> _json = Flags.Json();
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public ExplainCommand()
        : base("explain", "Find an optimal plan, and say why it leaves out each utility that it does.")
    {
        Add(_json);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Watchdog watchdog = _limits.Start(parsed);
        var (outcome, explanation) = new ExplainRun(_task.Read(parsed), watchdog).Run();
        if (parsed.Has(_json))
            ExplanationReport.Json(outcome, explanation, parsed.InvocationConfiguration.Output);
        else
            parsed.InvocationConfiguration.Output.WriteLines(ExplanationReport.Text(outcome, explanation));
        return outcome.Exit;
    }
}
