using System.CommandLine;
using System.CommandLine.Parsing;
using Osp.Bench.Shell;
using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;

namespace Osp.Cli.Shell;

/// <summary>
/// Options whose values are checked as they are read: exactly, in any culture, and with a message that says what is allowed.
/// All hold text, because each further type of option is more generic code to compile at start-up.
/// </summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object, and nothing else, on standard output.", Arity = ArgumentArity.Zero };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string valueName, string description) => new(name) { Description = description, HelpName = valueName };

    /// <summary>A number from 0 to the maximum, or null when the option is absent.</summary>
    public static decimal? Number(this ParseResult parsed, Option<string> option, decimal maximum = long.MaxValue)
    {
        if (parsed.Text(option) is not { } text)
            return null;
        return Numbers.TryParse(text, out decimal value) && value >= 0 && value <= maximum
            ? value
            : throw Usage(option, text, $"a number from 0 to {Numbers.Format(maximum)}, such as 10 or 2.5");
    }

    /// <summary>A whole number from 1 to the maximum, or null when the option is absent.</summary>
    public static int? Count(this ParseResult parsed, Option<string> option, int maximum = int.MaxValue)
    {
        if (parsed.Text(option) is not { } text)
            return null;
        return Numbers.TryParse(text, out decimal value) && decimal.IsInteger(value) && value >= 1 && value <= maximum
            ? (int)value
            : throw Usage(option, text, $"a whole number from 1 to {maximum}");
    }

    /// <summary>Seconds, or a time with units; null when the option is absent.</summary>
    public static TimeSpan? Time(this ParseResult parsed, Option<string> option)
    {
        const int MaxSeconds = 1_000_000_000;
        if (parsed.Text(option) is not { } text)
            return null;
        return Quantity.Seconds(text) is { } seconds and <= MaxSeconds
            ? TimeSpan.FromSeconds((double)seconds)
            : throw Usage(option, text, $"a number from 0 to {MaxSeconds} of seconds, or a time with units, such as {Quantity.TimeExamples}");
    }

    /// <summary>Megabytes, or a size with a unit; null when the option is absent.</summary>
    public static int? Megabytes(this ParseResult parsed, Option<string> option, int maximum = int.MaxValue)
    {
        if (parsed.Text(option) is not { } text)
            return null;
        return Quantity.Megabytes(text) is { } megabytes && megabytes <= maximum
            ? megabytes
            : throw Usage(option, text, $"a whole number from 1 to {maximum} of megabytes, or a size with a unit, such as {Quantity.MemoryExamples}");
    }

    /// <summary>The index of the option's value among the names, or null when it is absent.</summary>
    public static int? Choice(this ParseResult parsed, Option<string> option, string[] names) =>
        parsed.Text(option) is { } text ? IndexIn(names, option, text) : null;

    public static int IndexIn(string[] names, Option option, string text) =>
        Array.IndexOf(names, text.ToLowerInvariant()) is >= 0 and int index
            ? index
            : throw Usage(option, text, $"one of {string.Join(", ", names)}", Spelling.Suggest(text, names));

    public static string? Text(this ParseResult parsed, Option<string> option) => parsed.GetResult(option) is { Tokens: [.., var token] } ? token.Value : null;

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>A file's name. The parser takes an unknown option for one, which would make a misleading message.</summary>
    public static string? File(this ParseResult parsed, Argument<string> argument)
    {
        if (parsed.GetResult(argument) is not { Tokens: [Token token] })
            return null;
        if (token.Value is ['-', _, ..] && !Path.Exists(token.Value))
            throw new CommandException(ExitCode.Usage, $"There is no option '{token.Value}'.{Spelling.Suggest(token.Value, parsed.CommandResult.Command.Options.Select(option => option.Name))}");
        return token.Value;
    }

    private static CommandException Usage(Option option, string text, string expected, string hint = "") =>
        new(ExitCode.Usage, $"{option.Name} takes {expected}, not '{text}'.{hint}");
}
