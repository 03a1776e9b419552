using Osp.Bench.Results;
using Osp.Bench.Tasks;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Pddl.Validation;

namespace Osp.Bench.Running;

/// <summary>Replays a run's plan on the PDDL, and holds the planner's figures against the replay's.</summary>
internal static class PlanCheck
{
    /// <summary>A configuration may raise the limits on input, and what it could read must be readable here.</summary>
    private static readonly Limits Widest = new(MaxFileBytes: Limits.FileMegabytesCeiling << 20, MaxNestingDepth: Limits.NestingCeiling);

    public static RunRecord Apply(RunRecord record, BenchTask task, string plan) => Widest.WithStack(() =>
    {
        RunRecord Invalid(string cause) => record with { Status = RunStatus.Invalid, Cause = Text.OneLine(cause) };

        DiagnosticBag diagnostics = new();
        LiftedProblem? problem = (SourceLoader.Load(task.Domain, Widest, diagnostics), SourceLoader.Load(task.Problem, Widest, diagnostics)) is ({ } first, { } second)
            ? new PddlReader(Widest, diagnostics).ReadTask(first, second)
            : null;
        if (problem is null || PlanReader.Read(new SourceFile("plan", plan), Limits.Default, diagnostics) is not { } steps)
        {
            PddlDiagnostic error = diagnostics.Items.First(item => item.Kind.Severity != Severity.Warning);
            return Invalid($"the plan cannot be validated: {error.Span.File?.Path}({error.Span.Position.Line},{error.Span.Position.Column}): {error.Message}");
        }

        PlanVerdict replay = new PlanValidator(problem).Validate(steps);
        if (replay.Failure is { } failure)
            return Invalid($"invalid plan: {failure.Message}");
        MetricDirection? direction = problem.Metric is { IsPlainCost: false } objective ? objective.Maximizes ? MetricDirection.Maximize : MetricDirection.Minimize : null;
        decimal? metric = replay.Metric?.ToDecimal();
        if (record.Metric is { } reported && metric is { } replayed && Criterion.Differ(reported, replayed))
            return Invalid($"reports metric {reported.Plain()}, and its plan has {replayed.Plain()}");
        if (direction is null && record.Utility is { } utility && utility != replay.Utility)
            return Invalid($"reports utility {utility.Plain()}, and its plan has {replay.Utility.Plain()}");
        if (record.Cost is { } cost && cost != replay.Cost)
            return Invalid($"reports cost {cost.Plain()}, and its plan has {replay.Cost.Plain()}");
        return record with
        {
            Utility = direction is null ? replay.Utility : record.Utility,
            Cost = replay.Cost,
            Metric = metric,
            Direction = direction,
            Classical = problem.IsClassical,
            Plan = [.. steps.Select(step => step.ToString())],
        };
    });
}
