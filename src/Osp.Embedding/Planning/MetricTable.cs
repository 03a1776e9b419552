using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Search.Tasks;

namespace OspCompiled;

/// <summary>A metric with the weights that a planner gives its preferences. It writes the metric to the search as utilities and penalties.</summary>
internal sealed class MetricTable
{
    private readonly OspTask _task;
    private readonly NumberMap _numbers;
    private readonly MetricMap _metric;
    private readonly NameIndex _names;

    /// <summary>For each preference, how much worse than in the problem a violation makes the metric.</summary>
    private readonly Rational[] _extra;
    private readonly long[] _utilities, _penalties;

    /// <summary>How much worse each unit of cost makes the metric.</summary>
    private readonly Rational _costWeight;
    private readonly bool _hasVariablePenalties;

    /// <summary>That of all rewards and the largest penalty together, in the task's units.</summary>
    private readonly double _magnitude;

    public MetricTable(NumberMap numbers, OspTask task)
    {
        (_task, _numbers, _metric, _extra) = (task, numbers, numbers.Metric!, new Rational[numbers.Preferences.Length]);
        _names = new NameIndex("preference in the metric named", numbers.Preferences.Select(preference => preference.Name));
        (_utilities, _penalties) = (new long[task.Variables.Sum(variable => variable.Size)], new long[task.Operators.Length]);
        _costWeight = -(numbers.Fluents.FirstOrDefault(fluent => fluent.Term.Symbol == LiftedFunction.TotalCost)?.Worth ?? default);
        _hasVariablePenalties = task.Operators.Any(action => !action.Numeric.VariablePenalties.IsEmpty);
        _magnitude = task.Rewards.Sum(reward => Math.Abs((double)reward.Value)) + task.Operators.Select(action => Math.Abs((double)action.Numeric.Penalty)).DefaultIfEmpty().Max();
    }

    /// <summary>Rises with each change.</summary>
    public long Version { get; private set; }

    /// <summary>Whether an action may have been dropped that another cost would make worth taking.</summary>
    public bool RewardsCost => _costWeight.Sign < 0;

    /// <summary>1 if more of the metric is better, and otherwise -1.</summary>
    private int Sense => _metric.PerUtility.Sign;

    public decimal WeightOf(string preference) => WeightOf(_names[preference]).ToDecimal();

    /// <exception cref="AssumptionException">The problem was not grounded for that weight.</exception>
    /// <exception cref="ArgumentOutOfRangeException">With it, the metric cannot be held exactly.</exception>
    public void SetWeight(string preference, decimal weight, StepCosts costs)
    {
        int index = _names[preference];
        (PreferenceUse use, Rational old) = (_numbers.Preferences[index], _extra[index]);
        Rational original = -use.Weight * Sense, extra = Amounts.ToRational(weight) - original;
        if (extra == old)
            return;
        if (original.Sign < 0 ? weight > 0 : weight < 0)
            throw AssumptionException.Weight(preference, "the problem was grounded for one on the other side of zero");
        if (use.HasVariablePenalties)
            throw AssumptionException.Weight(preference, "it depends on too many conditions of one action");
        _extra[index] = extra;
        if (!Fits(costs.Extent))
        {
            _extra[index] = old;
            throw Inexact(nameof(weight), weight);
        }

        Version++;
    }

    /// <exception cref="ArgumentOutOfRangeException">With that cost, the metric cannot be held exactly.</exception>
    public void ThrowIfUnfit(decimal cost, StepCosts costs)
    {
        if (!Fits((Math.Max(costs.Extent.Dearest, cost), Math.Max(costs.Extent.Digits, Amounts.Exact(cost).Scale))))
            throw Inexact(nameof(cost), cost);
    }

    public void Reset()
    {
        _extra.AsSpan().Clear();
        Version++;
    }

    /// <summary>What the changed weights add to the metric of a plan with some violations.</summary>
    public Rational ChangeFor(PlanTally tally)
    {
        Rational change = default;
        for (int index = 0; index < _extra.Length; index++)
            change -= _extra[index] * Sense * tally.ViolationsOf(_numbers.Preferences[index].Name);
        return change;
    }

