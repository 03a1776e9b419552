using Osp.Model.Numeric;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Validation;

/// <summary>The facts that are true, static and derived ones included, and the fluents. Compares by value, and is never changed.</summary>
internal sealed class LiftedState(HashSet<GroundAtom> facts, IReadOnlyDictionary<GroundAtom, Rational>? fluents = null) : IEquatable<LiftedState>
{
    public HashSet<GroundAtom> Facts { get; } = facts;

    /// <summary>The values of the functions that actions change. Any other term has the value that the problem gives it, or none.</summary>
    public IReadOnlyDictionary<GroundAtom, Rational> Fluents { get; } = fluents ?? ImmutableDictionary<GroundAtom, Rational>.Empty;

    public bool Equals(LiftedState? other) => other is not null && Facts.SetEquals(other.Facts)
        && Fluents.Count == other.Fluents.Count && Fluents.All(pair => other.Fluents.TryGetValue(pair.Key, out Rational value) && value == pair.Value);

    public override bool Equals(object? obj) => Equals(obj as LiftedState);

    public override int GetHashCode()
    {
        uint hash = 0;
        foreach (GroundAtom fact in Facts)
        {
            uint mixed = unchecked((uint)fact.GetHashCode() * 2654435761);
            hash = unchecked(hash + (mixed ^ (mixed >> 15)));
        }

        foreach (KeyValuePair<GroundAtom, Rational> pair in Fluents)
            hash = unchecked(hash + (uint)(Collections.TupleSet.Mix((ulong)pair.Key.GetHashCode(), pair.Value.GetHashCode()) >> 32));
        return unchecked((int)hash);
    }
}
