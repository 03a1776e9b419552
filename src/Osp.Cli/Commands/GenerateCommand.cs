using System.CommandLine;
using Osp.Cli.Shell;
using Osp.Generator.Emit;
using Osp.Pddl;
using Osp.Pddl.Lifted;

namespace Osp.Cli.Commands;

/// <summary><c>osp generate</c>: the C# that the source generator emits.</summary>
internal sealed class GenerateCommand : Command
{
    private readonly Option<string> _namespace = Flags.Text("--namespace", "NAME", "The project's root namespace (default: none).");
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public GenerateCommand()
        : base("generate", "Print the C# that the source generator emits for a task.")
    {
        Add(_namespace);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    /// <summary>The files of one task share their namespace and their one using directive, which a compilation unit has once, at its top.</summary>
    private static string Join(ImmutableArray<GeneratedSource> sources)
    {
        static int BodyStart(string text) => text.IndexOf('\n', text.IndexOf("\nnamespace ", StringComparison.Ordinal) + 1) + 1;
        string bodies = string.Concat(sources.Select(source => source.Text[BodyStart(source.Text)..].Replace($"\n{TaskEmitter.Using}\n", "", StringComparison.Ordinal)));
        return $"{sources[0].Text[..BodyStart(sources[0].Text)]}\n{TaskEmitter.Using}\n{bodies}";
    }

    private int Run(ParseResult parsed)
    {
        TaskInput input = _task.Read(parsed);
        return _limits.Start(parsed).Run(input.Limits, cancellation =>
        {
            LiftedProblem problem = input.ReadProblem(cancellation);
            Translation translation = input.Translate(problem, Variation.Options(problem.Domain, input.Limits, [], []), cancellation);
            ImmutableArray<GeneratedSource> sources = GeneratedSource.OfTask(translation, parsed.Text(_namespace) ?? "", cancellation);
            parsed.InvocationConfiguration.Output.Write(Join(sources));
            return ExitCode.Success;
        });
    }
}
