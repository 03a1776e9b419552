namespace Osp.Model;

/// <summary>A ground oversubscription planning task over finite-domain variables.</summary>
/// <remarks>
/// Costs and utilities are whole numbers of a unit, so sums are exact: <see cref="CostScale"/> and
/// <see cref="UtilityScale"/> turn them into the user's numbers.
/// </remarks>
public sealed class OspTask
{
    /// <summary>The <see cref="Bound"/> of a task with no limit on cost.</summary>
    public const long NoBound = long.MaxValue;

    /// <summary>The most that a bound, a cost, or the magnitudes of all utilities together may be, so that two such numbers add safely.</summary>
    public const long MaxMagnitude = (1L << 62) - 1;

    private readonly long[][] _utilities;

    /// <summary>Creates a task.</summary>
    /// <param name="structure">The variables, operators and axioms.</param>
    /// <param name="initialState">A value for each variable; those of derived variables are recomputed.</param>
    /// <param name="rewards">The utilities.</param>
    /// <param name="bound">The budget, or <see cref="NoBound"/>.</param>
    /// <param name="goal">Facts on distinct variables that must hold at the end.</param>
    /// <param name="traits">The units and what else is known of the task.</param>
    public OspTask(TaskStructure structure, ImmutableArray<int> initialState, ImmutableArray<Reward> rewards, long bound, ImmutableArray<Fact> goal, TaskTraits? traits = null)
    {
        if (initialState.Length != structure.Variables.Length)
            throw new ArgumentException("The initial state needs one value for each variable.", nameof(initialState));
        if (bound < 0 || (bound > MaxMagnitude && bound != NoBound))
            throw new ArgumentOutOfRangeException(nameof(bound), bound, "The bound is negative or too large.");
        if (rewards.Sum(reward => Math.Abs((decimal)reward.Value)) > MaxMagnitude)
            throw new ArgumentException("The utilities are too large to add up.", nameof(rewards));
        if (structure.Operators.Any(action => action.Cost is < 0 or > MaxMagnitude))
            throw new ArgumentException("An operator's cost is negative or too large.", nameof(structure));

        int[] state = [.. initialState];
        structure.Derive(state, structure.Numerics.Comparisons.IsEmpty ? [] : structure.Numerics.Fluents.Select(fluent => fluent.Start).ToArray());
        Structure = structure;
        InitialState = [.. state];
        Rewards = rewards;
        Bound = bound;
        Goal = goal;
        Traits = traits ?? new TaskTraits();
        _utilities = [.. structure.Variables.Select(variable => new long[variable.Size])];
        foreach (Reward reward in rewards)
        {
            if (reward.Fact is { } fact)
                _utilities[fact.Variable][fact.Value] += reward.Value;
            else if (reward.IsAlwaysTrue)
                ConstantUtility += reward.Value;
        }

        MaxUtility = ConstantUtility + _utilities.Sum(values => values.Max());
    }

    /// <summary>The variables, operators and axioms.</summary>
    public TaskStructure Structure { get; }

    /// <summary>The state variables.</summary>
    public ImmutableArray<Variable> Variables => Structure.Variables;

    /// <summary>The ground operators.</summary>
    public ImmutableArray<GroundOperator> Operators => Structure.Operators;

    /// <summary>A value for each variable, derived ones included.</summary>
    public ImmutableArray<int> InitialState { get; }

    /// <summary>The utilities as the user listed them.</summary>
    public ImmutableArray<Reward> Rewards { get; }

    /// <summary>The budget, or <see cref="NoBound"/>.</summary>
    public long Bound { get; }

    /// <summary>The hard goal; empty when every state may end a plan.</summary>
    public ImmutableArray<Fact> Goal { get; }

    /// <summary>The units and what else is known of the task.</summary>
    public TaskTraits Traits { get; }

    /// <summary>The unit of costs and of the bound.</summary>
    public Scale CostScale => Traits.CostScale;

    /// <summary>The unit of utilities.</summary>
    public Scale UtilityScale => Traits.UtilityScale;

    /// <summary>The utility of the atoms that are always true.</summary>
    public long ConstantUtility { get; }

    /// <summary>The paper's M: the constant utility plus each variable's best value.</summary>
    public long MaxUtility { get; }

    /// <summary>The utility of each value of a variable.</summary>
    public ReadOnlySpan<long> UtilitiesOf(int variable) => _utilities[variable];

    /// <summary>The utility of ending in a state, the constant included.</summary>
    public long UtilityOf(ReadOnlySpan<int> state)
    {
        long utility = ConstantUtility;
        for (int variable = 0; variable < _utilities.Length; variable++)
            utility += _utilities[variable][state[variable]];
        return utility;
    }
}
