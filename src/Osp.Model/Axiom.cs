namespace Osp.Model;

/// <summary>A rule that sets a derived variable to 1.</summary>
/// <param name="head">The derived variable.</param>
/// <param name="conditions">Facts on distinct variables.</param>
public sealed class Axiom(int head, ImmutableArray<Fact> conditions)
{
    /// <summary>The derived variable.</summary>
    public int Head { get; } = head;

    /// <summary>Facts on distinct variables. A derived one is of a lower stratum, or of the same and asked to be 1.</summary>
    public ImmutableArray<Fact> Conditions { get; } = conditions;
}
