using Osp.Model.Packing;

namespace Osp.Pddl.Lifted;

/// <summary>Writes a lifted task as static data, so that an application needs no PDDL text. <see cref="LiftedReader"/> is its inverse; spans are dropped.</summary>
internal sealed partial class LiftedWriter(DataWriter data)
{
    public void Write(LiftedDomain domain)
    {
        data.Write(domain.Name);
        data.Write(domain.Types, type => Write(type.Name, type.Ancestors));
        data.Write(domain.Constants, constant => Write(constant.Name, constant.Types));
        data.Write(domain.Predicates, predicate =>
        {
            Write(predicate.Name, predicate.Parameters);
            data.Write(predicate.Stratum);
        });
        data.Write(domain.Functions, function => Write(function.Name, function.Parameters));
        data.Write(domain.Actions, Write);
        data.Write(domain.Rules, rule =>
        {
            data.Write(rule.Predicate);
            Write(rule.Parameters);
            data.Write(rule.SlotCount);
            Write(rule.Body);
        });
    }

    /// <summary>Writes all of a problem but its domain.</summary>
    public void Write(LiftedProblem problem)
    {
        data.Write(problem.Name);
        data.Write(problem.Objects, item => Write(item.Name, item.Types));
        data.Write(problem.Init, Write);
        data.Write(problem.FunctionValues, Write);
        data.Write(problem.Utilities, Write);
        data.Write(problem.Goal is not null);
        if (problem.Goal is { } goal)
        {
            Write(goal.Condition);
            data.Write(goal.SlotCount);
        }

        data.Write(problem.Bound.HasValue);
        if (problem.Bound is { } bound)
            Write(bound);
        data.Write(problem.UsesCosts);
        bool hasNumbers = problem.Metric is not null || problem.InitialCost != 0 || !problem.FormulaUtilities.IsEmpty || problem.Goal is { Preferences.IsEmpty: false };
        data.Write((problem.IsClassical ? LiftedReader.ClassicalFlag : 0) | (hasNumbers ? LiftedReader.NumbersFlag : 0));
        if (hasNumbers)
            WriteNumbers(problem);
    }

    public void Write(GroundAtom atom)
    {
        data.Write(atom.Symbol);
        Write(atom.Arguments);
    }

    public void Write(ImmutableArray<int> numbers) => data.Write(numbers, number => data.Write(number));

    private void Write(LiftedAction action)
    {
        Write(action.Name, action.Parameters);

        // The complement says that updates and preferences follow, so data without them reads as it always has.
        bool hasNumbers = !action.Updates.IsEmpty || !action.Preferences.IsEmpty;
        data.Write(hasNumbers ? ~action.SlotCount : action.SlotCount);
        Write(action.Precondition);
        data.Write(action.Effects, effect =>
        {
            Write(effect.Variables, effect.Condition);
            Write(effect.Atom);
            data.Write(effect.IsDelete);
        });
        data.Write(action.Costs, cost =>
        {
            Write(cost.Variables, cost.Condition);
            Write(cost.Amount);
            data.Write(cost.Function);
            data.Write(cost.Arguments, Write);
        });
        if (hasNumbers)
        {
            data.Write(action.Updates, Write);
            data.Write(action.Preferences, Write);
        }
    }

    private void Write(Formula formula)
    {
        switch (formula)
        {
            case Formula.Atom atom:
                Tag(FormulaTag.Atom).Write(atom.Predicate);
                data.Write(atom.Arguments, Write);
                break;
            case Formula.Equal equal:
                Tag(FormulaTag.Equal);
                Write(equal.Left);
                Write(equal.Right);
                break;
            case Formula.Compare compare:
                Tag(FormulaTag.Compare).Write((int)compare.Signs);
                Write(compare.Left);
                Write(compare.Right);
                break;
            case Formula.Not not:
                Tag(FormulaTag.Not);
                Write(not.Body);
                break;
            case Formula.And and:
                Tag(FormulaTag.And).Write(and.Parts, Write);
                break;
            case Formula.Or or:
                Tag(FormulaTag.Or).Write(or.Parts, Write);
                break;
            case Formula.ForAll all:
                Tag(FormulaTag.ForAll);
                Write(all.Variables, all.Body);
                break;
            case Formula.Exists exists:
                Tag(FormulaTag.Exists);
                Write(exists.Variables, exists.Body);
                break;
        }
    }

    private DataWriter Tag(FormulaTag tag)
    {
        data.Write((int)tag);
        return data;
    }

    private void Write(Term term) => data.Write(term.IsVariable ? ~term.Index : term.Index);

    private void Write(AtomValue value)
    {
        Write(value.Atom);
        Write(value.Value);
    }

    private void Write(decimal number)
    {
        foreach (int part in decimal.GetBits(number))
            data.Write(part);
    }

    private void Write(ImmutableArray<Parameter> parameters) => data.Write(parameters, parameter =>
    {
        data.Write(parameter.Name);
        data.Write(parameter.Slot);
        Write(parameter.Types);
    });

    private void Write(ImmutableArray<Parameter> variables, Formula body)
    {
        Write(variables);
        Write(body);
    }

    private void Write(string name, ImmutableArray<Parameter> parameters)
    {
        data.Write(name);
        Write(parameters);
    }

    private void Write(string name, ImmutableArray<int> types)
    {
        data.Write(name);
        Write(types);
    }
}
