using Osp.Model.Numeric;
using Osp.Pddl.Collections;

namespace Osp.Pddl.Numerics;

/// <summary>Compares what two operators do to the numbers, whatever the start levels and the weights of preferences.</summary>
internal static class NumericDuplicates
{
    /// <summary>Whether the operator is of no use if it changes no fact.</summary>
    public static bool IsIdle(OperatorNumbers numbers) =>
        numbers is { Violations: [], Effects: { Penalty: >= 0, VariablePenalties.IsEmpty: true, Updates.IsEmpty: true } }
        && numbers.Effects.Uses.All(use => use is { Sets: false, Change: <= 0 });

    /// <summary>Whether they differ at most in their penalties, and in how much they need and use of the same resources.</summary>
    public static bool AreAlike(OperatorNumbers first, OperatorNumbers second) =>
        first.Wait == second.Wait
        && first.Violations.SequenceEqual(second.Violations)
        && first.Effects.Uses.Select(Shape).SequenceEqual(second.Effects.Uses.Select(Shape))
        && first.Effects.Updates.SequenceEqual(second.Effects.Updates, (one, other) =>
            (one.Fluent, one.Value, one.Adds) == (other.Fluent, other.Value, other.Adds) && one.Conditions.SequenceEqual(other.Conditions))
        && first.Effects.VariablePenalties.SequenceEqual(second.Effects.VariablePenalties, (one, other) => one.Amount == other.Amount && one.Conditions.SequenceEqual(other.Conditions));

    public static ulong Mix(ulong hash, OperatorNumbers numbers) => numbers.Effects.Uses.Select(use => Shape(use).GetHashCode())
        .Concat(numbers.Effects.Updates.Select(update => (update.Fluent, update.Value).GetHashCode()))
        .Concat(numbers.Effects.VariablePenalties.Select(penalty => penalty.Amount.GetHashCode()))
        .Concat(numbers.Violations.Select(update => update.GetHashCode()))
        .Aggregate(hash, TupleSet.Mix);

    /// <summary>For two that are alike, whether the first is in no way worse.</summary>
    public static bool IsAsGood(OperatorNumbers first, OperatorNumbers second) =>
        first.Effects.Penalty <= second.Effects.Penalty
        && first.Effects.Uses.SequenceEqual(second.Effects.Uses, (one, other) => one.AtLeast <= other.AtLeast && one.Change >= other.Change);

    private static ResourceUse Shape(ResourceUse use) => use.Sets || use.AtMost != long.MaxValue ? use : new ResourceUse(use.Resource, 0);
}
