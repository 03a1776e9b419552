using System.CommandLine;
using Osp.Cli.Supervision;

namespace Osp.Cli.Shell;

/// <summary><c>--time-limit</c> and <c>--memory-limit</c>, for any command that searches.</summary>
internal sealed class LimitArguments
{
    private const int MaxSeconds = 1_000_000_000;

    private readonly Option<string> _time = Flags.Text("--time-limit", "SECONDS", "Stop after this much wall time in all.");
    private readonly Option<string> _memory = Flags.Text("--memory-limit", "MB", "Keep the whole process under this (default: 80% of the machine's or container's).");

    public LimitArguments(Command command)
    {
        command.Add(_time);
        command.Add(_memory);
    }

    /// <summary>Starts the clock.</summary>
    public Watchdog Start(ParseResult parsed) =>
        new(parsed.Number(_time, MaxSeconds) is { } seconds ? TimeSpan.FromSeconds((double)seconds) : null, (long?)parsed.Count(_memory) << 20);
}
