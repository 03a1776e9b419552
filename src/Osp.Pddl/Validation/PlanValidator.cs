using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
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
}

/// <summary>Replays plans on the lifted task. For another budget, pass <c>problem with { Bound = ... }</c>.</summary>
internal sealed class PlanValidator(LiftedProblem problem, CancellationToken cancellation = default)
{
    private readonly LiftedInterpreter _interpreter = new(problem, cancellation);
    private readonly SymbolTable<LiftedAction> _actions = new(problem.Domain.Actions, action => action.Name);
    private readonly SymbolTable<LiftedObject> _objects = new(problem.Objects, item => item.Name);

    /// <summary>Validates steps such as <c>(fly kite base cliff)</c>. Text that is no plan is a failure too.</summary>
    public PlanVerdict Validate(IEnumerable<string> steps)
    {
        var diagnostics = new DiagnosticBag();
        return PlanReader.Read(new SourceFile("plan", string.Join("\n", steps)), Limits.Default, diagnostics, cancellation) is { } plan
            ? Validate(plan)
            : Verdict(0, _interpreter.Initial, new PlanFailure(diagnostics.Items[0].Span.Position.Line, diagnostics.Items[0].Message, diagnostics.Items[0].Span));
    }

    public PlanVerdict Validate(IEnumerable<WrittenStep> steps)
    {
        LiftedState state = _interpreter.Initial;
        decimal cost = 0;
        int number = 0;
        foreach (WrittenStep step in steps)
        {
            number++;
            var (next, stepCost, failure) = Apply(state, step);
            if (next is not null && cost + stepCost > problem.Bound)
                failure = $"it brings the cost to {Numbers.Format(cost + stepCost)}, over the bound of {Numbers.Format(problem.Bound.Value)}";
            if (failure is not null)
                return Verdict(cost, state, new PlanFailure(number, $"Step {number}, {step}, fails: {failure}{(failure[^1] is '?' or '.' ? "" : ".")}", step.Span));
            (state, cost) = (next!, cost + stepCost);
        }

        return Verdict(cost, state, _interpreter.UnmetGoal(state) is { } unmet
            ? new PlanFailure(null, $"The goal {unmet} does not hold at the end of the plan.", problem.Goal!.Span)
            : null);
    }

    private PlanVerdict Verdict(decimal cost, LiftedState state, PlanFailure? failure) =>
        new(Numbers.Trim(cost), Numbers.Trim(_interpreter.Utility(state)), state, failure);

    private Transition Apply(LiftedState state, WrittenStep step)
    {
        if (!_actions.TryFind(step.Action, out int action))
            return new Transition(null, 0, $"there is no action '{step.Action}'.{Spelling.Suggest(step.Action, _actions.Names)}");
        if (_actions[action].Parameters.Length is var arity && arity != step.Arguments.Length)
            return new Transition(null, 0, $"'{step.Action}' takes {Reporter.Arguments(arity)}, not {step.Arguments.Length}");

        var arguments = ImmutableArray.CreateBuilder<int>(arity);
        foreach (string name in step.Arguments)
        {
            if (!_objects.TryFind(name, out int index))
                return new Transition(null, 0, $"there is no object '{name}'.{Spelling.Suggest(name, _objects.Names)}");
            arguments.Add(index);
        }

        return _interpreter.Apply(state, new GroundAction(action, arguments.MoveToImmutable()));
    }
}
