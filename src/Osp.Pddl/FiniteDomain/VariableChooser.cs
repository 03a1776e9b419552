using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.FiniteDomain;

/// <summary>The atoms that become one variable, and the mutex group that they come from, or -1 for a lone atom.</summary>
internal sealed record AtomSet(int[] Atoms, int Group);

/// <summary>Covers the atoms with disjoint parts of mutex groups. Of a few greedy covers it takes the one with the fewest bits.</summary>
internal sealed class VariableChooser
{
    private readonly AtomTask _task;
    private readonly MutexGroups _groups;

    // For each group, the atoms that may join its variable, and whether some operator leaves it with no true atom.
    private readonly int[][] _usable;
    private readonly bool[] _mayEmpty;

    private VariableChooser(AtomTask task, MutexGroups groups)
    {
        _task = task;
        _groups = groups;
        _mayEmpty = new bool[groups.Count];
        HashSet<long> awkward = FindAwkwardMembers();
        _usable = new int[groups.Count][];
        IntList atoms = new();
        for (int group = 0; group < groups.Count; group++)
        {
            atoms.Clear();
            foreach (int atom in groups[group])
            {
                if (task.Atoms[atom].IsBasicFact && !awkward.Contains(Key(group, atom)))
                    atoms.Add(atom);
            }

            _usable[group] = atoms.ToArray();
        }
    }

    /// <summary>A set for each variable, in the order of declaration, with the derived atoms last.</summary>
    public static List<AtomSet> Choose(AtomTask task, MutexGroups groups)
    {
        VariableChooser chooser = new(task, groups);
        bool[] holdsAim = chooser.FindGroupsWithAims();
        List<AtomSet> largestFirst = chooser.Cover(new bool[groups.Count], out long bits);
        List<AtomSet> aimsFirst = chooser.Cover(holdsAim, out long aimBits);
        List<AtomSet> sets = aimBits < bits || (aimBits == bits && aimsFirst.Count <= largestFirst.Count) ? aimsFirst : largestFirst;
        Comparison<int> byName = task.Table.Compare;
        foreach (AtomSet set in sets)
        {
            task.Meter.Poll();
            Array.Sort(set.Atoms, byName);
        }

        sets.Sort((first, second) => byName(first.Atoms[0], second.Atoms[0]));
        for (int atom = 0; atom < task.Atoms.Length; atom++)
        {
            if (task.Atoms[atom] is { Role: AtomRole.Fact, IsDerived: true })
                sets.Add(new AtomSet([atom], -1));
        }

        return sets;
    }

    private long Key(int group, int atom) => ((long)group * _task.Atoms.Length) + atom;

    /// <summary>
    /// The members that would need a conditional effect, because an operator deletes them without knowing whether they hold,
    /// or an axiom, because the goal negates them. They are better off as variables of their own.
    /// </summary>
    private HashSet<long> FindAwkwardMembers()
    {
        HashSet<long> awkward = [];
        GroupChanges changes = new(_task, _groups);
        foreach (AtomOperator action in _task.Operators)
        {
            _task.Meter.Poll();
            changes.Read(action);
            foreach (AtomEffect effect in action.Effects)
            {
                foreach (int group in effect.IsDelete ? _groups.Of(effect.Atom) : [])
                {
                    _mayEmpty[group] |= !changes.MayAdd(group);
                    if (!effect.IsConditional && !changes.MayAdd(group) && !changes.Clears(group) && !action.Preconditions.Has(Literals.Negate(effect.Literal)))
                        awkward.Add(Key(group, effect.Atom));
                }
            }
        }

        foreach (int literal in _task.Goal ?? [])
        {
            foreach (int group in Literals.IsNegative(literal) ? _groups.Of(Literals.AtomOf(literal)) : [])
                awkward.Add(Key(group, Literals.AtomOf(literal)));
        }

        return awkward;
    }

    /// <summary>The groups that hold a utility or a goal: "where is the package" rather than "what is in the hand".</summary>
    private bool[] FindGroupsWithAims()
    {
        bool[] holdsAim = new bool[_groups.Count];
        foreach (int literal in _task.Goal ?? [])
            Note(Literals.AtomOf(literal));
        foreach (AtomValue utility in _task.Table.Problem.Utilities)
            Note(_task.Table.Find(utility.Atom));
        foreach (Numerics.AtomWish wish in _task.Numbers?.Wishes ?? [])
            Note(Literals.AtomOf(wish.Literal));
        return holdsAim;

        void Note(int atom)
        {
            foreach (int group in atom < 0 ? [] : _groups.Of(atom))
                holdsAim[group] = true;
        }
    }

    private List<AtomSet> Cover(bool[] goesFirst, out long bits)
    {
        List<AtomSet> sets = [];
        bool[] isCovered = new bool[_task.Atoms.Length];
        TakeLargest(sets, isCovered, goesFirst, tier: true);
        TakeLargest(sets, isCovered, goesFirst, tier: false);
        for (int atom = 0; atom < isCovered.Length; atom++)
        {
            if (!isCovered[atom] && _task.Atoms[atom].IsBasicFact)
                sets.Add(new AtomSet([atom], -1));
        }

        bits = 0;
        foreach (AtomSet set in sets)
        {
            bool isWhole = set.Group >= 0 && !_mayEmpty[set.Group] && set.Atoms.Length == _groups[set.Group].Length;
            for (int highest = set.Atoms.Length - (isWhole ? 1 : 0); highest > 0; highest >>= 1)
                bits++;
        }

        return sets;
    }

    private void TakeLargest(List<AtomSet> sets, bool[] isCovered, bool[] goesFirst, bool tier)
    {
        // A group waits under the size that it last had, and moves down when it turns out to have shrunk.
        List<IntList?> bySize = [];
        for (int group = 0; group < _usable.Length; group++)
        {
            if (goesFirst[group] == tier)
                File(group, _usable[group].Length);
        }

        IntList left = new();
        for (int size = bySize.Count - 1; size > 1; size--)
        {
            foreach (int group in bySize[size] is { } waiting ? waiting.AsSpan() : [])
            {
                _task.Meter.Poll();
                left.Clear();
                foreach (int atom in _usable[group])
                {
                    if (!isCovered[atom])
                        left.Add(atom);
                }

                if (left.Count < size)
                {
                    File(group, left.Count);
                    continue;
                }

                sets.Add(new AtomSet(left.ToArray(), group));
                foreach (int atom in left)
                    isCovered[atom] = true;
            }
        }

        void File(int group, int size)
        {
            while (bySize.Count <= size)
                bySize.Add(null);
            (bySize[size] ??= new IntList()).Add(group);
        }
    }
}
