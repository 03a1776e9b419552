using System.CommandLine;
using Osp.Pddl;

namespace Osp.Cli.Shell;

/// <summary><c>DOMAIN [PROBLEM]</c> and the options of reading a task, for any command that takes one.</summary>
internal sealed class TaskArguments
{
    private readonly Argument<string> _domain = new("DOMAIN") { Description = "The PDDL domain. It may hold the problem too." };
    private readonly Argument<string> _problem = new("PROBLEM") { Description = "The PDDL problem. The two files may come in either order.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> _bound = Flags.Text("--bound", "B", "The cost budget, in place of the problem's (:bound ...).");
    private readonly Option<string[]> _set = new("--set") { Description = "Start a fluent with another value, such as \"(battery) 80\". It may be repeated.", HelpName = "\"FLUENT VALUE\"" };
    private readonly Option<string> _fileSize = Flags.Text("--max-file-size", "MB", $"Refuse a larger file (default {Limits.Default.MaxFileBytes >> 20}).");
    private readonly Option<string> _depth = Flags.Text("--max-depth", "N", $"Refuse deeper nesting (default {Limits.Default.MaxNestingDepth}).");
    private readonly Option<string> _operators = Flags.Text("--max-operators", "N", $"Refuse a task with more ground operators (default {Limits.Default.MaxOperators}).");
    private readonly Option<string> _facts = Flags.Text("--max-facts", "N", $"Refuse a task with more ground facts (default {Limits.Default.MaxFacts}).");

    /// <summary>Adds the arguments and options to a command. Call it last, since the limits belong at the end of the help.</summary>
    public TaskArguments(Command command, bool takesBound = true, bool grounds = true)
    {
        command.Add(_domain);
        command.Add(_problem);
        if (takesBound)
        {
            command.Options.Insert(0, _bound);
            command.Options.Insert(1, _set);
        }

        command.Add(_fileSize);
        command.Add(_depth);
        if (grounds)
        {
            command.Add(_operators);
            command.Add(_facts);
        }
    }

    public TaskInput Read(ParseResult parsed)
    {
        var limits = new Limits(
            parsed.Megabytes(_fileSize, Limits.FileMegabytesCeiling) << 20 ?? Limits.Default.MaxFileBytes,
            parsed.Count(_depth, Limits.NestingCeiling) ?? Limits.Default.MaxNestingDepth,
            parsed.Count(_operators) ?? Limits.Default.MaxOperators,
            parsed.Count(_facts) ?? Limits.Default.MaxFacts);
        string first = parsed.File(_domain)!;
        return new TaskInput(parsed.File(_problem) is { } second ? [first, second] : [first], limits, parsed.Number(_bound), parsed.InvocationConfiguration.Error)
        {
            Settings = parsed.GetResult(_set)?.Tokens ?? [],
        };
    }
}
