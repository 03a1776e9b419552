using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

internal enum ChoiceGateKind
{
    /// <summary>An operator, which may be taken if all its inputs hold.</summary>
    Choice,
    All,
    Any,

    /// <summary>A conditional effect: its operator and its conditions.</summary>
    Firing,
}

/// <summary>A node of a <see cref="ChoiceCircuit"/>. An input is a <em>literal</em>: twice a gate's number, plus one if it is negated.</summary>
internal sealed record ChoiceGate(ChoiceGateKind Kind, List<int> Inputs, int Action = -1);

/// <summary>What holds after a set of operators, as a Boolean circuit over which of them are taken.</summary>
internal sealed class ChoiceCircuit
{
    /// <summary>Gate 0 has no inputs, and always holds.</summary>
    public const int True = 0, False = 1;

    private readonly TaskView _view;
    private readonly OneWayChanges _changes;
    private readonly int[] _taken;
    private readonly Dictionary<Fact, int> _reached = [], _final = [];

    public ChoiceCircuit(TaskView view, OneWayChanges changes)
    {
        (_view, _changes, _taken) = (view, changes, new int[view.Operators.Length]);
        Gates.Add(new ChoiceGate(ChoiceGateKind.All, []));
        foreach (int action in view.AllowedOperators())
            _taken[action] = Add(new ChoiceGate(ChoiceGateKind.Choice, [], action));

        // Facts get their gates before any gate gets inputs, since they may refer to each other in any order.
        List<Fact> facts = [.. Enumerable.Range(0, view.Facts.Count).Select(view.Facts.FactOf)];
        ILookup<int, Axiom> axioms = view.Structure.Axioms.ToLookup(axiom => axiom.Head);
        foreach (Fact fact in facts)
            _reached[fact] = Declare(fact, axioms);
        foreach (Fact fact in facts.Where(fact => _reached[fact] > False && Gates[_reached[fact] / 2].Kind != ChoiceGateKind.Choice))
            Define(Gates[_reached[fact] / 2], fact, axioms);
        foreach (int action in view.AllowedOperators())
            Gates[_taken[action] / 2].Inputs.AddRange(view.Operators[action].Preconditions.Select(fact => IsDerived(fact) ? AtEnd(fact) : Reached(fact)).Where(input => input != True));
    }

    public List<ChoiceGate> Gates { get; } = [];

    public int Taken(int action) => _taken[action];

    /// <summary>The literal for a fact that is not derived having held at some time.</summary>
    public int Reached(Fact fact) => _reached[fact];

    /// <summary>The literal for a fact holding after all operators that are taken.</summary>
    public int AtEnd(Fact fact)
    {
        if (IsDerived(fact))
            return _reached[fact with { Value = 1 }] ^ (1 - fact.Value);
        if (_changes.DestroyersOf(fact) is not [_, ..] destroyers)
            return _reached[fact];
        if (!_changes.IsStaged(fact.Variable))
            return _reached[fact with { Value = _changes.FlagValue(fact.Variable) }] ^ 1;
        return _final.TryGetValue(fact, out int literal) ? literal : _final[fact] = AllOf([_reached[fact], .. destroyers.Select(destroyer => _taken[destroyer.Action] ^ 1)]);
    }

    /// <summary>
    /// An order of the gates in which each operator follows all that can help it or its effects. Null if there is none,
    /// or if taking more can take away a derived precondition or the condition of an effect. The order of steps could matter then.
    /// </summary>
    public List<int>? Order()
    {
        List<(int From, int To)> edges = [];
        for (int gate = 0; gate < Gates.Count; gate++)
        {
            edges.AddRange(Gates[gate].Inputs.Select(input => (input / 2, gate)));
            if (Gates[gate] is { Kind: ChoiceGateKind.Firing, Inputs: var inputs })
                edges.AddRange(inputs.Skip(1).Select(condition => (condition / 2, inputs[0] / 2)));
        }

        List<int>? order = TopologicalOrder.Of(Gates.Count, edges);
        bool[] neverFalls = new bool[2 * Gates.Count];
        foreach (int gate in order ?? [])
        {
            (ChoiceGateKind kind, List<int> inputs, _) = Gates[gate];
            neverFalls[2 * gate] = inputs.TrueForAll(input => neverFalls[input]);
            neverFalls[(2 * gate) + 1] = kind != ChoiceGateKind.Choice && inputs.TrueForAll(input => neverFalls[input ^ 1]);
            if (kind is ChoiceGateKind.Choice or ChoiceGateKind.Firing && !neverFalls[2 * gate])
                return null;
        }

        return order;
    }

    private bool IsDerived(Fact fact) => _view.Variables[fact.Variable].IsDerived;

    private int Add(ChoiceGate gate)
    {
        Gates.Add(gate);
        return 2 * (Gates.Count - 1);
    }

    private int AllOf(List<int> inputs)
    {
        inputs.RemoveAll(input => input == True);
        return inputs is [int only] ? only : Add(new ChoiceGate(ChoiceGateKind.All, inputs));
    }

    private int Declare(Fact fact, ILookup<int, Axiom> axioms)
    {
        if (IsDerived(fact))
            return fact.Value == 0 ? False : Add(new ChoiceGate(axioms[fact.Variable].Count() == 1 ? ChoiceGateKind.All : ChoiceGateKind.Any, []));
        return fact.Value == _view.StartValue(fact.Variable) ? True : _changes.SettersOf(fact) switch
        {
            [] => False,
            [{ Conditions.IsEmpty: true } only] => _taken[only.Action],
            _ => Add(new ChoiceGate(ChoiceGateKind.Any, [])),
        };
    }

    private void Define(ChoiceGate gate, Fact fact, ILookup<int, Axiom> axioms)
    {
        foreach (Axiom axiom in axioms[fact.Variable])
            gate.Inputs.AddRange(gate.Kind == ChoiceGateKind.All ? axiom.Conditions.Select(AtEnd) : [AllOf([.. axiom.Conditions.Select(AtEnd)])]);
        foreach ((int action, ImmutableArray<Fact> conditions) in _changes.SettersOf(fact))
            gate.Inputs.Add(conditions.IsEmpty ? _taken[action] : Add(new ChoiceGate(ChoiceGateKind.Firing, [_taken[action], .. conditions.Select(AtEnd)])));
    }
}
