using Osp.Model.Numeric;
using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Text;

namespace Osp.Pddl.Validation;

/// <summary>The first thing that is wrong with a plan.</summary>
/// <param name="Step">From 1; null when every step applies and the hard goal is missed.</param>
/// <param name="Message">A sentence that names the step and the condition.</param>
/// <param name="Span">The step, or the goal.</param>
internal sealed record PlanFailure(int? Step, string Message, SourceSpan Span);

/// <summary>A replayed plan. After a failure, the cost, utility and state are those before the step that failed.</summary>
internal sealed record PlanVerdict(decimal Cost, decimal Utility, LiftedState State, PlanFailure? Failure)
{
    public bool IsValid => Failure is null;

    /// <summary>The steps that were taken.</summary>
    public int Steps { get; init; }

    /// <summary>The value of the problem's metric; null without one.</summary>
    public Rational? Metric { get; init; }

    /// <summary>For each named preference, how often the steps and the last state violate it. The fluents are in <see cref="State"/>.</summary>
    public ImmutableSortedDictionary<string, int> Violations { get; init; } = ImmutableSortedDictionary<string, int>.Empty;
}

/// <summary>Replays plans on the lifted task. For another budget, pass <c>problem with { Bound = ... }</c>.</summary>
internal sealed class PlanValidator(LiftedProblem problem, CancellationToken cancellation = default)
{
    private const string TooLarge = "a number grows past what a fraction of two 64-bit numbers holds exactly";

    private readonly Lazy<LiftedInterpreter> _interpreter = new(() => new LiftedInterpreter(problem, cancellation));
    private readonly ILookup<string, int> _actions = Enumerable.Range(0, problem.Domain.Actions.Length).ToLookup(index => problem.Domain.Actions[index].Name);
    private readonly SymbolTable<LiftedObject> _objects = new(problem.Objects, item => item.Name);

    private LiftedInterpreter Interpreter => _interpreter.Value;

    /// <summary>Validates steps such as <c>(fly kite base cliff)</c>. Text that is no plan is a failure too.</summary>
    public PlanVerdict Validate(IEnumerable<string> steps)
    {
        var diagnostics = new DiagnosticBag();
        return PlanReader.Read(new SourceFile("plan", string.Join("\n", steps)), Limits.Default, diagnostics, cancellation) is { } plan
            ? Validate(plan)
            : Validate(ImmutableArray<WrittenStep>.Empty) with { Failure = new PlanFailure(diagnostics.Items[0].Span.Position.Line, diagnostics.Items[0].Message, diagnostics.Items[0].Span) };
    }

    public PlanVerdict Validate(IEnumerable<WrittenStep> steps)
    {
        Replay replay = new(new LiftedState([]));
        try
        {
            replay.State = Interpreter.Initial;

            // FF ends a plan for a disjunctive goal with a step of its own.
            foreach (WrittenStep step in steps.Where(step => step is not { Action: "reach-goal", Arguments: [] } || _actions.Contains(step.Action)))
            {
                if (Take(step, replay) is { } failure)
                    return Verdict(replay, new PlanFailure(replay.Steps + 1, $"Step {replay.Steps + 1}, {step}, fails: {failure}{(failure[^1] is '?' or '.' ? "" : ".")}", step.Span));
            }

            return Verdict(replay, Interpreter.UnmetGoal(replay.State) is { } unmet
                ? new PlanFailure(null, $"The goal {unmet} does not hold at the end of the plan.", problem.Goal!.Span)
                : null);
        }
        catch (OverflowException)
        {
            return new PlanVerdict(replay.Cost, 0, replay.State, new PlanFailure(null, $"The plan cannot be followed past step {replay.Steps}: {TooLarge}.", problem.Span));
        }
    }

    private PlanVerdict Verdict(Replay replay, PlanFailure? failure)
    {
        replay.Count(Interpreter.Violations(replay.State));
        Rational? metric = problem.Metric is null ? null : MetricOf(replay);
        if (problem.Metric is not null && metric is null && !problem.Metric.IsPlainCost)
            failure ??= new PlanFailure(null, "The metric reads a fluent that has no value at the end of the plan, or divides by zero.", problem.Metric.Span);
        return new(Numbers.Trim(replay.Cost), Numbers.Trim(Interpreter.Utility(replay.State)), replay.State, failure)
        {
            Steps = replay.Steps,
            Metric = metric,
            Violations = problem.Preferences.Select(preference => preference.Name).Where(name => name.Length > 0).Distinct()
                .ToImmutableSortedDictionary(name => name, name => replay.Violations.TryGetValue(name, out int count) ? count : 0, StringComparer.Ordinal),
        };
    }

    private Rational? MetricOf(Replay replay)
    {
        try
        {
            return Interpreter.Metric(replay.State, new PlanTotals(Fractions.Of(replay.PlainCost) + replay.ComputedCost, replay.Steps, replay.Violations));
        }
        catch (OverflowException) when (problem.Metric!.IsPlainCost)
        {
            // A cost may have more digits than a fraction holds. The verdict has it as its cost.
            return null;
        }
    }

    /// <summary>Takes the first action of the step's name that applies, or says why none does.</summary>
    private string? Take(WrittenStep step, Replay replay)
    {
        if (!_actions.Contains(step.Action))
            return $"there is no action '{step.Action}'.{Spelling.Suggest(step.Action, _actions.Select(named => named.Key))}";
        int[] candidates = [.. _actions[step.Action].Where(action => problem.Domain.Actions[action].Parameters.Length == step.Arguments.Length)];
        if (candidates.Length == 0)
            return $"'{step.Action}' takes {Reporter.Arguments(problem.Domain.Actions[_actions[step.Action].First()].Parameters.Length)}, not {step.Arguments.Length}";

        var arguments = ImmutableArray.CreateBuilder<int>();
        foreach (string name in step.Arguments)
        {
            if (!_objects.TryFind(name, out int index))
                return $"there is no object '{name}'.{Spelling.Suggest(name, _objects.Names)}";
            arguments.Add(index);
        }

        string? reason = null;
        foreach (GroundAction action in candidates.Select(action => new GroundAction(action, arguments.ToImmutable())))
        {
            Transition transition = Interpreter.Apply(replay.State, action);
            reason ??= transition.Failure;
            if (transition.Next is not { } next)
                continue;
            (decimal plain, Rational computed) = (replay.PlainCost + transition.PlainCost, replay.ComputedCost + transition.ComputedCost);
            if (plain + computed.ToDecimal() > problem.Bound)
                return $"it brings the cost to {Numbers.Format(plain + computed.ToDecimal())}, over the bound of {Numbers.Format(problem.Bound.Value)}";
            replay.Count(Interpreter.Violations(replay.State, action));
            (replay.State, replay.PlainCost, replay.ComputedCost, replay.Steps) = (next, plain, computed, replay.Steps + 1);
            return null;
        }

        return reason;
    }

    private sealed class Replay(LiftedState start)
    {
        public LiftedState State { get; set; } = start;

        public decimal PlainCost { get; set; }

        public Rational ComputedCost { get; set; }

        public int Steps { get; set; }

        public Dictionary<string, int> Violations { get; } = [];

        public decimal Cost => PlainCost + ComputedCost.ToDecimal();

        public void Count(IEnumerable<string> violations)
        {
            foreach (string name in violations)
                Violations[name] = Violations.TryGetValue(name, out int count) ? count + 1 : 1;
        }
    }
}
