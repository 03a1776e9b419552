using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.FiniteDomain;

/// <summary>Writes the task over atoms as one over finite-domain variables.</summary>
internal sealed class TaskEncoder
{
    private readonly AtomTask _task;
    private readonly MutexGroups _groups;
    private readonly VariableMap _map;
    private readonly ConditionEncoder _conditions;
    private readonly List<Fact[]> _alternatives = [];

    private TaskEncoder(AtomTask task, MutexGroups groups)
    {
        _task = task;
        _groups = groups;
        _map = new VariableMap(task, VariableChooser.Choose(task, groups));
        _conditions = new ConditionEncoder(_map, task.Meter);
    }

    public static Translation Encode(AtomTask task, MutexGroups groups, TranslateOptions options) => new TaskEncoder(task, groups).Encode(options);

    private static ImmutableArray<T> Freeze<T>(T[] items) => ImmutableCollectionsMarshal.AsImmutableArray(items);

    private Translation Encode(TranslateOptions options)
    {
        LiftedProblem problem = _task.Table.Problem;
        _task.ReleasePairs();
        _task.Meter.ResetStore();
        List<Axiom> axioms = EncodeAxioms();
        _conditions.Encode(_task.Goal ?? [], _alternatives, limit: 1);
        Fact[]? goal = _task.Goal is null ? null : _alternatives.FirstOrDefault();

        // With no operators the search proves at once that there is no plan. They stay if the goal might be replaced.
        bool isHopeless = goal is null && !options.KeepIrrelevant && options.UtilityPredicates.IsEmpty;
        List<Draft> drafts = isHopeless ? [] : new OperatorEncoder(_task, _groups, _map, _conditions).Encode();
        for (int mirror = 0; mirror < _conditions.Mirrored.Count; mirror++)
            axioms.Add(new Axiom(_map.Sets.Count + mirror, [_conditions.Mirrored[mirror]]));
        ImmutableArray<Variable> variables = MakeVariables();
        if (goal is null)
        {
            // A goal that never holds is a value that no operator sets.
            goal = [new Fact(variables.Length, 1)];
            variables = variables.Add(new Variable([null, null]));
        }

        drafts = Duplicates.Remove(EffectSplitter.Split(drafts, variables, _task.Meter), _task, options);
        long[] costs = Units.OfCosts(_task, drafts, out Scale costScale);
        long[] utilities = Units.OfUtilities(problem.Utilities, out Scale utilityScale);
        OspTask result = new(
            new TaskStructure(variables, MakeOperators(drafts, costs), [.. axioms]),
            MakeInitialState(variables.Length),
            MakeRewards(utilities),
            Units.OfBound(problem, costScale, variables, costs),
            Freeze(goal),
            new TaskTraits(costScale, utilityScale, problem.IsClassical, MakeMutexGroups()));
        return new Translation(result, _task, _groups, _map, drafts.ConvertAll(draft => draft.Source));
    }

    private List<Axiom> EncodeAxioms()
    {
        List<Axiom> axioms = [];
        foreach (AtomAxiom axiom in _task.Axioms)
        {
            _task.Meter.Poll();
            _conditions.Encode(axiom.Conditions, _alternatives, limit: 2);
            foreach (Fact[] facts in _alternatives)
                axioms.Add(new Axiom(_map.VariableOf(axiom.Head), Freeze(facts)));
        }

        return axioms;
    }

    private ImmutableArray<Variable> MakeVariables()
    {
        // Mirrors come before every other derived variable, and the strata are numbered without gaps.
        int first = _conditions.Mirrored.Count > 0 ? 1 : 0;
        IntList strata = new();
        foreach (AtomSet set in _map.Sets)
        {
            if (_task.Atoms[set.Atoms[0]] is { IsDerived: true } atom)
                strata.Add(atom.Stratum);
        }

        strata.SortDistinct();
        var variables = new Variable[_map.Sets.Count + _conditions.Mirrored.Count];
        for (int variable = 0; variable < _map.Sets.Count; variable++)
        {
            _task.Meter.Poll();
            AtomInfo atom = _task.Atoms[_map.Sets[variable].Atoms[0]];
            variables[variable] = new Variable(_map.ValuesOf(variable), atom.IsDerived ? first + strata.AsSpan().BinarySearch(atom.Stratum) : -1);
        }

        for (int variable = _map.Sets.Count; variable < variables.Length; variable++)
            variables[variable] = new Variable([null, null], stratum: 0);
        return Freeze(variables);
    }

    private ImmutableArray<GroundOperator> MakeOperators(List<Draft> drafts, long[] costs)
    {
        var operators = new GroundOperator[drafts.Count];
        for (int index = 0; index < operators.Length; index++)
        {
            _task.Meter.Poll();
            Draft draft = drafts[index];
            operators[index] = new GroundOperator(_task.Table.NameOf(draft.Source), Freeze(draft.Preconditions), Freeze(draft.Effects), costs[draft.Source.Cost]);
        }

        return Freeze(operators);
    }

    private ImmutableArray<int> MakeInitialState(int variableCount)
    {
        int[] state = new int[variableCount];
        for (int atom = 0; atom < _task.Atoms.Length; atom++)
        {
            if (_task.Atoms[atom] is { IsInitial: true, IsBasicFact: true })
                state[_map.VariableOf(atom)] = _map.FactOf(atom).Value;
        }

        return Freeze(state);
    }

    private ImmutableArray<Reward> MakeRewards(long[] values)
    {
        var rewards = new Reward[values.Length];
        for (int index = 0; index < rewards.Length; index++)
        {
            GroundAtom atom = _task.Table.Problem.Utilities[index].Atom;
            AtomRole role = _task.RoleOf(atom);
            Fact? fact = role == AtomRole.Fact ? _map.FactOf(_task.Table.Find(atom)) : null;
            rewards[index] = new Reward(_task.Table.NameOf(atom), values[index], fact, role == AtomRole.AlwaysTrue);
        }

        return Freeze(rewards);
    }

    private ImmutableArray<ImmutableArray<Fact>> MakeMutexGroups()
    {
        List<ImmutableArray<Fact>> groups = [];
        List<Fact> facts = [];
        for (int group = 0; group < _groups.Count; group++)
        {
            facts.Clear();
            foreach (int atom in _groups[group])
            {
                if (_map.VariableOf(atom) >= 0)
                    facts.Add(_map.FactOf(atom));
            }

            if (facts.Exists(fact => fact.Variable != facts[0].Variable))
                groups.Add([.. facts]);
        }

        return [.. groups];
    }
}
