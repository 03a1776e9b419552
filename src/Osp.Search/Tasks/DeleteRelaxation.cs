using System.Runtime.InteropServices;
using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>Some facts that make others true.</summary>
/// <param name="First">Where its preconditions start in <see cref="DeleteRelaxation.Facts"/>.</param>
/// <param name="FirstEffect">Where they end and its effects start.</param>
/// <param name="End">Where those end.</param>
/// <param name="Operator">The operator that it stands for; -1 for an axiom.</param>
internal readonly record struct Rule(int First, int FirstEffect, int End, int Operator);

/// <summary>A task without deletes. An operator gives a rule for its plain effects and one for each conditional effect, and an axiom gives one.</summary>
internal sealed class DeleteRelaxation(TaskStructure structure, FactNumbering numbering)
{
    private const int OperatorsAtOnce = 512;

    private readonly List<Rule> _rules = [];
    private readonly List<int> _facts = [];

    public ReadOnlySpan<Rule> Rules => CollectionsMarshal.AsSpan(_rules);

    /// <summary>The numbers of the rules' facts.</summary>
    public ReadOnlySpan<int> Facts => CollectionsMarshal.AsSpan(_facts);

    /// <summary>Whether a fact is taken to hold always, since no rule could reach it: a derived variable that is false, or a comparison of fluents.</summary>
    public bool IsGranted(Fact fact) => structure.Variables[fact.Variable].IsDerived && (fact.Value == 0 || structure.IsComparison(fact.Variable));

    /// <summary>Makes the rules of the axioms and of the usable operators, without the effects that nothing asks for.</summary>
    /// <param name="isUsable">Asked of each operator.</param>
    /// <param name="ends">The facts that are wanted for their own sake.</param>
    public IEnumerable<Pause> Build(Func<int, bool> isUsable, ImmutableArray<Fact> ends)
    {
        bool[] isWanted = new bool[numbering.Count];
        Want(ends, isWanted);
        foreach (Axiom axiom in structure.Axioms)
            Want(axiom.Conditions, isWanted);
        for (int action = 0; action < structure.Operators.Length; action++)
        {
            Want(structure.Operators[action].Preconditions, isWanted);
            foreach (Effect effect in structure.Operators[action].Effects)
                Want(effect.Conditions, isWanted);
            if (action % OperatorsAtOnce == 0)
                yield return Pause.Here;
        }

        for (int action = 0; action < structure.Operators.Length; action++)
        {
            if (isUsable(action))
                Add(action, isWanted);
            if (action % OperatorsAtOnce == 0)
                yield return Pause.Here;
        }

        foreach (Axiom axiom in structure.Axioms)
            Add(-1, axiom.Conditions, [], new Fact(axiom.Head, 1));
    }

    private void Want(ImmutableArray<Fact> facts, bool[] isWanted)
    {
        foreach (Fact fact in facts)
            isWanted[numbering.Number(fact)] = true;
    }

    private void Add(int action, bool[] isWanted)
    {
        GroundOperator whole = structure.Operators[action];
        int first = _facts.Count;
        Require(whole.Preconditions);
        int firstEffect = _facts.Count;
        foreach (Effect effect in whole.Effects)
        {
            if (effect.Conditions.IsEmpty && isWanted[numbering.Number(effect.Fact)])
                _facts.Add(numbering.Number(effect.Fact));
        }

        if (_facts.Count > firstEffect)
            _rules.Add(new Rule(first, firstEffect, _facts.Count, action));
        foreach (Effect effect in whole.Effects)
        {
            if (!effect.Conditions.IsEmpty && isWanted[numbering.Number(effect.Fact)])
                Add(action, whole.Preconditions, effect.Conditions, effect.Fact);
        }
    }

    private void Add(int action, ImmutableArray<Fact> preconditions, ImmutableArray<Fact> conditions, Fact effect)
    {
        int first = _facts.Count;
        Require(preconditions);
        Require(conditions);
        _facts.Add(numbering.Number(effect));
        _rules.Add(new Rule(first, _facts.Count - 1, _facts.Count, action));
    }

    private void Require(ImmutableArray<Fact> facts)
    {
        foreach (Fact fact in facts)
        {
            if (!IsGranted(fact))
                _facts.Add(numbering.Number(fact));
        }
    }
}
