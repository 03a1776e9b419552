using System.CommandLine;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;
using Osp.Search;
using OspCompiled;

namespace Osp.Cli.Commands;

/// <summary>What <c>osp curve</c> and <c>osp explain</c> share: they ask the library one question, under the limits of <c>osp solve</c>.</summary>
internal abstract class AnalysisCommand : Command
{
    private readonly Option<bool> _json = Flags.Json();
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    protected AnalysisCommand(string name, string description, params Option[] options)
        : base(name, description)
    {
        foreach (Option option in (Option[])[.. options, _json])
            Add(option);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    /// <summary>Reads the command's own options, and returns the work to do with a planner for the task.</summary>
    protected abstract Func<Replanner, CancellationToken, Finding> Prepare(ParseResult parsed, TaskInput input);

    private static (string Status, int Exit) Ending(Finding finding, StopReasons reasons) => finding.Status switch
    {
        SolveStatus.Optimal => ("optimal", ExitCode.Success),
        SolveStatus.Unsolvable => ("unsolvable", ExitCode.Unsolvable),
        _ when finding.Status == SolveStatus.Memory || reasons == StopReasons.Memory => ("memory", finding.HasPlan ? ExitCode.PlanButOutOfMemory : ExitCode.SearchOutOfMemory),
        _ => (reasons.HasFlag(StopReasons.Signal) ? "cancelled" : "timeout", finding.HasPlan ? ExitCode.PlanButOutOfTime : ExitCode.SearchOutOfTime),
    };

    private int Run(ParseResult parsed)
    {
        Watchdog watchdog = _limits.Start(parsed);
        TaskInput input = _task.Read(parsed);
        Func<Replanner, CancellationToken, Finding> work = Prepare(parsed, input);
        Finding? finding = null;
        watchdog.Run(input.Limits, cancellation =>
        {
            using Replanner planner = PlanningProblem.Of(input.Translate(input.ReadProblem(cancellation), cancellation)).CreatePlanner();
            planner.Options = new SolveOptions { TimeLimit = watchdog.TimeLeft, ProcessMemoryLimit = watchdog.MemoryLimit };
            try
            {
                finding = work(planner, cancellation);
                return ExitCode.Success;
            }
            catch (OverflowException overflow)
            {
                throw new CommandException(ExitCode.Unsupported, overflow.Message);
            }
        });

        var (status, exit) = Ending(finding!, watchdog.Reasons);
        try
        {
            finding!.WriteFiles?.Invoke();
        }
        finally
        {
            parsed.InvocationConfiguration.Output.Write(parsed.Has(_json) ? finding!.Json(new JsonObject().Add("status", status)) + Environment.NewLine : finding!.Text(status));
        }

        return exit;
    }

    /// <summary>An answer, and the ways to print it.</summary>
    /// <param name="Status">How its searches ended.</param>
    /// <param name="HasPlan">Whether any plan was found.</param>
    /// <param name="Text">The report for people, given the name of the status.</param>
    /// <param name="Json">Adds its fields to an object.</param>
    /// <param name="WriteFiles">Writes the files that were asked for.</param>
    protected sealed record Finding(SolveStatus Status, bool HasPlan, Func<string, string> Text, Func<JsonObject, JsonObject> Json, Action? WriteFiles = null);
}
