using Osp.Model;
using Osp.Model.Packing;
using Osp.Pddl.Lifted;

namespace Osp.Pddl;

/// <summary>An <see cref="AtomUse"/> without its name.</summary>
internal readonly record struct MappedAtom(GroundAtom Atom, AtomRole Role, Fact Fact = default, bool MayReward = true, bool MayPenalise = true);

/// <summary>An <see cref="Assumption"/>, by indices into the map's atoms.</summary>
internal readonly record struct AtomGroup(ImmutableArray<int> Members, bool IsExactlyOne);

/// <summary>What a <see cref="Translation"/> assumed, in a form that generated code can carry.</summary>
/// <param name="Atoms">Any atom that is not here keeps its truth at the start in every state, and may have any utility.</param>
/// <param name="Groups">What a start state must satisfy beside the atoms' roles.</param>
internal sealed record AtomMap(ImmutableArray<MappedAtom> Atoms, ImmutableArray<AtomGroup> Groups)
{
    public static AtomMap Of(Translation translation)
    {
        Dictionary<GroundAtom, int> numbers = [];
        var atoms = ImmutableArray.CreateBuilder<MappedAtom>();
        foreach (AtomUse use in translation.Fluents)
        {
            numbers.Add(use.Atom, atoms.Count);
            atoms.Add(new MappedAtom(use.Atom, use.Role, use.Fact ?? default, use.MayReward, use.MayPenalise));
        }

        var groups = ImmutableArray.CreateBuilder<AtomGroup>();
        foreach (Assumption assumption in translation.Assumptions)
            groups.Add(new AtomGroup(ImmutableArray.CreateRange(assumption.Atoms, use => numbers[use.Atom]), assumption.IsExactlyOne));
        return new AtomMap(atoms.ToImmutable(), groups.ToImmutable());
    }

    public static AtomMap Read(DataReader data) => new(
        data.ReadArray(static d => new MappedAtom(LiftedReader.ReadAtom(d), (AtomRole)d.ReadInt(), new Fact(d.ReadInt(), d.ReadInt()), d.ReadBool(), d.ReadBool())),
        data.ReadArray(static d => new AtomGroup(LiftedReader.ReadNumbers(d), d.ReadBool())));

    public void Write(DataWriter data)
    {
        var lifted = new LiftedWriter(data);
        data.Write(Atoms, atom =>
        {
            lifted.Write(atom.Atom);
            data.Write((int)atom.Role);
            data.Write(atom.Fact.Variable);
            data.Write(atom.Fact.Value);
            data.Write(atom.MayReward);
            data.Write(atom.MayPenalise);
        });
        data.Write(Groups, group =>
        {
            lifted.Write(group.Members);
            data.Write(group.IsExactlyOne);
        });
    }
}
