using Osp.Pddl.Collections;

namespace Osp.Pddl.Grounding;

/// <summary>
/// Ground formulas as a shared graph of and-gates. A node is a literal or, when negative, a gate;
/// its lowest bit negates either, so a disjunction is a negated gate.
/// </summary>
internal sealed class Circuit
{
    /// <summary>The gate with no inputs.</summary>
    public const int True = -2;

    public const int False = -1;

    private readonly TupleSet _gates = new();
    private readonly IntList _pair = new();
    private readonly Meter _meter;

    public Circuit(Meter meter)
    {
        _meter = meter;
        _gates.Add([]);
    }

    public static bool IsGate(int node) => node < 0;

    /// <summary>The inputs of a gate, sorted, so with the gates first. Those are all negated.</summary>
    public ReadOnlySpan<int> Inputs(int gate) => _gates[~gate >> 1];

    /// <summary>Adds a node to a list of conjuncts, flattened.</summary>
    public void Push(IntList conjuncts, int node)
    {
        if (IsGate(node) && !Literals.IsNegative(node))
        {
            _meter.Step(Inputs(node).Length);
            conjuncts.AddRange(Inputs(node));
        }
        else
        {
            conjuncts.Add(node);
        }
    }

    public int And(int first, int second)
    {
        Push(_pair, first);
        Push(_pair, second);
        return And(_pair, 0);
    }

    public int Or(int first, int second) => Literals.Negate(And(Literals.Negate(first), Literals.Negate(second)));

    /// <summary>Takes the conjuncts from <paramref name="start"/> on off the list, and gives their conjunction.</summary>
    public int And(IntList conjuncts, int start)
    {
        conjuncts.SortDistinct(start);
        ReadOnlySpan<int> inputs = conjuncts.AsSpan(start);
        conjuncts.Count = start;
        if (inputs.Length == 1)
            return inputs[0];
        if (inputs.IndexOf(False) >= 0 || Literals.IsContradictory(inputs))
            return False;
        int known = _gates.Count;
        int gate = _gates.Intern(inputs);
        if (gate == known)
            _meter.Store(2 + (inputs.Length / 2));
        return True - (2 * gate);
    }
}
