using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Validation;

namespace OspCompiled;

/// <summary>Works out the cost and the numeric effects of the step that a <see cref="Matcher"/> is bound to. Every amount is read in the state before it.</summary>
internal sealed class StepArithmetic(ProblemFacts facts, Matcher matcher, FluentValues fluents)
{
    private readonly List<(int Term, Rational Value, bool OnlyAdded)> _pending = [];
    private decimal _plainCost;
    private Rational _computedCost;

    public decimal Cost => _computedCost.Sign == 0 ? _plainCost : _plainCost + _computedCost.ToDecimal();

    public Rational ExactCost => Fractions.Of(_plainCost) + _computedCost;

    /// <summary>False if the step reads a number with no value, or changes a fluent in two ways.</summary>
    public bool TryRun(LiftedAction action)
    {
        bool usesCosts = facts.Scope.Lifted.UsesCosts;
        (_plainCost, _computedCost) = (usesCosts ? 0 : 1, default);
        _pending.Clear();
        foreach (LiftedCost cost in usesCosts ? action.Costs : [])
        {
            for (bool due = FirstNotFalse(cost.Variables, cost.Condition); due; due = NextNotFalse(cost.Variables, cost.Condition))
            {
                if (!IsDefined(cost.Condition) || !TryCharge(cost))
                    return false;
            }
        }

        foreach (LiftedUpdate update in action.Updates)
        {
            bool counts = usesCosts || update.Target.Function != LiftedFunction.TotalCost;
            for (bool due = counts && FirstNotFalse(update.Variables, update.Condition); due; due = NextNotFalse(update.Variables, update.Condition))
            {
                if (!IsDefined(update.Condition) || !TryUpdate(update))
                    return false;
            }
        }

        foreach (LiftedEffect effect in facts.IsNumeric ? action.Effects : [])
        {
            for (bool due = FirstNotFalse(effect.Variables, effect.Condition); due; due = NextNotFalse(effect.Variables, effect.Condition))
            {
                if (!IsDefined(effect.Condition))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Writes the values that the last successful <see cref="TryRun"/> found.</summary>
    public void Commit()
    {
        if (facts.KeepsCost)
            fluents[facts.CostTerm] += ExactCost;
        foreach (var (term, value, _) in _pending)
            fluents[term] = value;
    }

    private bool FirstNotFalse(ImmutableArray<Parameter> variables, Formula condition) => matcher.First(variables, condition, value: false, isMet: false);

    private bool NextNotFalse(ImmutableArray<Parameter> variables, Formula condition) => matcher.Next(variables, condition, value: false, isMet: false);

    private bool IsDefined(Formula notFalse) => !facts.IsNumeric || matcher.Holds(notFalse);

    private bool TryCharge(LiftedCost cost)
    {
        int term = cost.Function < 0 ? -1 : fluents.Find(matcher.Key(cost.Function, cost.Arguments));
        if ((cost.Function < 0 ? cost.Amount : fluents.AsWritten(term)) is { } amount)
            _plainCost += amount;
        else if (fluents[term] is { } computed)
            _computedCost += computed;
        else
            return false;
        return true;
    }

    private bool TryUpdate(LiftedUpdate update)
    {
        if (matcher.Evaluate(update.Amount) is not { } amount)
            return false;
        if (update.Target.Function == LiftedFunction.TotalCost)
        {
            _computedCost += amount;
            return true;
        }

        int term = fluents.Intern(matcher.Key(update.Target.Function, update.Target.Arguments)), place = _pending.Count - 1;
        while (place >= 0 && _pending[place].Term != term)
            place--;
        if (place >= 0 && !(_pending[place].OnlyAdded && update.IsAdditive))
            return false;
        Rational? old = place >= 0 ? _pending[place].Value : fluents[term];
        Rational? result = update.Kind switch
        {
            UpdateKind.Increase => old + amount,
            UpdateKind.Decrease => old - amount,
            UpdateKind.ScaleUp => old * amount,
            UpdateKind.ScaleDown => FluentReader.Combine(Arithmetic.Divide, old, amount),
            _ => amount,
        };
        if (result is { } value)
            _pending.Add((term, value, update.IsAdditive));
        return result is not null;
    }
}
