using System.CommandLine;

namespace Osp.Cli.Commands;

/// <summary>A command by its name. It is made in a lambda, so that a run loads only the code of its own.</summary>
internal sealed record CommandEntry(string Name, Func<Command> Create);

/// <summary>The commands that need no compiler, and so can be part of the native executable.</summary>
internal static class PlanningCommands
{
    public static CommandEntry[] List { get; } =
    [
        new("solve", () => new SolveCommand()),
        new("curve", () => new CurveCommand()),
        new("explain", () => new ExplainCommand()),
        new("check", () => new CheckCommand()),
        new("validate", () => new ValidateCommand()),
    ];
}

internal static class AllCommands
{
    public static CommandEntry[] List { get; } =
    [
        .. PlanningCommands.List,
        new("generate", () => new GenerateCommand()),
        new("make-tasks", () => new MakeTasksCommand()),
        new("reformulate", () => new ReformulateCommand()),
        new("bench", () => Bench.Commands.BenchCommand.Create()),
        new("help", () => new HelpCommand()),
    ];
}
