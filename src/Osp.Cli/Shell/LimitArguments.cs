using System.CommandLine;
using Osp.Cli.Supervision;

namespace Osp.Cli.Shell;

/// <summary><c>--time-limit</c> and <c>--memory-limit</c>, for any command that reads a task.</summary>
internal sealed class LimitArguments
{
    private readonly Option<string> _time = Flags.Text("--time-limit", "SECONDS", "Stop after this much wall time in all: 90, 30m, 2h.");
    private readonly Option<string> _memory = Flags.Text("--memory-limit", "MB", "Keep the whole process under this: 512, 2G (default: 80% of the machine's or container's).");

    public LimitArguments(Command command)
    {
        command.Add(_time);
        command.Add(_memory);
    }

    /// <summary>Starts the clock.</summary>
    public Watchdog Start(ParseResult parsed) => new(parsed.Time(_time), (long?)parsed.Megabytes(_memory) << 20);
}
