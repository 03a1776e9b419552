using Osp.Pddl.Text;

namespace Osp.Pddl.Lifted;

/// <summary>A checked problem with its domain.</summary>
/// <param name="Name">Lower case.</param>
/// <param name="Domain">The domain.</param>
/// <param name="Objects">The domain's constants at their own indices, then the problem's objects.</param>
/// <param name="Init">The atoms true at the start, each once.</param>
/// <param name="FunctionValues">The values of the cost functions, none negative, each term once.</param>
/// <param name="Utilities">The utilities, each atom once.</param>
/// <param name="Goal">The hard goal, if there is one.</param>
/// <param name="Bound">The budget, if there is one.</param>
/// <param name="UsesCosts">False when every action costs 1.</param>
/// <param name="IsClassical">Whether there is a goal and no <c>:utility</c> section.</param>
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
    SourceSpan Span);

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

internal sealed record LiftedGoal(Formula Condition, int SlotCount, SourceSpan Span);
