using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Tasks;

namespace Osp.Search.Improvement;

/// <summary>Some facts that make others true, at a cost. A rule from an axiom has no operator: -1.</summary>
/// <param name="First">Where its preconditions start in <see cref="RelaxedRules.Facts"/>.</param>
/// <param name="FirstEffect">Where they end and its effects start.</param>
/// <param name="End">Where those end.</param>
/// <param name="Operator">The operator that it stands for.</param>
/// <param name="Cost">In typical operator costs, and never quite 0, so that a free step counts as progress too.</param>
internal readonly record struct Rule(int First, int FirstEffect, int End, int Operator, float Cost);

/// <summary>The task without deletes. It only guides: nothing that is computed from it prunes or bounds.</summary>
internal sealed class RelaxedRules(SearchContext context)
{
    private const float FreeCost = 0.02f;
    private const int OperatorsAtOnce = 512;

    private readonly List<Rule> _rules = [];
    private readonly List<int> _facts = [];

    public ReadOnlySpan<Rule> Rules => CollectionsMarshal.AsSpan(_rules);

    /// <summary>The rules' facts, numbered by <see cref="Situation.FirstFact"/>.</summary>
    public ReadOnlySpan<int> Facts => CollectionsMarshal.AsSpan(_facts);

    /// <summary>The geometric mean of the costs above 0.</summary>
    public double TypicalCost { get; private set; }

    public IEnumerable<Pause> Build()
    {
        ImmutableArray<GroundOperator> operators = context.Task.Operators;
        (double logarithms, int count) = (0, 0);
        bool[] isWanted = new bool[context.Situation.Utilities.Length];
        for (int action = 0; action < operators.Length; action++)
        {
            if (operators[action].Cost > 0)
                (logarithms, count) = (logarithms + Math.Log(operators[action].Cost), count + 1);
            Want(operators[action].Preconditions, isWanted);
            foreach (Effect effect in operators[action].Effects)
                Want(effect.Conditions, isWanted);
            if (action % OperatorsAtOnce == 0)
                yield return Pause.Here;
        }

        TypicalCost = Math.Round(Math.Exp(logarithms / Math.Max(1, count)));
        WantEnds(isWanted);
        for (int action = 0; action < operators.Length; action++)
        {
            if (!context.Situation.IsForbidden(action) && operators[action].Cost <= context.Incumbent.Bound)
                Add(action, isWanted);
            if (action % OperatorsAtOnce == 0)
                yield return Pause.Here;
        }

        foreach (Axiom axiom in context.Task.Structure.Axioms)
            Add(-1, axiom.Conditions, [], new Fact(axiom.Head, 1));
    }

    private void WantEnds(bool[] isWanted)
    {
        Want(context.Situation.Goal, isWanted);
        foreach (Axiom axiom in context.Task.Structure.Axioms)
            Want(axiom.Conditions, isWanted);
        for (int variable = 0; variable < context.Task.Variables.Length; variable++)
        {
            ReadOnlySpan<long> utilities = context.Situation.UtilitiesOf(variable);
            long worst = context.Situation.RangeOf(variable).Worst;
            for (int value = 0; value < utilities.Length; value++)
                isWanted[context.Situation.Number(new Fact(variable, value))] |= utilities[value] > worst;
        }
    }

    private void Want(ImmutableArray<Fact> facts, bool[] isWanted)
    {
        foreach (Fact fact in facts)
            isWanted[context.Situation.Number(fact)] = true;
    }

    private void Add(int action, bool[] isWanted)
    {
        GroundOperator whole = context.Task.Operators[action];
        int first = _facts.Count;
        Require(whole.Preconditions);
        int firstEffect = _facts.Count;
        foreach (Effect effect in whole.Effects)
        {
            if (effect.Conditions.IsEmpty && isWanted[context.Situation.Number(effect.Fact)])
                _facts.Add(context.Situation.Number(effect.Fact));
        }

        if (_facts.Count > firstEffect)
            Close(first, firstEffect, action);
        foreach (Effect effect in whole.Effects)
        {
            if (!effect.Conditions.IsEmpty && isWanted[context.Situation.Number(effect.Fact)])
                Add(action, whole.Preconditions, effect.Conditions, effect.Fact);
        }
    }

    private void Add(int action, ImmutableArray<Fact> preconditions, ImmutableArray<Fact> conditions, Fact effect)
    {
        int first = _facts.Count;
        Require(preconditions);
        Require(conditions);
        _facts.Add(context.Situation.Number(effect));
        Close(first, _facts.Count - 1, action);
    }

    /// <summary>No rule makes a derived variable false, so that is taken for granted.</summary>
    private void Require(ImmutableArray<Fact> facts)
    {
        foreach (Fact fact in facts)
        {
            if (fact.Value != 0 || !context.Task.Variables[fact.Variable].IsDerived)
                _facts.Add(context.Situation.Number(fact));
        }
    }

    private void Close(int first, int firstEffect, int action) =>
        _rules.Add(new Rule(first, firstEffect, _facts.Count, action, Math.Max(FreeCost, action < 0 ? 0 : (float)(context.Task.Operators[action].Cost / TypicalCost))));
}
