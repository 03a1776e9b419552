using Osp.Model.Numeric;

namespace Osp.Model;

/// <summary>Variables, operators and axioms: what a state is and how it changes. A state is one value for each variable.</summary>
/// <remarks>The methods are the plain reference semantics. The search runs the same rules on packed states.</remarks>
/// <param name="variables">The state variables.</param>
/// <param name="operators">The ground operators.</param>
/// <param name="axioms">The rules for derived variables.</param>
public sealed class TaskStructure(ImmutableArray<Variable> variables, ImmutableArray<GroundOperator> operators, ImmutableArray<Axiom> axioms)
{
    private HashSet<int>? _comparisons;

    /// <summary>The state variables.</summary>
    public ImmutableArray<Variable> Variables { get; } = variables;

    /// <summary>The ground operators.</summary>
    public ImmutableArray<GroundOperator> Operators { get; } = operators;

    /// <summary>The rules for derived variables, by rising stratum.</summary>
    public ImmutableArray<Axiom> Axioms { get; } = axioms.IsEmpty ? axioms : [.. axioms.OrderBy(axiom => variables[axiom.Head].Stratum)];

    /// <summary>The resources and numeric fluents. The public methods here do not follow them; <see cref="GroundState"/> does.</summary>
    internal NumericModel Numerics { get; init; } = NumericModel.None;

    /// <summary>Whether every fact holds in a state.</summary>
    public static bool Holds(ImmutableArray<Fact> facts, ReadOnlySpan<int> state)
    {
        foreach (Fact fact in facts)
        {
            if (state[fact.Variable] != fact.Value)
                return false;
        }

        return true;
    }

    /// <summary>Writes the state after an applicable operator into <paramref name="successor"/>, which must not overlap <paramref name="state"/>.</summary>
    public void Apply(GroundOperator action, ReadOnlySpan<int> state, Span<int> successor)
    {
        state.CopyTo(successor);
        foreach (Effect effect in action.Effects)
        {
            if (Holds(effect.Conditions, state))
                successor[effect.Fact.Variable] = effect.Fact.Value;
        }

        Derive(successor);
    }

    /// <summary>Sets the derived variables of a state from its other variables.</summary>
    public void Derive(Span<int> state)
    {
        for (int variable = 0; variable < Variables.Length; variable++)
        {
            if (Variables[variable].IsDerived && !IsComparison(variable))
                state[variable] = 0;
        }

        for (int start = 0, end = 0; start < Axioms.Length; start = end)
        {
            int stratum = Variables[Axioms[start].Head].Stratum;
            while (end < Axioms.Length && Variables[Axioms[end].Head].Stratum == stratum)
                end++;
            for (bool changed = true; changed;)
            {
                changed = false;
                for (int index = start; index < end; index++)
                {
                    Axiom axiom = Axioms[index];
                    if (state[axiom.Head] == 0 && Holds(axiom.Conditions, state))
                    {
                        state[axiom.Head] = 1;
                        changed = true;
                    }
                }
            }
        }
    }

    /// <summary>Sets the comparisons of a state from its fluents, and then the other derived variables.</summary>
    internal void Derive(Span<int> state, ReadOnlySpan<Rational> fluents)
    {
        foreach (Comparison comparison in Numerics.Comparisons)
            state[comparison.Variable] = comparison.Holds(fluents) ? 1 : 0;
        Derive(state);
    }

    /// <summary>Whether a derived variable stands for a comparison of fluents.</summary>
    internal bool IsComparison(int variable) =>
        !Numerics.Comparisons.IsEmpty && (_comparisons ??= [.. Numerics.Comparisons.Select(comparison => comparison.Variable)]).Contains(variable);
}