    /// <summary>Writes the utilities and penalties, once the situation has its costs.</summary>
    public ScoreMap WriteTo(Situation situation, StepCosts costs)
    {
        long units = UnitsFor(costs.Extent.Digits), factor = units / _metric.PerUtility.Denominator, constant = 0;
        Rational offset = _metric.Constant;
        _utilities.AsSpan().Clear();
        foreach (Reward reward in _task.Rewards)
            Add(reward, reward.Value * factor, situation, ref constant);
        for (int action = 0; action < _penalties.Length; action++)
        {
            GroundOperator ground = _task.Operators[action];
            _penalties[action] = ground.Numeric.Penalty * factor;
            if (costs.IsEdited && _costWeight.Sign != 0)
                _penalties[action] += Fractions.Whole(_costWeight * units * Fractions.Of(situation.CostScale.ToDecimal(situation.CostOf(action)) - _task.CostScale.ToDecimal(ground.Cost)));
        }

        for (int index = 0; index < _extra.Length; index++)
        {
            (PreferenceUse use, long loss) = (_numbers.Preferences[index], Fractions.Whole(_extra[index] * units));
            offset -= _extra[index] * Sense * use.BaseViolations;
            foreach (PreferenceReward reward in use.Rewards)
                Add(_task.Rewards[reward.Reward], -loss * reward.Violations, situation, ref constant);
            foreach (PreferenceStep step in use.Steps)
                _penalties[step.Operator] += loss * step.Violations;
        }

        for (int number = 0; number < _utilities.Length; number++)
            situation.SetUtility(situation.Facts.FactOf(number), _utilities[number]);
        for (int action = 0; action < _penalties.Length; action++)
            situation.SetPenalty(action, _penalties[action]);
        (situation.ConstantUtility, situation.UtilityScale) = (constant, Fractions.ScaleOf(units) ?? default);
        return new ScoreMap(situation.UtilityScale, offset, new Rational(Sense, units));
    }

    /// <summary>What a start state adds to the metric: a gain that can be had once counts only for the plan that earns it.</summary>
    public Rational ShiftFor(Situation situation, Rational advantage)
    {
        long units = 0;
        foreach (int gain in _numbers.Gains)
        {
            if (_task.Rewards[gain] is { Fact: var (variable, value), Value: long worth })
                units += (_task.InitialState[variable] == value ? worth : 0) - (situation.Start[variable] == value ? worth : 0);
        }

        return (_metric.PerUtility * units) + (advantage * Sense);
    }

    private static ArgumentOutOfRangeException Inexact(string name, decimal value) =>
        new(name, value, "With this number the metric cannot be held exactly. Give it fewer digits, before the point or after.");

    private Rational WeightOf(int index) => _extra[index] - (_numbers.Preferences[index].Weight * Sense);

    private void Add(Reward reward, long units, Situation situation, ref long constant)
    {
        if (reward.Fact is { } fact)
            _utilities[situation.Facts.Number(fact)] += units;
        else if (reward.IsAlwaysTrue)
            constant += units;
    }

    /// <summary>The fewest units to one of the metric in which all weights are whole, and all costs of some digits.</summary>
    private long UnitsFor(int costDigits)
    {
        long units = _metric.PerUtility.Denominator;
        foreach (Rational extra in _extra)
            units = Fractions.Lcm(units, extra.Denominator);
        return costDigits < 0 ? units : Fractions.Lcm(units, (_costWeight * Fractions.Of(new Scale(Math.Max(costDigits, _task.CostScale.Digits)).ToDecimal(1))).Denominator);
    }

    private bool Fits((decimal Dearest, int Digits) costs)
    {
        try
        {
            long units = UnitsFor(costs.Digits);
            double changes = (double)(_costWeight.ToDecimal() * costs.Dearest);
            for (int index = 0; index < _extra.Length; index++)
            {
                PreferenceUse use = _numbers.Preferences[index];
                int most = 0;
                foreach (PreferenceStep step in use.Steps)
                    most = Math.Max(most, step.Violations);
                changes += Math.Abs((double)_extra[index].ToDecimal()) * (1 + use.Rewards.Length + use.BaseViolations + most);
            }

            // Penalties that depend on the state are computed in the task's own unit.
            return (units == _metric.PerUtility.Denominator || !_hasVariablePenalties) && ((_magnitude / _metric.PerUtility.Denominator) + changes) * units < OspTask.MaxMagnitude / 2;
        }
        catch (OverflowException)
        {
            return false;
        }
    }
}
