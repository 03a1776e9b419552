using System.CommandLine;
using System.Globalization;
using Osp.Cli.Shell;

namespace Osp.Cli.Commands;

/// <summary><c>osp help</c>: a command's options, or a diagnostic's entry from the manual, which is built into the tool.</summary>
internal sealed class HelpCommand : Command
{
    private const string Prefix = "OSP";

    private readonly Argument<string[]> _topic = new("TOPIC") { Description = "A diagnostic such as OSP0014, or a command.", Arity = ArgumentArity.ZeroOrMore };

    public HelpCommand()
        : base("help", "Explain a diagnostic, with an example of the mistake and its fix, or list a command's options.")
    {
        Add(_topic);
        SetAction(Run);
    }

    private static List<string> Entry(string id)
    {
        using var page = new StreamReader(typeof(HelpCommand).Assembly.GetManifestResourceStream("diagnostics.md")!);
        return [.. page.ReadToEnd().ReplaceLineEndings("\n").Split('\n')
            .SkipWhile(line => line != $"### {id}").Skip(1)
            .TakeWhile(line => !line.StartsWith("##", StringComparison.Ordinal))
            .Where(line => !line.StartsWith("```", StringComparison.Ordinal))
            .Select(line => line.Replace("**", "", StringComparison.Ordinal))];
    }

    private int Run(ParseResult parsed)
    {
        string[] words = parsed.GetValue(_topic) ?? [];
        InvocationConfiguration streams = parsed.InvocationConfiguration;
        string digits = words is [var word] ? word.ToUpperInvariant().Replace(Prefix, "", StringComparison.Ordinal).TrimEnd(':') : "";
        if (int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            string id = Prefix + number.ToString("0000", CultureInfo.InvariantCulture);
            if (Entry(id) is not { Count: > 0 } lines)
                throw new CommandException(ExitCode.Usage, $"There is no diagnostic {id}.");
            streams.Output.WriteLine($"{id}{Environment.NewLine}{string.Join(Environment.NewLine, lines).TrimEnd()}");
            return ExitCode.Success;
        }

        // An unknown command is reported as it would be without 'help', with the nearest name.
        return Tool.Run(words is [var name, ..] && !Tool.HasCommand(name) ? [name] : [.. words, "--help"], streams.Output, streams.Error);
    }
}
