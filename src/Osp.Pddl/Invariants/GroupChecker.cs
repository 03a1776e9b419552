using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Invariants;

/// <summary>An effect that adds a member of a group without using up another.</summary>
internal readonly record struct Threat(AtomOperator Operator, AtomEffect Add);

/// <summary>
/// Proves, by induction over the ground operators, that at most one atom of a set holds. The searches for groups only propose;
/// every group that is used has passed here.
/// </summary>
internal sealed class GroupChecker
{
    private readonly AtomTask _task;
    private readonly Marks _isVisited;
    private readonly Marks _isCleared;
    private readonly List<AtomEffect> _adds = [];

    public GroupChecker(AtomTask task)
    {
        _task = task;
        IsMember = new Marks(task.Atoms.Length);
        _isCleared = new Marks(task.Atoms.Length);
        _isVisited = new Marks(task.Operators.Count);
        IntList pairs = task.BorrowPairs();
        for (int index = 0; index < task.Operators.Count; index++)
        {
            task.Meter.Poll();
            int previous = -1;
            foreach (AtomEffect effect in task.Operators[index].Effects)
            {
                if (effect.Literal != previous)
                    pairs.Add(previous = effect.Literal, index);
            }

            TaskSize += task.Operators[index].Preconditions.Length + task.Operators[index].Effects.Length;
        }

        Achievers = new Multimap(task.Atoms.Length * 2, pairs);
    }

    /// <summary>For each literal, the operators that may make it true.</summary>
    public Multimap Achievers { get; }

    /// <summary>The group under test.</summary>
    public Marks IsMember { get; }

    /// <summary>The number of preconditions and effects, which the searches' allowances are multiples of.</summary>
    public long TaskSize { get; }

    /// <summary>The work done so far. The searches stop by this count, not by the clock, so that their result is repeatable.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the operator deletes an atom whenever one of its effects fires.</summary>
    public static bool Deletes(AtomOperator action, AtomEffect trigger, int atom)
    {
        AtomEffect[] effects = action.Effects;
        int literal = Literals.Negative(atom);
        int low = 0;
        for (int high = effects.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = effects[middle].Literal < literal ? (middle + 1, high) : (low, middle);
        }

        for (; low < effects.Length && effects[low].Literal == literal; low++)
        {
            if (Literals.Follow(effects[low].Conditions, action.Preconditions, trigger.Conditions))
                return true;
        }

        return false;
    }

    /// <summary>The atoms that would answer a threat: those that it needs and deletes.</summary>
    public static void FindConsumed(Threat threat, IntList atoms)
    {
        atoms.Clear();
        Collect(threat.Operator.Preconditions);
        Collect(threat.Add.Conditions);

        void Collect(int[] conjunction)
        {
            foreach (int literal in conjunction)
            {
                if (!Literals.IsNegative(literal) && Deletes(threat.Operator, threat.Add, Literals.AtomOf(literal)))
                    atoms.Add(Literals.AtomOf(literal));
            }
        }
    }

    public void Charge(int work)
    {
        Work += work;
        _task.Meter.Poll();
    }

    public AtomOperator Visit(int index)
    {
        AtomOperator action = _task.Operators[index];
        Charge(action.Preconditions.Length + action.Effects.Length);
        return action;
    }

    /// <summary>Makes the atoms the group under test, and counts those true at the start.</summary>
    public int Select(ReadOnlySpan<int> atoms)
    {
        Charge(atoms.Length);
        IsMember.Clear();
        int initial = 0;
        foreach (int atom in atoms)
        {
            IsMember.Add(atom);
            initial += _task.Atoms[atom].IsInitial ? 1 : 0;
        }

        return initial;
    }

    /// <summary>Whether the atoms are a mutex group. Either way the threat, if there is one, shows how the set might grow.</summary>
    public bool Holds(ReadOnlySpan<int> atoms, out Threat? threat)
    {
        threat = null;
        if (Select(atoms) > 1)
            return false;
        bool holds = true;
        _isVisited.Clear();
        foreach (int atom in atoms)
        {
            foreach (int index in Achievers[Literals.Positive(atom)])
            {
                if (!_isVisited.Add(index))
                    continue;
                AtomOperator action = Visit(index);

                // Two adds do not end the scan: a larger group may show that their operator never applies.
                holds &= AddsAtMostOne(action);
                foreach (AtomEffect add in _adds)
                {
                    if (IsBalanced(action, add))
                        continue;
                    threat ??= new Threat(action, add);
                    if (atoms.Length == 1 || !ClearsOthers(action, add, atoms.Length))
                        return atoms.Length == 1;
                }
            }
        }

        return holds;
    }

    /// <summary>Whether every operator that adds an atom uses up a member of the group under test, which includes it.</summary>
    public bool IsAlwaysPaidFor(int atom)
    {
        foreach (int index in Achievers[Literals.Positive(atom)])
        {
            AtomOperator action = Visit(index);
            if (!AddsAtMostOne(action))
                return false;
            foreach (AtomEffect add in _adds)
            {
                if (!IsBalanced(action, add))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Whether an add cannot fire, finds its atom true, or deletes the member that is true.</summary>
    public bool IsBalanced(AtomOperator action, AtomEffect add)
    {
        int holder = -1;
        if (!TryFindHolder(action.Preconditions, ref holder) || !TryFindHolder(add.Conditions, ref holder))
            return true;
        return holder == add.Atom || (holder >= 0 && Deletes(action, add, holder));
    }

    /// <summary>Notes the member that a conjunction asks for. False when that makes two, which cannot be.</summary>
    private bool TryFindHolder(int[] conjunction, ref int holder)
    {
        foreach (int literal in conjunction)
        {
            int atom = Literals.AtomOf(literal);
            if (Literals.IsNegative(literal) || !IsMember[atom])
                continue;
            if (holder >= 0 && holder != atom)
                return false;
            holder = atom;
        }

        return true;
    }

    /// <summary>Collects the operator's adds in the group, and tells whether no two of them can fire together.</summary>
    private bool AddsAtMostOne(AtomOperator action)
    {
        _adds.Clear();
        foreach (AtomEffect effect in action.Effects)
        {
            if (!effect.IsDelete && IsMember[effect.Atom])
                _adds.Add(effect);
        }

        int needed = -1;
        if (_adds.Count < 2 || !TryFindHolder(action.Preconditions, ref needed))
            return true;
        for (int first = 1; first < _adds.Count; first++)
        {
            Charge(first);
            for (int second = 0; second < first; second++)
            {
                int holder = needed;
                (int[] one, int[] other) = (_adds[first].Conditions, _adds[second].Conditions);
                if (_adds[first].Atom != _adds[second].Atom && TryFindHolder(one, ref holder) && TryFindHolder(other, ref holder) && !Literals.Clash(one, other))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Whether each other member is deleted or known to be false when an add fires.</summary>
    private bool ClearsOthers(AtomOperator action, AtomEffect add, int size)
    {
        Charge(action.Effects.Length);
        _isCleared.Clear();
        _isCleared.Add(add.Atom);
        int left = size - 1;
        foreach (int literal in action.Preconditions)
            Clear(literal);
        foreach (int literal in add.Conditions)
            Clear(literal);
        foreach (AtomEffect effect in action.Effects)
        {
            if (Literals.Follow(effect.Conditions, action.Preconditions, add.Conditions))
                Clear(effect.Literal);
        }

        return left == 0;

        void Clear(int literal)
        {
            if (Literals.IsNegative(literal) && IsMember[Literals.AtomOf(literal)] && _isCleared.Add(Literals.AtomOf(literal)))
                left--;
        }
    }
}
