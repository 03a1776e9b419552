namespace Osp.Model.Numeric;

/// <summary>A part of an operator's penalty that depends on the state before it, in the unit of utilities.</summary>
internal sealed record VariablePenalty(Expression Amount, ImmutableArray<Fact> Conditions)
{
    /// <exception cref="OverflowException">The amount is no whole number of units, or too large.</exception>
    public long In(ReadOnlySpan<Rational> fluents) => Amount.Evaluate(fluents) is { IsWhole: true } units
        ? Magnitudes.Checked(units.Numerator)
        : throw new OverflowException("The metric takes a value with more digits than can be held exactly.");
}

/// <summary>What an operator does beside changing facts and paying its cost.</summary>
internal sealed record NumericEffects
{
    public static NumericEffects None { get; } = new();

    /// <summary>Its primary cost: what it takes off a plan's utility each time. A negative penalty is a gain.</summary>
    public long Penalty { get; init; }

    /// <summary>Added to <see cref="Penalty"/>. The bounds see them only through <see cref="NumericModel.MostVariableGain"/>.</summary>
    public ImmutableArray<VariablePenalty> VariablePenalties { get; init; } = [];

    /// <summary>By rising resource, one at most for each.</summary>
    public ImmutableArray<ResourceUse> Uses { get; init; } = [];

    /// <summary>In order.</summary>
    public ImmutableArray<FluentUpdate> Updates { get; init; } = [];
}
