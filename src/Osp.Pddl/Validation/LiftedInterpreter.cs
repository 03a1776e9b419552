using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Validation;

/// <summary>The outcome of trying an action: the next state and the cost, or why it does not apply.</summary>
/// <param name="Next">Null after a failure.</param>
/// <param name="PlainCost">The costs that are written as decimals.</param>
/// <param name="Failure">A clause that can follow "the step fails:".</param>
/// <param name="ComputedCost">The other costs.</param>
internal readonly record struct Transition(LiftedState? Next, decimal PlainCost, string? Failure, Rational ComputedCost = default)
{
    public decimal Cost => PlainCost + ComputedCost.ToDecimal();
}

/// <summary>
/// Runs a task as it is written, with no grounding. It shares nothing with the translator or the search,
/// so that it can judge both. It is plain and slow, and for one thread.
/// A fluent that outgrows a fraction of two 64-bit numbers throws <see cref="OverflowException"/>.
/// </summary>
internal sealed class LiftedInterpreter
{
    public const string UndefinedCondition = "the condition of an effect reads a fluent with no value, or divides by zero";

    private readonly LiftedProblem _problem;
    private readonly ConditionEvaluator _conditions;
    private readonly PddlPrinter _printer;
    private readonly Dictionary<GroundAtom, Rational> _start;
    private readonly bool _keepsCost;
    private readonly LiftedRule[][] _strata;

    public LiftedInterpreter(LiftedProblem problem, CancellationToken cancellation = default)
    {
        _problem = problem;
        _conditions = new ConditionEvaluator(problem, cancellation);
        _printer = new PddlPrinter(problem);
        HashSet<int> changed = Mentions.Changed(problem.Domain);
        _start = problem.FunctionValues.Where(value => changed.Contains(value.Atom.Symbol)).ToDictionary(value => value.Atom, value => Fractions.Of(value.Value));
        _keepsCost = problem.UsesCosts && Mentions.StateReadsCost(problem);
        if (_keepsCost)
            _start.Add(LiftedFunction.TotalCostTerm, Fractions.Of(problem.InitialCost));
        _strata = [.. problem.Domain.Rules.GroupBy(rule => problem.Domain.Predicates[rule.Predicate].Stratum).OrderBy(stratum => stratum.Key).Select(stratum => stratum.ToArray())];
        Initial = StateOf(problem.Init);
    }

    public LiftedState Initial { get; }

    /// <summary>The state with these basic facts and all that follows from them. Without fluents, it has those of the start.</summary>
    public LiftedState StateOf(IEnumerable<GroundAtom> basicFacts, IReadOnlyDictionary<GroundAtom, Rational>? fluents = null)
    {
        var facts = new HashSet<GroundAtom>(basicFacts);
        LiftedState state = new(facts, fluents ?? _start);
        foreach (LiftedRule[] stratum in _strata)
        {
            for (int before = -1; before != facts.Count;)
            {
                before = facts.Count;
                foreach (LiftedRule rule in stratum)
                {
                    foreach (int[] binding in _conditions.Assignments(rule.Parameters, rule.Body, true, state, ConditionEvaluator.NewBinding(rule.SlotCount, [])))
                        facts.Add(new GroundAtom(rule.Predicate, ImmutableArray.Create(binding, 0, rule.Parameters.Length)));
                }
            }
        }

        return state;
    }

    public decimal Utility(LiftedState state) => _problem.Utilities.Where(utility => state.Facts.Contains(utility.Atom)).Sum(utility => utility.Value)
        + _problem.FormulaUtilities.Where(utility => Holds(utility, state)).Sum(utility => utility.Value);

    public bool Holds(FormulaUtility utility, LiftedState state) => _conditions.Holds(utility.Condition, state, ConditionEvaluator.NewBinding(utility.SlotCount, []));

    /// <summary>The value of any function's term in a state, if it has one.</summary>
    public Rational? ValueOf(GroundAtom term, LiftedState state) => _conditions.Fluents.ValueOf(term, state);

    /// <summary>The metric of a plan that ends in a state; null without a metric, or where it has no value.</summary>
    public Rational? Metric(LiftedState state, PlanTotals totals) => _problem.Metric is { } metric ? _conditions.Fluents.Evaluate(metric.Value, state, [], totals) : null;

    /// <summary>The name of each instance of a goal preference that a state violates.</summary>
    public IEnumerable<string> Violations(LiftedState state) =>
        _problem.Goal is { } goal ? Violations(goal.Preferences, state, ConditionEvaluator.NewBinding(goal.SlotCount, [])) : [];

