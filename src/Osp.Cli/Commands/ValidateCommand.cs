using System.CommandLine;
using Osp.Cli.Shell;
using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Pddl.Validation;

namespace Osp.Cli.Commands;

/// <summary><c>osp validate</c>: replays any planner's plan on the lifted task.</summary>
internal sealed class ValidateCommand : Command
{
    private readonly Argument<string> _plan = new("PLAN") { Description = "The plan: one step a line.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _json = Flags.Json();
    private readonly LimitArguments _limits;
    private readonly TaskArguments _task;

    public ValidateCommand()
        : base("validate", "Replay a plan from any planner. Gives its cost and utility, or the first step and condition that fail.")
    {
        Add(_json);
        _limits = new LimitArguments(this);
        _task = new TaskArguments(this, grounds: false);
        Add(_plan);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        TaskInput input = _task.Read(parsed);
        if (parsed.File(_plan) is not { } planPath)
        {
            // The task is in one file, so the second is the plan.
            if (input.Paths is not [var both, var second])
                throw new CommandException(ExitCode.Usage, "PLAN is missing.");
            (input, planPath) = (input with { Paths = [both] }, second);
        }

        return _limits.Start(parsed).Run(input.Limits, cancellation =>
        {
            LiftedProblem problem = input.ReadProblem(cancellation);
            SourceFile file = input.Require(SourceLoader.Load(planPath, input.Limits, input.Diagnostics));
            IReadOnlyList<WrittenStep> steps = input.Require<IReadOnlyList<WrittenStep>>(PlanReader.Read(file, input.Limits, input.Diagnostics, cancellation));
            return Report(problem, new PlanValidator(problem, cancellation).Validate(steps), steps.Count, parsed);
        });
    }

    private int Report(LiftedProblem problem, PlanVerdict verdict, int steps, ParseResult parsed)
    {
        (TextWriter output, var printer) = (parsed.InvocationConfiguration.Output, new PddlPrinter(problem));
        steps = verdict.IsValid ? verdict.Steps : steps;
        (string Name, decimal Value)[] fluents = verdict.IsValid
            ? [.. verdict.State.Fluents.Select(pair => (Name: printer.FunctionTerm(pair.Key), pair.Value.ToDecimal())).OrderBy(fluent => fluent.Name, StringComparer.Ordinal)]
            : [];
        KeyValuePair<string, int>[] violations = verdict.IsValid ? [.. verdict.Violations.Where(pair => pair.Value > 0)] : [];
        if (parsed.Has(_json))
        {
            var json = new JsonObject(output);
            json.Add("valid", verdict.IsValid)
                .Add("cost", verdict.IsValid ? verdict.Cost : null)
                .Add("utility", verdict.IsValid ? verdict.Utility : null)
                .Add("metric", verdict.IsValid ? verdict.Metric?.ToDecimal() : null)
                .Add("violations", violations, violation => json.Add("preference", violation.Key).Add("count", violation.Value))
                .Add("fluents", fluents, fluent => json.Add("name", fluent.Name).Add("value", fluent.Value))
                .Add("steps", steps)
                .Add("failedStep", verdict.Failure?.Step)
                .Add("reason", verdict.Failure?.Message)
                .End();
        }
        else if (verdict.Failure is { } failure)
        {
            output.WriteLine(DiagnosticRenderer.Render(new PddlDiagnostic(Catalogue.InvalidPlan, failure.Span, failure.Message)));
        }
        else
        {
            string worth = problem.Metric is { IsPlainCost: false } && verdict.Metric is { } metric ? $"metric {Numbers.Format(metric.ToDecimal())}" : $"utility {Numbers.Format(verdict.Utility)}";
            if (fluents.Length > 0)
                output.WriteLines(fluents.Select(fluent => $"  {fluent.Name} {Numbers.Format(fluent.Value)}").Prepend("Fluents at the end:"));
            if (violations.Length > 0)
                output.WriteLines(violations.Select(violation => $"  {violation.Key}{(violation.Value > 1 ? $", {Format.Count(violation.Value, "time")}" : "")}").Prepend("Violated:"));
            output.WriteLine($"The plan is valid: {Format.Count(steps, "step")}, cost {Numbers.Format(verdict.Cost)}, {worth}.");
        }

        return verdict.IsValid ? ExitCode.Success : ExitCode.InvalidPlan;
    }
}
