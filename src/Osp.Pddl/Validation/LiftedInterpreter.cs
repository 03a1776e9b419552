using Osp.Pddl.Lifted;

namespace Osp.Pddl.Validation;

/// <summary>The outcome of trying an action: the next state and the cost, or why it does not apply.</summary>
internal readonly record struct Transition(LiftedState? Next, decimal Cost, string? Failure);

/// <summary>
/// Runs a task as it is written, with no grounding. It shares nothing with the translator or the search,
/// so that it can judge both. It is plain and slow, and for one thread.
/// </summary>
internal sealed class LiftedInterpreter
{
    private readonly LiftedProblem _problem;
    private readonly ConditionEvaluator _conditions;
    private readonly PddlPrinter _printer;
    private readonly Dictionary<GroundAtom, decimal> _values;
    private readonly LiftedRule[][] _strata;

    public LiftedInterpreter(LiftedProblem problem, CancellationToken cancellation = default)
    {
        _problem = problem;
        _conditions = new ConditionEvaluator(problem, cancellation);
        _printer = new PddlPrinter(problem);
        _values = problem.FunctionValues.ToDictionary(value => value.Atom, value => value.Value);
        _strata = [.. problem.Domain.Rules.GroupBy(rule => problem.Domain.Predicates[rule.Predicate].Stratum).OrderBy(stratum => stratum.Key).Select(stratum => stratum.ToArray())];
        Initial = StateOf(problem.Init);
    }

    public LiftedState Initial { get; }

    /// <summary>The state with these basic facts and all that follows from them.</summary>
    public LiftedState StateOf(IEnumerable<GroundAtom> basicFacts)
    {
        var facts = new HashSet<GroundAtom>(basicFacts);
        foreach (LiftedRule[] stratum in _strata)
        {
            for (int before = -1; before != facts.Count;)
            {
                before = facts.Count;
                foreach (LiftedRule rule in stratum)
                {
                    foreach (int[] binding in _conditions.Assignments(rule.Parameters, rule.Body, true, facts, ConditionEvaluator.NewBinding(rule.SlotCount, [])))
                        facts.Add(new GroundAtom(rule.Predicate, ImmutableArray.Create(binding, 0, rule.Parameters.Length)));
                }
            }
        }

        return new LiftedState(facts);
    }

    public decimal Utility(LiftedState state) => _problem.Utilities.Where(utility => state.Facts.Contains(utility.Atom)).Sum(utility => utility.Value);

    /// <summary>True too when there is no hard goal.</summary>
    public bool IsGoal(LiftedState state) =>
        _problem.Goal is not { } goal || _conditions.Holds(goal.Condition, state.Facts, ConditionEvaluator.NewBinding(goal.SlotCount, []));

    /// <summary>The part of the hard goal that is false, or null.</summary>
    public string? UnmetGoal(LiftedState state) =>
        _problem.Goal is { } goal ? Unmet(goal.Condition, state, ConditionEvaluator.NewBinding(goal.SlotCount, [])) : null;

    /// <summary>Every action that applies, whatever it costs.</summary>
    public IEnumerable<(GroundAction Step, LiftedState Next, decimal Cost)> Successors(LiftedState state)
    {
        for (int index = 0; index < _problem.Domain.Actions.Length; index++)
        {
            LiftedAction action = _problem.Domain.Actions[index];
            foreach (int[] binding in _conditions.Assignments(action.Parameters, action.Precondition, true, state.Facts, ConditionEvaluator.NewBinding(action.SlotCount, [])))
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

        decimal total = _problem.UsesCosts ? 0 : 1;
        foreach (LiftedCost cost in _problem.UsesCosts ? action.Costs : [])
        {
            foreach (int[] inner in _conditions.Assignments(cost.Variables, cost.Condition, true, state.Facts, binding))
            {
                decimal amount = cost.Amount;
                if (cost.Function >= 0 && ConditionEvaluator.Ground(cost.Function, cost.Arguments, inner) is var term && !_values.TryGetValue(term, out amount))
                    return Failed($"its cost {_printer.FunctionTerm(term)} has no value");
                total += amount;
            }
        }

        var facts = new HashSet<GroundAtom>(state.Facts);
        if (_strata.Length > 0)
            facts.RemoveWhere(fact => _problem.Domain.Predicates[fact.Symbol].Stratum >= 0);
        facts.ExceptWith(Fired(action, isDelete: true, state, binding));
        facts.UnionWith(Fired(action, isDelete: false, state, binding));
        return new Transition(_strata.Length > 0 ? StateOf(facts) : new LiftedState(facts), total, null);
    }

    private static Transition Failed(string reason) => new(null, 0, reason);

    private IEnumerable<GroundAtom> Fired(LiftedAction action, bool isDelete, LiftedState state, int[] binding) =>
        from effect in action.Effects
        where effect.IsDelete == isDelete
        from inner in _conditions.Assignments(effect.Variables, effect.Condition, true, state.Facts, binding)
        select ConditionEvaluator.Ground(effect.Atom.Predicate, effect.Atom.Arguments, inner);

    private string? Unmet(Formula condition, LiftedState state, int[] binding)
    {
        if (_conditions.Holds(condition, state.Facts, binding))
            return null;
        var (part, witness) = _conditions.Blame(condition, state.Facts, binding);
        return _printer.Condition(part, witness);
    }
}
