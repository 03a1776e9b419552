namespace Osp.Model;

/// <summary>An assignment that an operator makes when all the conditions hold in the state before it.</summary>
/// <param name="fact">The assignment.</param>
/// <param name="conditions">Facts on distinct variables; none for a plain effect.</param>
public readonly struct Effect(Fact fact, params ImmutableArray<Fact> conditions)
{
    /// <summary>The assignment.</summary>
    public Fact Fact { get; } = fact;

    /// <summary>Facts on distinct variables; empty for a plain effect.</summary>
    public ImmutableArray<Fact> Conditions { get; } = conditions;
}
