namespace Osp.Model.Numeric;

/// <summary>The numbers in a task's states. What operators do to them is in their <see cref="NumericEffects"/>.</summary>
internal sealed record NumericModel
{
    /// <summary>The <see cref="MostVariableGain"/> where no limit is known.</summary>
    public const long Unlimited = long.MaxValue;

    public static NumericModel None { get; } = new();

    public ImmutableArray<Resource> Resources { get; init; } = [];

    public ImmutableArray<Fluent> Fluents { get; init; } = [];

    public ImmutableArray<Comparison> Comparisons { get; init; } = [];

    /// <summary>The most that variable penalties gain in all, over any run of steps from a reachable state. It is 0 if none is ever negative.</summary>
    public long MostVariableGain { get; init; }
}
