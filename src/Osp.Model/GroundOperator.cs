using Osp.Model.Numeric;

namespace Osp.Model;

/// <summary>A ground action. Where a disjunction was split, several operators in a row share a name.</summary>
/// <param name="name">The user's action and its arguments.</param>
/// <param name="preconditions">Facts on distinct variables.</param>
/// <param name="effects">The assignments, in order.</param>
/// <param name="cost">The cost, not negative, in the task's units.</param>
public sealed class GroundOperator(GroundName name, ImmutableArray<Fact> preconditions, ImmutableArray<Effect> effects, long cost)
{
    /// <summary>The user's action and its arguments.</summary>
    public GroundName Name { get; } = name;

    /// <summary>Facts on distinct variables.</summary>
    public ImmutableArray<Fact> Preconditions { get; } = preconditions;

    /// <summary>The assignments. Where several that fire name one variable, the last wins.</summary>
    public ImmutableArray<Effect> Effects { get; } = effects;

    /// <summary>The cost, not negative, in the task's units.</summary>
    public long Cost { get; } = cost;

    /// <summary>Its penalty, and what it does to resources and fluents.</summary>
    internal NumericEffects Numeric { get; init; } = NumericEffects.None;

    /// <summary>The value that the preconditions ask of a variable, or -1.</summary>
    public int PreconditionOn(int variable)
    {
        foreach (Fact fact in Preconditions)
        {
            if (fact.Variable == variable)
                return fact.Value;
        }

        return -1;
    }

    /// <inheritdoc/>
    public override string ToString() => Name.ToString();
}
