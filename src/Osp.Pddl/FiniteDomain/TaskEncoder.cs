using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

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

    public static Translation Encode(AtomTask task, MutexGroups groups, FluentClassifier? classes, TranslateOptions options) =>
        new TaskEncoder(task, groups).Encode(classes, options);

    private static ImmutableArray<T> Freeze<T>(T[] items) => ImmutableCollectionsMarshal.AsImmutableArray(items);

    private Translation Encode(FluentClassifier? classes, TranslateOptions options)
    {
        LiftedProblem problem = _task.Table.Problem;
        _task.ReleasePairs();
        _task.Meter.ResetStore();
        NumericEncoder? numbers = classes is null ? null : new NumericEncoder(_task, classes, _map, _conditions, options);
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
        if (numbers is not null)
            variables = NumericEncoder.MarkWaits(drafts, variables);
        long[] costs = Units.OfCosts(_task, drafts, out Scale costScale);
        NumericModel model = numbers?.Model ?? NumericModel.None;
        bool hasComputedCosts = _task.Numbers is { HasComputedCosts: true };
        OspTask result = new(
            new TaskStructure(variables, MakeOperators(drafts, costs), [.. axioms]) { Numerics = model == NumericModel.None ? NumericModel.None : model },
            MakeInitialState(variables.Length),
            MakeRewards(numbers, out Scale utilityScale),
            hasComputedCosts ? OspTask.NoBound : Units.OfBound(problem, costScale, numbers is null ? variables : null, costs),
            Freeze(goal),
            new TaskTraits(costScale, utilityScale, problem.IsClassical && !hasComputedCosts, MakeMutexGroups()));
        NumberMap map = numbers?.Describe(drafts, costScale) ?? new NumberMap(MetricMap.OfCost(problem, costScale), [], [], [], []);
        return new Translation(result, _task, _groups, _map, drafts.ConvertAll(draft => draft.Source), map);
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
        // Mirrors and comparisons come before every other derived variable, and the strata are numbered without gaps.
        int first = _conditions.Mirrored.Count > 0 || _map.Sets.Exists(set => _task.Atoms[set.Atoms[0]].IsComparison) ? 1 : 0;
        IntList strata = new();
        foreach (AtomSet set in _map.Sets)
        {
            if (_task.Atoms[set.Atoms[0]] is { IsDerived: true, IsComparison: false } atom)
                strata.Add(atom.Stratum);
        }

        strata.SortDistinct();
        var variables = new Variable[_map.Sets.Count + _conditions.Mirrored.Count];
        for (int variable = 0; variable < _map.Sets.Count; variable++)
        {
            _task.Meter.Poll();
            AtomInfo atom = _task.Atoms[_map.Sets[variable].Atoms[0]];
            variables[variable] = new Variable(_map.ValuesOf(variable), atom.IsComparison ? 0 : atom.IsDerived ? first + strata.AsSpan().BinarySearch(atom.Stratum) : -1);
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
            operators[index] = new GroundOperator(_task.Table.NameOf(draft.Source), Freeze(draft.Preconditions), Freeze(draft.Effects), costs[draft.Source.Cost])
            {
                Numeric = draft.Source.Numbers?.Effects ?? NumericEffects.None,
            };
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

    private ImmutableArray<Reward> MakeRewards(NumericEncoder? numbers, out Scale scale)
    {
        LiftedProblem problem = _task.Table.Problem;
        long[] values = Units.OfUtilities(problem.Utilities.AddRange(problem.FormulaUtilities.Select(utility => new AtomValue(default, utility.Value, utility.Span))), out scale);
        var rewards = new Reward[problem.Utilities.Length];
        for (int index = 0; index < rewards.Length; index++)
        {
            GroundAtom atom = problem.Utilities[index].Atom;
            AtomRole role = _task.RoleOf(atom);
            Fact? fact = role == AtomRole.Fact ? _map.FactOf(_task.Table.Find(atom)) : null;
            rewards[index] = new Reward(_task.Table.NameOf(atom), values[index], fact, role == AtomRole.AlwaysTrue);
        }

        if (numbers is null)
            return Freeze(rewards);
        scale = numbers.Rewards.Metric is null ? scale : numbers.Rewards.Scale;
        ImmutableArray<Reward> all = [.. rewards, .. numbers.Rewards.Finish(values.AsSpan(rewards.Length))];
        return all.Sum(reward => Math.Abs((decimal)reward.Value)) <= OspTask.MaxMagnitude ? all : throw new OverflowException();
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
