namespace Osp.Pddl.Lifted;

// Fluents, preferences and metrics.
internal sealed partial class LiftedWriter
{
    private void WriteNumbers(LiftedProblem problem)
    {
        data.Write(problem.Goal?.Preferences ?? [], Write);
        Write(problem.InitialCost);
        data.Write(problem.FormulaUtilities, utility =>
        {
            Write(utility.Condition);
            data.Write(utility.SlotCount);
            Write(utility.Value);
        });
        data.Write(problem.Metric is not null);
        if (problem.Metric is { } metric)
        {
            data.Write(metric.Maximizes);
            Write(metric.Value);
        }
    }

    private void Write(LiftedUpdate update)
    {
        Write(update.Variables, update.Condition);
        data.Write((int)update.Kind);
        Write(update.Target);
        Write(update.Amount);
    }

    private void Write(LiftedPreference preference)
    {
        data.Write(preference.Name);
        Write(preference.Variables, preference.Condition);
    }

    private void Write(Quantity quantity)
    {
        switch (quantity)
        {
            case Quantity.Number number:
                data.Write((int)QuantityTag.Number);
                Write(number.Value);
                break;
            case Quantity.Call call:
                data.Write((int)QuantityTag.Call);
                data.Write(call.Function);
                data.Write(call.Arguments, Write);
                break;
            case Quantity.Operation operation:
                data.Write((int)QuantityTag.Operation);
                data.Write((int)operation.Kind);
                data.Write(operation.Operands, Write);
                break;
            case Quantity.Violations violations:
                data.Write((int)QuantityTag.Violations);
                data.Write(violations.Name);
                break;
            default:
                data.Write((int)QuantityTag.StepCount);
                break;
        }
    }
}
