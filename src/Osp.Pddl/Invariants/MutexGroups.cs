using Osp.Pddl.Collections;

namespace Osp.Pddl.Invariants;

/// <summary>Sorted sets of atoms of which at most one holds. Each is inductive by itself.</summary>
internal sealed class MutexGroups(int atomCount)
{
    private readonly List<int[]> _groups = [];
    private readonly IntList?[] _memberships = new IntList?[atomCount];

    public int Count => _groups.Count;

    public int[] this[int group] => _groups[group];

    /// <summary>The groups that an atom is in.</summary>
    public ReadOnlySpan<int> Of(int atom) => _memberships[atom] is { } groups ? groups.AsSpan() : [];

    public void Add(int[] atoms)
    {
        foreach (int atom in atoms)
            (_memberships[atom] ??= new IntList()).Add(_groups.Count);
        _groups.Add(atoms);
    }

    /// <summary>Whether one group holds all the atoms.</summary>
    public bool Cover(int[] atoms)
    {
        int rarest = atoms[0];
        foreach (int atom in atoms)
            rarest = Of(atom).Length < Of(rarest).Length ? atom : rarest;
        foreach (int group in Of(rarest))
        {
            int inside = 0;
            while (inside < atoms.Length && Array.BinarySearch(_groups[group], atoms[inside]) >= 0)
                inside++;
            if (inside == atoms.Length)
                return true;
        }

        return false;
    }
}
