using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.FiniteDomain;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Writes a classified task's numbers into the ground model. It must run before the operators are encoded.</summary>
internal sealed class NumericEncoder
{
    private readonly AtomTask _task;
    private readonly NumericTask _numbers;
    private readonly FluentClassifier _classes;
    private readonly VariableMap _map;
    private readonly FieldEncoder _fields;
    private readonly Penalties _penalties;
    private readonly ResourceEncoder[] _resources;

    public NumericEncoder(AtomTask task, FluentClassifier classes, VariableMap map, ConditionEncoder conditions, TranslateOptions options)
    {
        (_task, _numbers, _classes, _map) = (task, task.Numbers!, classes, map);
        _fields = new FieldEncoder(task, _numbers, classes.FieldReasons, conditions);
        _penalties = new Penalties(task, _numbers, _fields);
        _resources = [.. classes.Resources.Select((gauge, index) => new ResourceEncoder(gauge, index, _numbers.Terms, options))];
        Rewards = new RewardEncoder(task, map, _penalties);
        var uses = _resources.SelectMany(resource => resource.Uses).ToLookup(pair => pair.Action, pair => pair.Use);
        foreach (AtomOperator action in task.Operators)
        {
            task.Meter.Poll();
            action.Numbers!.Violations = Array.FindAll(action.Numbers.Updates, update => _numbers.Terms[update.Term].Kind == TermKind.Violations);
            action.Numbers.Effects = Encode(action, [.. uses[action]]);
        }
    }

    public RewardEncoder Rewards { get; }

    public NumericModel Model => new()
    {
        Resources = [.. _resources.Select(resource => resource.Resource)],
        Fluents = _fields.Fluents,
        Comparisons =
        [
            .. _numbers.Comparisons.Where(pair => _map.VariableOf(pair.Key) >= 0).OrderBy(pair => pair.Key)
                .Select(pair => new Comparison(_map.VariableOf(pair.Key), _fields.Encode(pair.Value.Form), pair.Value.Signs)),
        ],
        MostVariableGain = _penalties.MostVariableGain is { } gain ? Magnitudes.Checked(Fractions.Ceiling(gain * Rewards.UnitsPerOne)) : NumericModel.Unlimited,
    };

    /// <summary>
    /// Adds the variable that says which threshold the last step waited for. A wait only lowers a level, so without it
    /// the state before the wait would be taken to dominate the one after.
    /// </summary>
    public static ImmutableArray<Variable> MarkWaits(List<Draft> drafts, ImmutableArray<Variable> variables)
    {
        int thresholds = drafts.Select(draft => draft.Source.Numbers!.Wait).DefaultIfEmpty().Max();
        if (thresholds == 0)
            return variables;
        for (int index = 0; index < drafts.Count; index++)
            drafts[index] = drafts[index] with { Effects = [.. drafts[index].Effects, new Effect(new Fact(variables.Length, drafts[index].Source.Numbers!.Wait), [])] };
        return variables.Add(new Variable([.. new GroundName?[thresholds + 1]]));
    }

    public NumberMap Describe(List<Draft> drafts, Scale costScale) => new(
        Rewards.Metric ?? MetricMap.OfCost(_task.Table.Problem, _numbers.HasComputedCosts ? null : costScale),
        new FluentDescriber(_numbers.Terms, _classes.FieldReasons, _fields, _resources).Describe(),
        [.. _resources.Select(LevelOf)],
        Rewards.Preferences(drafts),
        Rewards.Gains,
        _numbers.HasComputedCosts,
        MayChangeBound: !_numbers.HasComputedCosts && !_classes.NeedsNoBound)
    {
        Waits = [.. Enumerable.Range(0, drafts.Count).Where(index => drafts[index].Source.Numbers!.Wait > 0)],
    };

    private ResourceLevel LevelOf(ResourceEncoder resource) => new(
        [.. resource.Level.Summands.Select(summand => new LevelTerm(_numbers.Terms[summand.Term].Atom, summand.Factor, _numbers.Terms[summand.Term].Kind == TermKind.HasValue))],
        resource.Level.Constant,
        resource.UnitsPerOne,
        resource.IsBudget,
        resource.MayRoundDown);

    private NumericEffects Encode(AtomOperator action, ImmutableArray<ResourceUse> uses)
    {
        NumericEffects effects = new()
        {
            Penalty = Fractions.Whole(_penalties.FixedPart(action) * Rewards.UnitsPerOne),
            VariablePenalties = [.. _penalties.VariableParts(action).Select(part => new VariablePenalty(_fields.Encode(part.Amount.Times(Rewards.UnitsPerOne)), _fields.ConditionsOf(part.Update)))],
            Uses = uses,
            Updates = _fields.UpdatesOf(action),
        };
        return effects is { Penalty: 0, VariablePenalties.IsEmpty: true, Uses.IsEmpty: true, Updates.IsEmpty: true } ? NumericEffects.None : effects;
    }
}
