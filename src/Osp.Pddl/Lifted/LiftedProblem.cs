using Osp.Pddl.Text;

namespace Osp.Pddl.Lifted;

/// <summary>A checked problem with its domain.</summary>
/// <param name="Name">Lower case.</param>
/// <param name="Domain">The domain.</param>
/// <param name="Objects">The domain's constants at their own indices, then the problem's objects.</param>
/// <param name="Init">The atoms true at the start, each once.</param>
/// <param name="FunctionValues">The values of the functions at the start, each term once.</param>
/// <param name="Utilities">The utilities, each atom once.</param>
/// <param name="Goal">The hard goal, if there is one.</param>
/// <param name="Bound">The budget, if there is one.</param>
/// <param name="UsesCosts">False when every action costs 1.</param>
/// <param name="IsClassical">Whether there is a goal, no <c>:utility</c> section, and no metric but <c>minimize (total-cost)</c>.</param>
/// <param name="Span">The problem's name.</param>
internal sealed record LiftedProblem(
    string Name,
    LiftedDomain Domain,
    ImmutableArray<LiftedObject> Objects,
    ImmutableArray<GroundAtom> Init,
    ImmutableArray<AtomValue> FunctionValues,
    ImmutableArray<AtomValue> Utilities,
    LiftedGoal? Goal,
    decimal? Bound,
    bool UsesCosts,
    bool IsClassical,
    SourceSpan Span)
{
    public LiftedMetric? Metric { get; init; }

    /// <summary>The utilities of what is not an atom.</summary>
    public ImmutableArray<FormulaUtility> FormulaUtilities { get; init; } = [];

    /// <summary>What conditions and the metric read as <c>total-cost</c> at the start. It is no part of a plan's cost.</summary>
    public decimal InitialCost { get; init; }

    /// <summary>The preferences of the goal, and then those of the actions.</summary>
    public IEnumerable<LiftedPreference> Preferences => (Goal?.Preferences ?? []).Concat(Domain.Actions.SelectMany(action => action.Preferences));
}

/// <summary>A predicate or a function, by index, applied to objects.</summary>
internal readonly record struct GroundAtom(int Symbol, ImmutableArray<int> Arguments)
{
    public bool Equals(GroundAtom other) => Symbol == other.Symbol && Arguments.AsSpan().SequenceEqual(other.Arguments.AsSpan());

    public override int GetHashCode()
    {
        int hash = Symbol;
        foreach (int argument in Arguments)
            hash = unchecked((hash * -1521134295) + argument);
        return hash;
    }
}

internal readonly record struct AtomValue(GroundAtom Atom, decimal Value, SourceSpan Span);

internal sealed record LiftedGoal(Formula Condition, int SlotCount, SourceSpan Span)
{
    /// <summary>The preferences that stood in the goal. They use its slots.</summary>
    public ImmutableArray<LiftedPreference> Preferences { get; init; } = [];
}
