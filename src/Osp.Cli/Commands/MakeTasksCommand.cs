using System.CommandLine;
using System.Globalization;
using Osp.Bench.Shell;
using Osp.Bench.Tasks;
using Osp.Cli.Paper;
using Osp.Cli.Shell;
using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;
using Osp.Search;

namespace Osp.Cli.Commands;

/// <summary><c>osp make-tasks</c>: four oversubscription tasks from a classical one.</summary>
internal sealed class MakeTasksCommand : Command
{
    private readonly Option<string> _seed = Flags.Text("--seed", "N", "Decides which facts get a side utility. Required.");
    private readonly Option<string> _bestCost = Flags.Text("--best-cost", "C", "The best known cost of the classical task. Without it, the task is solved first.");
    private readonly Option<string> _output = Flags.Text("--output", "FOLDER", "Where to write NAME-25.pddl to NAME-100.pddl, with the domain (default: the current folder).");
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public MakeTasksCommand()
        : base("make-tasks", "Turn a classical task into four oversubscription tasks, with bounds of 25, 50, 75 and 100% of its cost.")
    {
        Add(_seed);
        Add(_bestCost);
        Add(_output);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this, takesBound: false);
        SetAction(Run);
    }

    private static decimal FindCost(LiftedProblem problem, TaskInput input, CancellationToken cancellation)
    {
        // Translated again, since the search is faster without what is irrelevant. The warnings have been given.
        OspTask task = Translator.Translate(problem, new TranslateOptions { Limits = input.Limits }, new DiagnosticBag(), cancellation)!.Task;
        using var planner = Planner.Create(task);
        SolveStatus status = planner.Solve(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return status switch
        {
            SolveStatus.Optimal => task.CostScale.ToDecimal(planner.Cost),
            SolveStatus.Unsolvable => throw new CommandException(ExitCode.Unsolvable, "The classical task has no plan, so it has no cost to take the bounds from."),
            _ => throw new CommandException(ExitCode.SearchOutOfMemory, "The search for the cheapest plan ran out of memory. Give the cost of any plan with --best-cost."),
        };
    }

    private int Run(ParseResult parsed)
    {
        TaskInput input = _task.Read(parsed);
        string seedText = parsed.Text(_seed) ?? throw new CommandException(ExitCode.Usage, "--seed is missing. It takes a whole number, such as 1.");
        if (!ulong.TryParse(seedText, NumberStyles.None, CultureInfo.InvariantCulture, out ulong seed))
            throw new CommandException(ExitCode.Usage, $"--seed takes a whole number from 0 to {ulong.MaxValue}, not '{seedText}'.");
        decimal? bestCost = parsed.Number(_bestCost, OspTask.MaxMagnitude);
        string folder = parsed.Text(_output) ?? "";

        return _limits.Start(parsed).Run(input.Limits, cancellation =>
        {
            List<SourceFile> files = input.LoadFiles();
            var reader = new PddlReader(input.Limits, input.Diagnostics, cancellation);
            List<Definition> definitions = input.Require(reader.ParseAll(files));
            LiftedProblem problem = input.WithoutNumbers(input.Require(reader.ReadTask(definitions, files)), Name) with { Bound = null };
            string path = problem.Span.File!.Path;
            if (!problem.IsClassical)
                throw new CommandException(ExitCode.BadInput, $"'{path}' is not a classical task: it needs a (:goal ...) and no (:utility ...).");

            Translation translation = input.Require(Translator.Translate(problem, new TranslateOptions { Limits = input.Limits, KeepIrrelevant = true }, input.Diagnostics, cancellation));
            var recipe = new BenchmarkRecipe(translation, seed, cancellation);
            if (folder.Length > 0)
                OutputFile.CreateFolder(folder);
            var targets = BenchmarkRecipe.Percentages
                .Select(percentage => (Percentage: percentage, Name: Path.Join(folder, $"{Path.GetFileNameWithoutExtension(path)}-{percentage}.pddl")))
                .Select(target => (target.Percentage, target.Name, File: new OutputFile(target.Name, input.Paths)))
                .ToList();

            decimal cost = bestCost ?? FindCost(problem, input, cancellation);
            Definition definition = definitions.First(candidate => candidate.NameSpan == problem.Span);
            foreach ((int percentage, string name, OutputFile file) in targets)
            {
                decimal bound = recipe.BoundAt(percentage, cost);
                file.Write(SuiteMark.Line(percentage) + recipe.Write(definition, bound));
                parsed.InvocationConfiguration.Output.WriteLine($"{name}: bound {Numbers.Format(bound)}");
            }

            Definition domain = definitions.First(candidate => candidate.Header.Kind == DefinitionKind.Domain);
            if (DomainCopy.Write(domain, definitions, Path.GetFileNameWithoutExtension(path), folder, input.Paths) is { } copy)
                parsed.InvocationConfiguration.Output.WriteLine($"{copy}: the domain");
            return ExitCode.Success;
        });
    }
}
