using Osp.Model;
using Osp.Pddl.FiniteDomain;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;
using Osp.Pddl.Lifted;

namespace Osp.Pddl;

/// <summary>
/// A ground task, and what it takes to move it to another situation. From a start state that fits the roles of <see cref="Atoms"/>
/// and the <see cref="Assumptions"/>, with utilities that the atoms allow, the task has the optimum that the edited PDDL has.
/// </summary>
/// <remarks>All but <see cref="Task"/> is worked out on first use. Keep only the task, and the translator's tables are freed.</remarks>
internal sealed class Translation
{
    private readonly AtomTask _source;
    private readonly MutexGroups _groups;
    private readonly VariableMap _map;
    private readonly List<AtomOperator> _origins;
    private readonly Lazy<AtomUse[]> _numbered;
    private readonly Lazy<ImmutableArray<AtomUse>> _atoms;
    private readonly Lazy<ImmutableArray<Assumption>> _assumptions;

    public Translation(OspTask task, AtomTask source, MutexGroups groups, VariableMap map, List<AtomOperator> origins, NumberMap numbers)
    {
        Numbers = numbers;
        Task = task;
        _source = source;
        _groups = groups;
        _map = map;
        _origins = origins;
        _numbered = new(() => [.. Enumerable.Range(0, source.Table.Count).Select(Describe)]);
        _atoms = new(ListAtoms);
        _assumptions = new(ListAssumptions);
    }

    public OspTask Task { get; }

    /// <summary>The metric, and what became of the numeric fluents and the preferences.</summary>
    public NumberMap Numbers { get; }

    public LiftedProblem Problem => _source.Table.Problem;

    /// <summary>Every atom that is not <see cref="AtomRole.NeverTrue"/>, static ones included.</summary>
    public ImmutableArray<AtomUse> Atoms => _atoms.Value;

    /// <summary>The atoms that the grounder numbered. Those that were left never true for want of relevance are among them, and limit the utilities too.</summary>
    public IReadOnlyList<AtomUse> Fluents => _numbered.Value;

    /// <summary>All that the variables and the pruning take for granted of a start state, beside the atoms' roles. Actions preserve it.</summary>
    public ImmutableArray<Assumption> Assumptions => _assumptions.Value;

    /// <summary>The action, by its index in the domain, and the objects behind an operator of the task.</summary>
    public GroundAction ActionOf(int operatorIndex) => new(_origins[operatorIndex].Action, [.. _source.Table.ArgumentsOf(_origins[operatorIndex])]);

    /// <summary>What became of any atom.</summary>
    public AtomUse Describe(GroundAtom atom) => _source.Table.Find(atom) is var number and >= 0
        ? _numbered.Value[number]
        : new AtomUse(atom, _source.Table.NameOf(atom), _source.RoleOf(atom), null, Problem.Domain.Predicates[atom.Symbol].Stratum >= 0, MayReward: true, MayPenalise: true);

    /// <summary>The task's state in which just these atoms hold, with the fluents as they start; or null, and the reason, when they break an assumption.</summary>
    public int[]? MapState(IEnumerable<GroundAtom> atoms, out string? refusal)
    {
        List<AtomUse> given = [.. atoms.Select(Describe)];
        refusal = FindBreach(given);
        if (refusal is not null)
            return null;
        int[] state = new int[Task.Variables.Length];
        foreach (AtomUse use in given)
        {
            if (use.Fact is { } fact)
                state[fact.Variable] = fact.Value;
        }

        Task.Structure.Derive(state, Task.Structure.Numerics.Fluents.Select(fluent => fluent.Start).ToArray());
        return state;
    }

    private static string List(IEnumerable<AtomUse> atoms) => string.Join(", ", atoms.Select(use => use.Name));

    private string? FindBreach(List<AtomUse> given)
    {
        if (given.Find(use => use.IsDerived || use.Role == AtomRole.NeverTrue) is { } extra)
            return extra.IsDerived ? $"{extra.Name} is derived, so a state cannot set it." : $"{extra.Name} is taken to be never true.";
        HashSet<GroundAtom> holds = [.. given.Select(use => use.Atom)];
        if (Atoms.FirstOrDefault(use => use is { Role: AtomRole.AlwaysTrue, IsDerived: false } && !holds.Contains(use.Atom)) is { } missing)
            return $"{missing.Name} is taken to be always true.";
        foreach (Assumption assumption in Assumptions)
        {
            List<AtomUse> held = [.. assumption.Atoms.Where(use => holds.Contains(use.Atom))];
            if (held.Count > 1)
                return $"At most one of {List(held)} can be true.";
            if (held.Count == 0 && assumption.IsExactlyOne)
                return $"One of {List(assumption.Atoms)} must be true.";
        }

        return null;
    }

    private AtomUse Describe(int atom)
    {
        AtomInfo info = _source.Atoms[atom];
        Fact? fact = info.Role == AtomRole.Fact ? _map.FactOf(atom) : null;
        return new AtomUse(_source.Table.AtomOf(atom), _source.Table.NameOf(atom), info.Role, fact, info.IsDerived, !info.IsNeverWantedTrue, !info.IsNeverWantedFalse);
    }

    private ImmutableArray<AtomUse> ListAtoms() =>
    [
        .. _numbered.Value.Where(use => use.Role != AtomRole.NeverTrue),
        .. Problem.Init.Where(_source.Table.IsStaticAndTrue).Select(Describe),
    ];

    private ImmutableArray<Assumption> ListAssumptions()
    {
        List<Assumption> assumptions = [];
        int[] stated = new int[_groups.Count];
        for (int variable = 0; variable < _map.Sets.Count; variable++)
        {
            if (_map.HasNone(variable))
                continue;
            AtomSet set = _map.Sets[variable];
            stated[set.Group] = set.Atoms.Length;
            assumptions.Add(new Assumption([.. set.Atoms.Select(atom => _numbered.Value[atom])], IsExactlyOne: true));
        }

        for (int group = 0; group < _groups.Count; group++)
        {
            ImmutableArray<AtomUse> atoms = [.. _groups[group].Select(atom => _numbered.Value[atom]).Where(use => use.Role != AtomRole.NeverTrue)];
            if (atoms.Length > Math.Max(1, stated[group]))
                assumptions.Add(new Assumption(atoms, IsExactlyOne: false));
        }

        return [.. assumptions];
    }
}
