using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Validation;

/// <summary>Carries out one step's costs and numeric effects. Every amount is read in the state before the step.</summary>
internal sealed class StepNumbers(LiftedProblem problem, ConditionEvaluator conditions, LiftedState before, bool keepsCost)
{
    private readonly FluentReader _reader = conditions.Fluents;
    private Dictionary<GroundAtom, bool>? _onlyAdded;
    private Dictionary<GroundAtom, Rational>? _after;

    public IReadOnlyDictionary<GroundAtom, Rational> After => _after ?? before.Fluents;

    /// <summary>The costs that are written as decimals. They may have more digits than a fraction holds.</summary>
    public decimal PlainCost { get; private set; } = problem.UsesCosts ? 0 : 1;

    public Rational ComputedCost { get; private set; }

    /// <summary>Why the step cannot be taken, or null.</summary>
    public string? Run(LiftedAction action, int[] binding)
    {
        foreach (LiftedUpdate update in action.AllUpdates)
        {
            if (update.Target.Function == LiftedFunction.TotalCost && !problem.UsesCosts)
                continue;
            foreach (bool? holds in conditions.Scan(update.Variables, update.Condition, excluded: false, before, binding))
            {
                if ((holds is null ? LiftedInterpreter.UndefinedCondition : Apply(update, binding)) is { } failure)
                    return failure;
            }
        }

        if (keepsCost)
            Set(LiftedFunction.TotalCostTerm, _reader.ValueOf(LiftedFunction.TotalCostTerm, before)!.Value + Fractions.Of(PlainCost) + ComputedCost);
        return null;
    }

    private string? Apply(LiftedUpdate update, int[] binding)
    {
        if (update.Target.Function == LiftedFunction.TotalCost)
            return Charge(update.Amount, binding);

        GroundAtom target = ConditionEvaluator.Ground(update.Target.Function, update.Target.Arguments, binding);
        bool isRepeat = (_onlyAdded ??= []).TryGetValue(target, out bool onlyAdded);
        if (isRepeat && !(onlyAdded && update.IsAdditive))
            return $"it changes {new PddlPrinter(problem).FunctionTerm(target)} twice, and only increases and decreases add up";
        _onlyAdded[target] = update.IsAdditive;

        Rational? old = isRepeat ? After[target] : _reader.ValueOf(target, before), amount = _reader.Evaluate(update.Amount, before, binding);
        Rational? result = update.Kind switch
        {
            UpdateKind.Increase => old + amount,
            UpdateKind.Decrease => old - amount,
            UpdateKind.ScaleUp => old * amount,
            UpdateKind.ScaleDown => FluentReader.Combine(Arithmetic.Divide, old, amount),
            _ => amount,
        };
        if (result is null)
            return update.Kind == UpdateKind.Assign ? _reader.WhyUndefined(before, binding, update.Amount) : _reader.WhyUndefined(before, binding, update.Target, update.Amount);
        Set(target, result.Value);
        return null;
    }

    private string? Charge(Quantity amount, int[] binding)
    {
        if (amount is Quantity.Number number)
        {
            PlainCost += number.Value;
        }
        else if (amount is Quantity.Call call && ConditionEvaluator.Ground(call.Function, call.Arguments, binding) is var term && !before.Fluents.ContainsKey(term))
        {
            if (_reader.StartOf(term) is not { } value)
                return $"its cost {new PddlPrinter(problem).FunctionTerm(term)} has no value";
            PlainCost += value;
        }
        else if (_reader.Evaluate(amount, before, binding) is { } computed)
        {
            ComputedCost += computed;
        }
        else
        {
            return _reader.WhyUndefined(before, binding, amount);
        }

        return null;
    }

    private void Set(GroundAtom term, Rational value) => (_after ??= before.Fluents.ToDictionary(pair => pair.Key, pair => pair.Value))[term] = value;
}
