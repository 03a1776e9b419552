using System.CommandLine;
using System.CommandLine.Parsing;
using Osp.Cli.Commands;
using Osp.Cli.Shell;
using Osp.Pddl.Diagnostics;

namespace Osp.Cli;

/// <summary>The <c>osp</c> command.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, TextWriter output, TextWriter error) => Run(arguments, output, error, AllCommands.List);

    public static int Run(string[] arguments, TextWriter output, TextWriter error, CommandEntry[] commands)
    {
        try
        {
            // A file's name may start with '@'.
            ParseResult parsed = CreateRoot(arguments, commands).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                return ReportUsage(parsed, error);
            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (CommandException failure)
        {
            return Fail(error, failure.Message, failure.ExitCode);
        }
        catch (Bench.BenchException failure)
        {
            return Fail(error, failure.Message, failure.ExitCode);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Fail(error, failure.Message, ExitCode.BadInput);
        }
        catch (Exception failure)
        {
            if (Environment.GetEnvironmentVariable("OSP_TRACE") is { Length: > 0 })
                error.WriteLine(failure);
            return Fail(error, $"A fault in osp itself: {failure.Message} Please report it, with the input and what OSP_TRACE=1 prints.", ExitCode.Fault);
        }
    }

    public static bool HasCommand(string name) => Array.Exists(AllCommands.List, command => command.Name == name);

    private static RootCommand CreateRoot(string[] arguments, CommandEntry[] commands)
    {
        var root = new RootCommand("Finds the plan of the highest utility within a cost budget, and proves it optimal.");
        int named = arguments.Length == 0 ? -1 : Array.FindIndex(commands, command => command.Name == arguments[0]);
        for (int index = 0; index < commands.Length; index++)
        {
            if (named < 0 || index == named)
                root.Add(commands[index].Create());
        }

        return root;
    }

    private static int ReportUsage(ParseResult parsed, TextWriter error)
    {
        Command command = parsed.CommandResult.Command;
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Where(child => !child.Hidden).Select(child => child.Name)).ToList();

        // The parser takes an unknown option for an argument, and then blames the last word.
        Token? unknown = parsed.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] });
        string message = parsed.UnmatchedTokens is [var last, ..] && (unknown?.Value ?? last) is var word ? $"'{word}' is not expected here.{Spelling.Suggest(word, known)}"
            : parsed.Errors[0].SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing ? $"{missing.Argument.Name} is missing."
            : parsed.Errors[0].Message;
        Fail(error, message, ExitCode.Usage);

        string path = "";
        for (Command? step = command; step is not (null or RootCommand); step = step.Parents.OfType<Command>().FirstOrDefault())
            path = $"{step.Name} {path}";
        error.WriteLine(command.Subcommands.Count > 0
            ? $"The commands are {string.Join(", ", known.Where(name => name[0] != '-'))}. See 'osp {path}--help'."
            : $"See 'osp {path}--help'.");
        return ExitCode.Usage;
    }

    private static int Fail(TextWriter error, string message, int exitCode)
    {
        error.WriteLine($"error: {DiagnosticRenderer.Printable(message)}");
        return exitCode;
    }
}
