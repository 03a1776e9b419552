using Osp.Model;
using Osp.Pddl;

namespace OspCompiled;

/// <summary>A planner's hard goal: the problem's own unless that was cleared, and facts that must be true or false at the end.</summary>
internal sealed class HardGoal(ProblemFacts facts, KeySet atoms, OspTask task)
{
    /// <summary>The search takes a goal as an immutable array. This many are kept, so that going back to one allocates nothing.</summary>
    private const int MostRemembered = 4096;

    private const int Free = -1;

    private readonly List<(int Atom, bool Value)> _required = [];
    private readonly List<ImmutableArray<Fact>> _remembered = [];
    private KeyTable _keys = new();
    private int[]? _wanted;

    /// <summary>Rises with each change.</summary>
    public long Version { get; private set; }

    public bool KeepsOwn { get; private set; } = true;

    public bool IsEdited => !KeepsOwn || _required.Count > 0;

    /// <exception cref="AssumptionException">The ground task cannot ask for that.</exception>
    public void Require(in Atom atom, bool value)
    {
        int id = atoms.Intern(facts.Scope.FillAtom(stackalloc int[atom.Arguments.Length + 1], atom));
        MappedAtom mapped = facts.Describe(id);
        if (!(value ? mapped.MayReward : mapped.MayPenalise))
            throw AssumptionException.Goal(atom, value);
        if (!value && mapped.Role == AtomRole.Fact && task.Variables[mapped.Fact.Variable].Size > 2)
            throw AssumptionException.NegatedPosition(atom);
        if (IndexOf(id) is >= 0 and int index)
            _required[index] = (id, value);
        else
            _required.Add((id, value));
        Version++;
    }

    public void Release(in Atom atom)
    {
        if (IndexOf(atoms.Find(facts.Scope.FillAtom(stackalloc int[atom.Arguments.Length + 1], atom))) is >= 0 and int index)
            _required.RemoveAt(index);
        Version++;
    }

    /// <exception cref="AssumptionException">The problem's own goal cannot be taken away.</exception>
    public void Clear()
    {
        // The translator writes a goal that never holds as a nameless value, and then keeps no operator unless utilities may vary.
        if (task is { Operators: [], Goal: [Fact only] } && task.Variables[only.Variable] is { IsDerived: false, Values: [null, null] })
            throw AssumptionException.HopelessGoal();
        Reset();
        KeepsOwn = false;
    }

    public void Reset()
    {
        _required.Clear();
        (KeepsOwn, Version) = (true, Version + 1);
    }

    /// <summary>Whether the facts that were required hold in a state.</summary>
    public bool RequirementsHold(WorldState state)
    {
        foreach (var (atom, value) in _required)
        {
            if (state.Holds(atoms.KeyOf(atom)) != value)
                return false;
        }

        return true;
    }

    /// <summary>The goal as facts on distinct variables; null if no state satisfies it.</summary>
    public ImmutableArray<Fact>? Encode()
    {
        if (!IsEdited)
            return task.Goal;
        Span<int> wanted = Unconstrained();
        foreach (Fact fact in KeepsOwn ? task.Goal : [])
            wanted[fact.Variable] = fact.Value;
        foreach (var (atom, value) in _required)
        {
            (_, AtomRole role, Fact fact, _, _) = facts.Describe(atom);
            int needed = value ? fact.Value : 1 - fact.Value;
            if (role == AtomRole.Fact ? wanted[fact.Variable] != Free && wanted[fact.Variable] != needed : value != (role == AtomRole.AlwaysTrue))
                return null;
            if (role == AtomRole.Fact)
                wanted[fact.Variable] = needed;
        }

        return Remember(wanted);
    }

    /// <summary>A goal that a start state misses. With every operator forbidden too, it stands for one that no state satisfies.</summary>
    /// <exception cref="AssumptionException">The task has only one state.</exception>
    public ImmutableArray<Fact> MissedBy(ReadOnlySpan<int> start)
    {
        Span<int> wanted = Unconstrained();
        for (int variable = 0; variable < wanted.Length; variable++)
        {
            if (task.Variables[variable] is { IsDerived: false, Size: > 1 })
            {
                wanted[variable] = start[variable] == 0 ? 1 : 0;
                return Remember(wanted);
            }
        }

        throw AssumptionException.NothingChanges([.. _required.Select(literal => facts.Scope.AtomOf(atoms.KeyOf(literal.Atom)))]);
    }

    private Span<int> Unconstrained()
    {
        (_wanted ??= new int[task.Variables.Length]).AsSpan().Fill(Free);
        return _wanted;
    }

    private ImmutableArray<Fact> Remember(ReadOnlySpan<int> wanted)
    {
        if (_keys.Find(wanted) is >= 0 and int known)
            return _remembered[known];
        if (_remembered.Count == MostRemembered)
        {
            _keys = new KeyTable();
            _remembered.Clear();
        }

        var goal = ImmutableArray.CreateBuilder<Fact>();
        for (int variable = 0; variable < wanted.Length; variable++)
        {
            if (wanted[variable] != Free)
                goal.Add(new Fact(variable, wanted[variable]));
        }

        _remembered.Add(goal.ToImmutable());
        return _remembered[_keys.Intern(wanted)];
    }

    private int IndexOf(int atom)
    {
        int index = _required.Count - 1;
        while (index >= 0 && _required[index].Atom != atom)
            index--;
        return index;
    }
}