    /// <summary>The same for the preferences of a step that is taken in the state.</summary>
    public IEnumerable<string> Violations(LiftedState state, GroundAction step) =>
        Violations(_problem.Domain.Actions[step.Action].Preferences, state, ConditionEvaluator.NewBinding(_problem.Domain.Actions[step.Action].SlotCount, step.Arguments));

    /// <summary>True too when there is no hard goal.</summary>
    public bool IsGoal(LiftedState state) =>
        _problem.Goal is not { } goal || _conditions.Holds(goal.Condition, state, ConditionEvaluator.NewBinding(goal.SlotCount, []));

    /// <summary>The part of the hard goal that is false, or null.</summary>
    public string? UnmetGoal(LiftedState state) =>
        _problem.Goal is { } goal ? Unmet(goal.Condition, state, ConditionEvaluator.NewBinding(goal.SlotCount, [])) : null;

    /// <summary>Every action that applies, whatever it costs.</summary>
    public IEnumerable<(GroundAction Step, LiftedState Next, decimal Cost)> Successors(LiftedState state)
    {
        for (int index = 0; index < _problem.Domain.Actions.Length; index++)
        {
            LiftedAction action = _problem.Domain.Actions[index];
            foreach (int[] binding in _conditions.Assignments(action.Parameters, action.Precondition, true, state, ConditionEvaluator.NewBinding(action.SlotCount, [])))
            {
                var step = new GroundAction(index, ImmutableArray.Create(binding, 0, action.Parameters.Length));
                if (Apply(state, step) is { Next: { } next } transition)
                    yield return (step, next, transition.Cost);
            }
        }
    }

    public Transition Apply(LiftedState state, GroundAction step)
    {
        LiftedAction action = _problem.Domain.Actions[step.Action];
        if (action.Parameters.FirstOrDefault(parameter => !_conditions.Admits(parameter, step.Arguments[parameter.Slot])) is { } mistyped)
            return Failed($"'{_problem.Objects[step.Arguments[mistyped.Slot]].Name}' is not of type {_printer.Type(mistyped.Types)}, as ?{mistyped.Name} must be");

        int[] binding = ConditionEvaluator.NewBinding(action.SlotCount, step.Arguments);
        if (Unmet(action.Precondition, state, binding) is { } unmet)
            return Failed($"the precondition {unmet} does not hold");

        StepNumbers numbers = new(_problem, _conditions, state, _keepsCost);
        if (numbers.Run(action, binding) is { } failure)
            return Failed(failure);

        var facts = new HashSet<GroundAtom>(state.Facts);
        if (_strata.Length > 0)
            facts.RemoveWhere(fact => _problem.Domain.Predicates[fact.Symbol].Stratum >= 0);
        List<GroundAtom> added = [];
        foreach (LiftedEffect effect in action.Effects)
        {
            foreach (bool? holds in _conditions.Scan(effect.Variables, effect.Condition, excluded: false, state, binding))
            {
                if (holds is null)
                    return Failed(UndefinedCondition);
                GroundAtom atom = ConditionEvaluator.Ground(effect.Atom.Predicate, effect.Atom.Arguments, binding);
                if (effect.IsDelete)
                    facts.Remove(atom);
                else
                    added.Add(atom);
            }
        }

        facts.UnionWith(added);
        return new Transition(_strata.Length > 0 ? StateOf(facts, numbers.After) : new LiftedState(facts, numbers.After), numbers.PlainCost, null, numbers.ComputedCost);
    }

    private static Transition Failed(string reason) => new(null, 0, reason);

    private IEnumerable<string> Violations(ImmutableArray<LiftedPreference> preferences, LiftedState state, int[] binding) =>
        preferences.SelectMany(preference => _conditions.Assignments(preference.Variables, preference.Condition, false, state, binding).Select(_ => preference.Name));

    private string? Unmet(Formula condition, LiftedState state, int[] binding)
    {
        if (_conditions.Holds(condition, state, binding))
            return null;
        var (part, witness) = _conditions.Blame(condition, state, binding);
        string text = _printer.Condition(part, witness);
        if ((part is Formula.Not not ? not.Body : part) is not Formula.Compare compare)
            return text;
        IEnumerable<string> values = FluentReader.TermsOf(witness, compare.Left, compare.Right)
            .Select(term => $"{_printer.FunctionTerm(term)} {(ValueOf(term, state) is { } value ? $"is {Fractions.Format(value)}" : "has no value")}");
        return values.Any() ? $"{text}, where {string.Join(" and ", values)}," : text;
    }
}
