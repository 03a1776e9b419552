using Osp.Model;

namespace Osp.Search.MultiCost;

/// <summary>A multiple-cost-function task (Definition 1): reach the goal at the least primary cost, within the bound of every secondary cost.</summary>
public sealed class McfTask
{
    /// <summary>Creates a task.</summary>
    /// <param name="structure">The variables, operators and axioms. The operators' own <see cref="GroundOperator.Cost"/> is not read.</param>
    /// <param name="initialState">A value for each variable; those of derived variables are recomputed.</param>
    /// <param name="goal">Facts on distinct variables that must hold at the end.</param>
    /// <param name="primaryCosts">The cost of each operator, of either sign and at most <see cref="OspTask.MaxMagnitude"/> in size.</param>
    /// <param name="secondaryCosts">Any number of bounded cost functions.</param>
    public McfTask(TaskStructure structure, ImmutableArray<int> initialState, ImmutableArray<Fact> goal, ImmutableArray<long> primaryCosts, params ImmutableArray<SecondaryCost> secondaryCosts)
    {
        bool Exists(Fact fact) => (uint)fact.Variable < structure.Variables.Length && (uint)fact.Value < structure.Variables[fact.Variable].Size;

        if (initialState.Length != structure.Variables.Length || !initialState.Select((value, variable) => new Fact(variable, value)).All(Exists))
            throw new ArgumentException("The initial state needs one of its values for each variable.", nameof(initialState));
        if (!goal.All(Exists) || goal.DistinctBy(fact => fact.Variable).Count() != goal.Length)
            throw new ArgumentException("The goal needs facts of the task, on distinct variables.", nameof(goal));
        if (primaryCosts.Length != structure.Operators.Length || primaryCosts.Any(cost => cost is < -OspTask.MaxMagnitude or > OspTask.MaxMagnitude))
            throw new ArgumentException("Each operator needs one primary cost that is not too large.", nameof(primaryCosts));
        if (secondaryCosts.Any(secondary => secondary.Costs.Length != structure.Operators.Length))
            throw new ArgumentException("Each secondary cost function needs one cost for each operator.", nameof(secondaryCosts));

        int[] state = [.. initialState];
        structure.Derive(state);
        Structure = structure;
        InitialState = [.. state];
        Goal = goal;
        PrimaryCosts = primaryCosts;
        SecondaryCosts = secondaryCosts;
    }

    /// <summary>The variables, operators and axioms.</summary>
    public TaskStructure Structure { get; }

    /// <summary>A value for each variable, derived ones included.</summary>
    public ImmutableArray<int> InitialState { get; }

    /// <summary>The facts that must hold at the end.</summary>
    public ImmutableArray<Fact> Goal { get; }

    /// <summary>The cost to minimise, for each operator. It may be negative.</summary>
    public ImmutableArray<long> PrimaryCosts { get; }

    /// <summary>The cost functions that limit which plans count.</summary>
    public ImmutableArray<SecondaryCost> SecondaryCosts { get; }
}
