using System.CommandLine;
using System.Runtime.InteropServices;
using Osp.Bench.Processes;

namespace Osp.Bench.Commands;

/// <summary><c>osp bench</c>, and what its subcommands share.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        Command supervise = new("supervise") { Hidden = true };
        supervise.SetAction(parsed => Guarded(parsed, () => UntilSignalled(Supervisor.Serve)));
        return new Command("bench", "Run planners over many tasks, and report on the results.") { new RunCommand(), new ReportCommand(), supervise };
    }

    /// <summary>Turns what the user can put right into a message and an exit code.</summary>
    public static int Guarded(ParseResult parsed, Func<int> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is BenchException or IOException or UnauthorizedAccessException)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"error: {error.Message}");
            return (error as BenchException)?.ExitCode ?? BenchExit.BadInput;
        }
    }

    public static int UntilSignalled(Func<CancellationToken, int> action)
    {
        // Not disposed: a signal's handler may still be running.
        CancellationTokenSource signalled = new();
        void Stop(PosixSignalContext context)
        {
            context.Cancel = true;
            signalled.Cancel();
        }

        using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        return action(signalled.Token);
    }

    public static int Conclude(ParseResult parsed, IReadOnlyList<(string Task, string Conflict)> wrong)
    {
        TextWriter error = parsed.InvocationConfiguration.Error;
        foreach ((string task, string conflict) in wrong)
            error.WriteLine(Text.OneLine($"WRONG {task}: {conflict}"));
        if (wrong.Count == 0)
            return BenchExit.Success;
        error.WriteLine($"error: {Text.Count(wrong.Count, "wrong answer")}.");
        return BenchExit.WrongAnswer;
    }

    public static void Require(bool condition, string message)
    {
        if (!condition)
            throw new BenchException(message, BenchExit.Usage);
    }

    public static void RequirePlainArguments(ParseResult parsed, Argument<string[]> paths)
    {
        Require(parsed.Tokens.All(token => token.Value.Length > 0), "An argument is empty.");

        // The parser takes a misspelt option for one more path.
        foreach (string word in parsed.GetRequiredValue(paths))
            Require(!word.StartsWith('-'), $"There is no option {word}.");
    }
}
