using Osp.Pddl.Checking;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>A domain as the library uses it. It never changes, so problems and threads share it.</summary>
/// <param name="lifted">The domain.</param>
/// <param name="createStep">Makes a step of the generated class for an action; null for a domain read at run time.</param>
internal sealed class DomainSchema(LiftedDomain lifted, Func<int, ImmutableArray<PddlObject>, PlanStep>? createStep = null)
{
    private readonly int[][] _namesakes = GroupByName(lifted.Actions);

    public LiftedDomain Lifted { get; } = lifted;

    public ImmutableArray<PddlObject> Constants { get; } = [.. lifted.Constants.Select((constant, index) => new PddlObject(lifted, constant, index))];

    public NameIndex Predicates { get; } = new("predicate", lifted.Predicates.Select(predicate => predicate.Name));

    public NameIndex Functions { get; } = new("function", lifted.Functions.Select(function => function.Name));

    public NameIndex Actions { get; } = new("action", lifted.Actions.Select(action => action.Name));

    public PlanStep CreateStep(int action, ImmutableArray<PddlObject> arguments) => createStep?.Invoke(action, arguments) ?? new PlanStep(Lifted, action, arguments);

    /// <summary>The index of an atom's predicate. One from another copy of the domain is matched by name.</summary>
    public int PredicateOf(in Atom atom)
    {
        if (atom.Index < Lifted.Predicates.Length && ReferenceEquals(Lifted.Predicates[atom.Index], atom.Declaration))
            return atom.Index;
        if (atom.Predicate.Length == 0)
            throw new ArgumentException("This is a default value, not an atom.", nameof(atom));
        return Predicate(atom.Predicate, atom.Arguments.Length);
    }

    public int ActionOf(PlanStep step)
    {
        ArgumentNullException.ThrowIfNull(step);
        bool isOwn = step.Index < Lifted.Actions.Length && ReferenceEquals(Lifted.Actions[step.Index], step.Declaration);
        return isOwn ? step.Index : Action(step.Action, step.Arguments.Length);
    }

    public int Predicate(string name, int arity) => WithArity(name, Predicates[name], Lifted.Predicates[Predicates[name]].Parameters.Length, arity);

    /// <summary>The index of a function, or <see cref="LiftedFunction.TotalCost"/>.</summary>
    public int Function(string name, int arity) => string.Equals(name, Vocabulary.TotalCost, StringComparison.OrdinalIgnoreCase)
        ? WithArity(name, LiftedFunction.TotalCost, 0, arity)
        : WithArity(name, Functions[name], Lifted.Functions[Functions[name]].Parameters.Length, arity);

    public ImmutableArray<Parameter> ParametersOf(int function) => function == LiftedFunction.TotalCost ? [] : Lifted.Functions[function].Parameters;

    public int Action(string name, int arity)
    {
        foreach (int action in NamesakesOf(Actions[name]))
        {
            if (Lifted.Actions[action].Parameters.Length == arity)
                return action;
        }

        return WithArity(name, Actions[name], Lifted.Actions[Actions[name]].Parameters.Length, arity);
    }

    /// <summary>The actions that have an action's name, in order and itself included. A step means the first of them that applies.</summary>
    public ReadOnlySpan<int> NamesakesOf(int action) => _namesakes[action];

    public bool IsDerived(int predicate) => Lifted.Predicates[predicate].Stratum >= 0;

    /// <summary>The index of the predicate of an atom that a user may set.</summary>
    public int BasicPredicateOf(in Atom atom) => PredicateOf(atom) is var predicate && !IsDerived(predicate)
        ? predicate
        : throw new ArgumentException($"{atom} is derived, so it cannot be set. Set the facts that it follows from.", nameof(atom));

    private static int[][] GroupByName(ImmutableArray<LiftedAction> actions)
    {
        Dictionary<string, int[]> byName = new(StringComparer.Ordinal);
        for (int index = 0; index < actions.Length; index++)
            byName[actions[index].Name] = [.. byName.GetValueOrDefault(actions[index].Name, []), index];
        return [.. actions.Select(action => byName[action.Name])];
    }

    private static int WithArity(string name, int index, int declared, int given) =>
        declared == given ? index : throw new ArgumentException($"'{name}' takes {declared} arguments, not {given}.");
}
