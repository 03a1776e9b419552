using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;

namespace Osp.Search.Tasks;

/// <summary>The parts of a task that preconditions and plain effects do not describe. Symmetry and dominance leave these alone, and work on the rest.</summary>
internal sealed class Entanglement
{
    private readonly bool[] _variables;
    private readonly bool[] _operators;

    public Entanglement(TaskStructure structure)
    {
        (_variables, _operators) = (new bool[structure.Variables.Length], new bool[structure.Operators.Length]);
        for (int variable = 0; variable < _variables.Length; variable++)
            _variables[variable] = structure.Variables[variable].IsDerived;
        foreach (Axiom axiom in structure.Axioms)
            Mark(axiom.Conditions);
        for (int index = 0; index < _operators.Length; index++)
        {
            GroundOperator action = structure.Operators[index];
            bool isPlain = OperatorEncoding.IsPlain(action), isLimitedAbove = false;
            _operators[index] = !isPlain || !action.Numeric.Updates.IsEmpty || !action.Numeric.VariablePenalties.IsEmpty;
            foreach (FluentUpdate update in action.Numeric.Updates)
                Mark(update.Conditions);
            foreach (VariablePenalty penalty in action.Numeric.VariablePenalties)
                Mark(penalty.Conditions);

            // What such an operator sets keeps its successor apart from its parent, which has the better label.
            foreach (ResourceUse use in action.Numeric.Uses)
                isLimitedAbove |= use.AtMost != long.MaxValue;
            foreach (Effect effect in action.Effects)
            {
                Mark(effect.Conditions);
                _variables[effect.Fact.Variable] |= !isPlain || isLimitedAbove;
            }
        }
    }

    /// <summary>Whether a variable is derived, is read by an axiom or by the condition of an effect, or is set by an operator with such effects.</summary>
    public bool HasVariable(int variable) => _variables[variable];

    /// <summary>Whether an operator has conditional effects, sets a variable twice, or computes with fluents.</summary>
    public bool HasOperator(int action) => _operators[action];

    private void Mark(ImmutableArray<Fact> facts)
    {
        foreach (Fact fact in facts)
            _variables[fact.Variable] = true;
    }
}
