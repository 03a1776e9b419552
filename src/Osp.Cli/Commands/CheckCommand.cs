using System.CommandLine;
using Osp.Cli.Shell;
using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Cli.Commands;

/// <summary><c>osp check</c>: the diagnostics, without solving.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Option<bool> _verbose = Flags.Switch("--verbose", "Also say how each numeric fluent was understood, and what kept it from being a budget.");
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public CheckCommand()
        : base("check", "Report the mistakes in a domain, or in a domain and a problem, without solving.")
    {
        Add(_verbose);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        TaskInput input = _task.Read(parsed);
        return _limits.Start(parsed).Run(input.Limits, cancellation =>
        {
            string summary = Check(input, parsed.Has(_verbose) ? parsed.InvocationConfiguration.Output : null, cancellation);
            parsed.InvocationConfiguration.Output.WriteLine($"{summary}. No errors, {Format.Count(input.Diagnostics.Items.Count + input.Diagnostics.Omitted, "warning")}.");
            return ExitCode.Success;
        });
    }

    private static string Check(TaskInput input, TextWriter? details, CancellationToken cancellation)
    {
        List<SourceFile> files = input.LoadFiles();
        var reader = new PddlReader(input.Limits, input.Diagnostics, cancellation);
        List<Definition>? definitions = reader.ParseAll(files);
        if (files.Count == 1 && definitions is [{ Header.Kind: DefinitionKind.Domain } alone])
        {
            LiftedDomain domain = input.Require(reader.CheckDomain(alone));
            return $"Domain {domain.Name}: {Format.Count(domain.Predicates.Length, "predicate")}, {Format.Count(domain.Actions.Length, "action")}";
        }

        LiftedProblem problem = input.WithSettings(input.Require(definitions is null ? null : reader.ReadTask(definitions, files)));
        Translation translation = input.Translate(problem, cancellation);
        details?.WriteLines(translation.Numbers.Fluents.Select(fluent => DiagnosticRenderer.Printable(fluent.Explanation)));
        OspTask task = translation.Task;
        return $"Problem {problem.Name} of {problem.Domain.Name}: {Format.Count(problem.Objects.Length, "object")}, "
            + $"{Format.Count(task.Variables.Length, "variable")}, {Format.Count(task.Operators.Length, "operator")}";
    }
}
