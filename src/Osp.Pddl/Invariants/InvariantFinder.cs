using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Invariants;

/// <summary>Finds mutex groups: by predicate first, then around each atom that is left, each grown as far as it goes.</summary>
internal sealed class InvariantFinder
{
    private readonly AtomTask _task;
    private readonly GroupChecker _checker;
    private readonly MutexGroups _groups;
    private readonly Marks _isTried;
    private readonly IntList _members = new();
    private long _end;

    private InvariantFinder(AtomTask task)
    {
        _task = task;
        _checker = new GroupChecker(task);
        _groups = new MutexGroups(task.Atoms.Length);
        _isTried = new Marks(task.Atoms.Length);
    }

    private bool HasAllowance => _checker.Work < _end;

    public static MutexGroups Find(AtomTask task)
    {
        InvariantFinder finder = new(task);
        finder.FindByPredicate();
        finder.FindAroundAtoms();
        finder.FindOpposites();
        return finder._groups;
    }

    /// <summary>Gives a stage work in proportion to the task, which keeps translation linear.</summary>
    private long Allow(int passes)
    {
        long allowance = passes * (_checker.TaskSize + _task.Atoms.Length + 10_000);
        _end = _checker.Work + allowance;
        return allowance;
    }

    private void FindByPredicate()
    {
        TupleSet found = new SchematicSearch(_task, _checker).Run(Allow(passes: 60));
        long[] order = new long[found.Count];
        for (int group = 0; group < order.Length; group++)
            order[group] = ((long)-found[group].Length << 32) + group;
        Array.Sort(order);
        Allow(passes: 10);
        foreach (long entry in order)
        {
            int[] atoms = found[unchecked((int)entry)].ToArray();
            if (Array.Exists(atoms, atom => _task.Atoms[atom].IsVarying))
                AddPositions(atoms);
            else
                Add(atoms);
        }
    }

    /// <summary>
    /// A group over varying atoms restricts the start states, and most hold only by the accident of this one. What is kept is
    /// one thing's position: atoms of one predicate that operators turn into each other.
    /// </summary>
    private void AddPositions(int[] atoms)
    {
        Partition linked = new(atoms.Length);
        for (int member = 0; member < atoms.Length; member++)
        {
            foreach (int index in _checker.Achievers[Literals.Positive(atoms[member])])
            {
                foreach (AtomEffect effect in _checker.Visit(index).Effects)
                {
                    if (effect.IsDelete && Array.BinarySearch(atoms, effect.Atom) is var other and >= 0)
                        linked.Join(member, other);
                }
            }
        }

        Multimap classes = linked.Classes();
        for (int root = 0; root < atoms.Length; root++)
        {
            int[] part = Array.ConvertAll(classes[root].ToArray(), member => atoms[member]);
            if (part.Select(_task.Table.PredicateOf).Distinct().Count() < part.Length && !_groups.Cover(part) && _checker.Holds(part, out _))
                _groups.Add(part);
        }
    }

    private void FindAroundAtoms()
    {
        Allow(passes: 30);
        GroundSearch search = new(_task, _checker, _groups);

        // A group is closed backwards, so the atoms reached last tend to give the largest.
        for (int atom = _task.Atoms.Length - 1; atom >= 0 && HasAllowance; atom--)
        {
            if (IsLoose(atom) && search.Around(atom, _end) is { } atoms && _checker.Holds(atoms, out _))
                Add(atoms);
        }
    }

    /// <summary>Pairs such as p and not-p, where adding either deletes the other without asking for it.</summary>
    private void FindOpposites()
    {
        Allow(passes: 10);
        for (int atom = 0; atom < _task.Atoms.Length && HasAllowance; atom++)
        {
            if (!IsLoose(atom) || _checker.Achievers[Literals.Positive(atom)] is not [int adder, ..])
                continue;
            foreach (AtomEffect effect in _checker.Visit(adder).Effects)
            {
                if (effect.IsDelete && effect.Atom != atom && IsLoose(effect.Atom) && HasAllowance && _checker.Holds([atom, effect.Atom], out _))
                {
                    _groups.Add([Math.Min(atom, effect.Atom), Math.Max(atom, effect.Atom)]);
                    break;
                }
            }
        }
    }

    private bool IsLoose(int atom) => _task.Atoms[atom] is { IsBasicFact: true, IsVarying: false } && _groups.Of(atom).IsEmpty;

    private void Add(int[] atoms)
    {
        if (!_groups.Cover(atoms))
            _groups.Add(Extend(atoms));
    }

    /// <summary>Takes in the atoms that members turn into and that nothing else produces.</summary>
    private int[] Extend(int[] atoms)
    {
        _checker.Select(atoms);
        _isTried.Clear();
        _members.Clear();
        _members.AddRange(atoms);
        for (int next = 0; next < _members.Count && HasAllowance; next++)
        {
            foreach (int index in _checker.Achievers[Literals.Negative(_members[next])])
                TryResultsOf(_checker.Visit(index));
        }

        if (_members.Count == atoms.Length)
            return atoms;
        _members.SortDistinct();
        return _checker.Holds(_members.AsSpan(), out _) ? _members.ToArray() : atoms;
    }

    private void TryResultsOf(AtomOperator action)
    {
        foreach (AtomEffect effect in action.Effects)
        {
            if (!effect.IsDelete && !effect.IsConditional && _checker.IsMember[effect.Atom])
                return;
        }

        foreach (AtomEffect effect in action.Effects)
        {
            int atom = effect.Atom;
            if (effect.IsDelete || _task.Atoms[atom].IsInitial || _task.Atoms[atom].IsVarying || _checker.IsMember[atom] || !_isTried.Add(atom))
                continue;
            _checker.IsMember.Add(atom);
            if (_checker.IsAlwaysPaidFor(atom))
                _members.Add(atom);
            else
                _checker.IsMember.Remove(atom);
        }
    }
}
