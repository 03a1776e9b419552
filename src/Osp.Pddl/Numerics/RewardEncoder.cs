using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.FiniteDomain;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Writes goal preferences, utilities of formulas and single gains as rewards, and keeps the account that leads back to the metric.</summary>
internal sealed class RewardEncoder
{
    private readonly AtomTask _task;
    private readonly NumericTask _numbers;
    private readonly VariableMap _map;
    private readonly List<Reward> _rewards = [];
    private readonly List<(int Counter, PreferenceReward Reward)> _instances = [];
    private readonly int[] _baseViolations;

    public RewardEncoder(AtomTask task, VariableMap map, Penalties penalties)
    {
        (_task, _numbers, _map) = (task, task.Numbers!, map);
        _baseViolations = new int[_numbers.Terms.Count];
        if (_numbers.Metric is not { } metric)
            return;

        long units = penalties.UnitsPerOne(Counters.Select(counter => _numbers.Terms[counter].Worth));
        Scale? scale = Fractions.ScaleOf(units);
        (Scale, UnitsPerOne) = (scale ?? default, scale is { } whole ? Fractions.Of(whole.ToDecimal(1)).Denominator : units);
        _numbers.Wishes.ForEach(AddPreference);
        Gains = [.. Enumerable.Range(_rewards.Count, penalties.SingleGains.Count)];
        Rational unrewarded = Counters.Aggregate(default(Rational), (sum, counter) => sum + (_numbers.Terms[counter].Worth * _baseViolations[counter]));
        foreach ((int literal, Rational gain) in penalties.SingleGains)
        {
            Add(literal, task.Table.NameOf(Literals.AtomOf(literal)), Fractions.Whole((Literals.IsNegative(literal) ? -gain : gain) * UnitsPerOne));
            unrewarded += Literals.IsNegative(literal) ? gain : default;
        }

        Metric = new MetricMap(Sense > 0, _numbers.Terms.StartOf(metric) + (unrewarded * Sense), new Rational(Sense, UnitsPerOne), PerCost: default);
    }

    /// <summary>The units of utility in one of the metric.</summary>
    public long UnitsPerOne { get; } = 1;

    /// <summary>The same unit, if it is a decimal one.</summary>
    public Scale Scale { get; }

    /// <summary>Null where the search is not to optimise a metric.</summary>
    public MetricMap? Metric { get; }

    /// <summary>The rewards that stand for single gains.</summary>
    public ImmutableArray<int> Gains { get; } = [];

    private int Sense => _task.Table.Problem.Metric is { Maximizes: true } ? 1 : -1;

    private IEnumerable<int> Counters => Enumerable.Range(0, _numbers.Terms.Count).Where(term => _numbers.Terms[term].Kind == TermKind.Violations);

    /// <summary>The rewards that follow those of the problem's atoms.</summary>
    /// <param name="formulaUnits">The units of each of the problem's formula utilities.</param>
    public List<Reward> Finish(ReadOnlySpan<long> formulaUnits)
    {
        // With a metric there are no such utilities, and without one no other wishes.
        for (int index = 0; index < formulaUnits.Length; index++)
            AddUtility(_numbers.Wishes[index], formulaUnits[index]);
        return _rewards;
    }

    public ImmutableArray<PreferenceUse> Preferences(List<Draft> drafts)
    {
        var rewards = _instances.ToLookup(instance => instance.Counter, instance => instance.Reward);
        var steps = drafts.SelectMany((draft, index) => draft.Source.Numbers!.Violations.Select(update => (index, update))).ToLookup(step => step.update.Term);
        return
        [
            .. Counters.Select(counter => new PreferenceUse(
                _numbers.Terms[counter].Preference,
                _numbers.Terms[counter].Worth * Sense,
                _baseViolations[counter],
                [.. rewards[counter]],
                [.. steps[counter].Where(step => !step.update.IsConditional).Select(step => new PreferenceStep(step.index, (int)step.update.Value.Constant.Numerator))],
                steps[counter].Any(step => step.update.IsConditional))),
        ];
    }

    private void AddPreference(AtomWish wish)
    {
        if (wish.Literal == Circuit.True)
            return;

        // A wish for an atom counts as one violation, which the atom takes back.
        int violations = wish.Literal == Circuit.False || !Literals.IsNegative(wish.Literal) ? -1 : 1;
        _baseViolations[wish.Counter] += violations < 0 ? 1 : 0;
        if (wish.Literal == Circuit.False)
            return;
        _instances.Add((wish.Counter, new PreferenceReward(_rewards.Count, violations)));
        int atom = Literals.AtomOf(wish.Literal);
        Add(wish.Literal, atom < _task.Table.Count ? _task.Table.NameOf(atom) : wish.Name, Fractions.Whole(_numbers.Terms[wish.Counter].Worth * violations * UnitsPerOne));
    }

    private void AddUtility(AtomWish wish, long units)
    {
        int literal = _task.Settle(wish.Literal);
        if (Circuit.IsGate(literal))
        {
            _rewards.Add(new Reward(wish.Name, units, null, literal == Circuit.True));
            return;
        }

        Fact fact = _map.FactOf(Literals.AtomOf(literal));
        IEnumerable<int> values = Literals.IsNegative(literal) ? Enumerable.Range(0, _map.SizeOf(fact.Variable)).Where(value => value != fact.Value) : [fact.Value];
        _rewards.AddRange(values.Select(value => new Reward(wish.Name, units, fact with { Value = value })));
    }

    /// <summary>Adds a reward for the literal's atom.</summary>
    private void Add(int literal, GroundName name, long units)
    {
        int atom = Literals.AtomOf(literal);
        AtomRole role = _task.Atoms[atom].Role;
        _rewards.Add(new Reward(name, units, role == AtomRole.Fact ? _map.FactOf(atom) : null, role == AtomRole.AlwaysTrue));
    }
}
