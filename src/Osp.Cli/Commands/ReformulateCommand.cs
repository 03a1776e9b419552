using System.CommandLine;
using Osp.Bench.Shell;
using Osp.Cli.Paper;
using Osp.Cli.Shell;
using Osp.Model;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;

namespace Osp.Cli.Commands;

/// <summary><c>osp reformulate</c>: writes a task as a multiple-cost-function task.</summary>
internal sealed class ReformulateCommand : Command
{
    private const string SoftGoals = "soft-goals";
    private static readonly string[] Kinds = [SoftGoals, "state-delta"], Formats = ["json", "sas"];

    private readonly Option<string> _to = Flags.Text("--to", string.Join('|', Kinds), "The reformulation. Required.");
    private readonly Option<string> _format = Flags.Text("--format", string.Join('|', Formats), "json (default), or Fast Downward's sas, which holds the soft-goals task without its bound.");
    private readonly Option<string> _output = Flags.Text("--output", "FILE", "Write here instead of to standard output.");
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public ReformulateCommand()
        : base("reformulate", "Write a task as a classical one with two cost functions, in which the first stands for utility.")
    {
        Add(_to);
        Add(_format);
        Add(_output);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        TaskInput input = _task.Read(parsed);
        string kind = Kinds[parsed.Choice(_to, Kinds) ?? throw new CommandException(ExitCode.Usage, $"--to is missing. It takes one of {string.Join(", ", Kinds)}.")];
        bool asSas = parsed.Choice(_format, Formats) == 1;
        if (asSas && kind != SoftGoals)
            throw new CommandException(ExitCode.Usage, $"--format sas needs --to {SoftGoals}: the format has no negative costs.");
        OutputFile? file = parsed.Text(_output) is { } name ? new OutputFile(name, input.Paths) : null;

        return _limits.Start(parsed).Run(input.Limits, cancellation =>
        {
            OspTask task = input.Translate(input.WithoutNumbers(input.ReadProblem(cancellation), Name), cancellation).Task;
            Reformulation reformulation = kind == SoftGoals ? Reformulation.SoftGoals(task) : Reformulation.StateDelta(task, cancellation);
            if (asSas && SasWriter.WhyNot(reformulation.Task) is { } reason)
                throw new CommandException(ExitCode.Unsupported, $"The sas format cannot hold this task: {reason}. Use --format json.");

            void Write(TextWriter output)
            {
                if (asSas)
                    output.Write(SasWriter.Write(reformulation.Task, cancellation));
                else
                    ReformulationJson.Write(reformulation, kind, output, cancellation);
            }

            if (file is null)
                Write(parsed.InvocationConfiguration.Output);
            else
                file.WriteText(Write);
            return ExitCode.Success;
        });
    }
}
