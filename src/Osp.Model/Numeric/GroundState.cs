namespace Osp.Model.Numeric;

/// <summary>A state with its numbers, and what the path to it has cost. These are the plain reference semantics of a task with numbers.</summary>
/// <param name="Values">A value for each variable.</param>
/// <param name="Fluents">A value for each of the task's fluents.</param>
/// <param name="Levels">A level for each of its resources.</param>
/// <param name="Cost">The costs of the steps so far.</param>
/// <param name="Penalty">Their penalties.</param>
internal sealed record GroundState(int[] Values, Rational[] Fluents, long[] Levels, long Cost, long Penalty)
{
    public static GroundState StartOf(OspTask task)
    {
        NumericModel numerics = task.Structure.Numerics;
        return new([.. task.InitialState], [.. numerics.Fluents.Select(fluent => fluent.Start)], [.. numerics.Resources.Select(resource => resource.Start)], 0, 0);
    }

    /// <summary>Whether a plan may end here, the bound aside.</summary>
    public bool IsGoal(OspTask task) =>
        TaskStructure.Holds(task.Goal, Values) && task.Structure.Numerics.Resources.Select((resource, index) => Levels[index] >= resource.AtEnd).All(holds => holds);

    /// <summary>The utility of the facts, less the penalties.</summary>
    public long Utility(OspTask task) => task.UtilityOf(Values) - Penalty;

    /// <summary>The state after an operator; null where it does not apply.</summary>
    /// <exception cref="OverflowException">A number cannot be held exactly.</exception>
    public GroundState? After(TaskStructure structure, GroundOperator action)
    {
        NumericEffects effects = action.Numeric;
        if (!TaskStructure.Holds(action.Preconditions, Values) || !effects.Uses.All(use => use.Allows(Levels[use.Resource])))
            return null;
        long penalty = Magnitudes.Checked(Penalty + effects.Penalty);
        foreach (VariablePenalty part in effects.VariablePenalties)
            penalty = Magnitudes.Checked(penalty + (TaskStructure.Holds(part.Conditions, Values) ? part.In(Fluents) : 0));

        var next = new GroundState(new int[Values.Length], [.. Fluents], [.. Levels], checked(Cost + action.Cost), penalty);
        foreach (ResourceUse use in effects.Uses)
            next.Levels[use.Resource] = use.After(Levels[use.Resource]);
        foreach (FluentUpdate update in effects.Updates)
        {
            if (TaskStructure.Holds(update.Conditions, Values))
                next.Fluents[update.Fluent] = update.Value.Evaluate(Fluents) + (update.Adds ? next.Fluents[update.Fluent] : default);
        }

        structure.Apply(action, Values, next.Values);
        if (!effects.Updates.IsEmpty)
            structure.Derive(next.Values, next.Fluents);
        return next;
    }
}
