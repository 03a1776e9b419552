using Osp.Model;
using Osp.Pddl.Lifted;

namespace Osp.Pddl;

/// <summary>What a translation made of an atom.</summary>
internal enum AtomRole : byte
{
    /// <summary>Taken to be false in every state. A start state that has it is refused.</summary>
    NeverTrue,

    /// <summary>Taken to be true in every state. A start state without it is refused, unless it is derived.</summary>
    AlwaysTrue,

    /// <summary>A value of a variable.</summary>
    Fact,

    /// <summary>Of no account to any plan's worth. A start state may have it or not, within the assumptions.</summary>
    Irrelevant,
}

/// <summary>An atom and its place in the task.</summary>
/// <param name="Atom">By the indices of the lifted problem.</param>
/// <param name="Name">As the user writes it.</param>
/// <param name="Role">What became of it.</param>
/// <param name="Fact">The fact, when that is its role. A variable none of whose atoms holds has value 0.</param>
/// <param name="IsDerived">Whether rules decide it, so that no start state lists it.</param>
/// <param name="MayReward">Whether the task stays exact if the atom gets a positive utility, or is added to the goal.</param>
/// <param name="MayPenalise">The same for a negative utility.</param>
internal sealed record AtomUse(GroundAtom Atom, GroundName Name, AtomRole Role, Fact? Fact, bool IsDerived, bool MayReward, bool MayPenalise);

/// <summary>Atoms of which a start state must have at most one, or exactly one.</summary>
internal sealed record Assumption(ImmutableArray<AtomUse> Atoms, bool IsExactlyOne);
