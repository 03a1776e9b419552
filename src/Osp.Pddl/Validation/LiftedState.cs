using Osp.Pddl.Lifted;

namespace Osp.Pddl.Validation;

/// <summary>The facts that are true, static and derived ones included. Compares by value, and is never changed.</summary>
internal sealed class LiftedState(HashSet<GroundAtom> facts) : IEquatable<LiftedState>
{
    public HashSet<GroundAtom> Facts { get; } = facts;

    public bool Equals(LiftedState? other) => other is not null && Facts.SetEquals(other.Facts);

    public override bool Equals(object? obj) => Equals(obj as LiftedState);

    public override int GetHashCode()
    {
        uint hash = 0;
        foreach (GroundAtom fact in Facts)
        {
            uint mixed = unchecked((uint)fact.GetHashCode() * 2654435761);
            hash = unchecked(hash + (mixed ^ (mixed >> 15)));
        }

        return unchecked((int)hash);
    }
}
