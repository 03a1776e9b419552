using System.Globalization;
using Osp.Model;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;

namespace Osp.Pddl.FiniteDomain;

/// <summary>Turns the user's decimals into whole units, exactly or not at all.</summary>
internal static class Units
{
    /// <summary>The units of each cost that an operator has, at its index.</summary>
    public static long[] OfCosts(AtomTask task, List<Draft> drafts, out Scale scale)
    {
        var users = new LiftedAction?[task.Costs.Count];
        int digits = 0;
        foreach (Draft draft in drafts)
        {
            int cost = draft.Source.Cost;
            if (users[cost] is not null)
                continue;
            users[cost] = task.Table.Problem.Domain.Actions[draft.Source.Action];
            digits = Math.Max(digits, DigitsOf(task.Costs[cost]));
        }

        scale = new Scale(digits);
        long[] units = new long[users.Length];
        for (int cost = 0; cost < units.Length; cost++)
        {
            if (users[cost] is { } action && !scale.TryToUnits(task.Costs[cost], out units[cost]))
                throw OutOfRange(action.Span, $"The cost {Text(task.Costs[cost])} of action '{action.Name}'", scale);
        }

        return units;
    }

    public static long[] OfUtilities(ImmutableArray<AtomValue> utilities, out Scale scale)
    {
        int digits = 0;
        foreach (AtomValue utility in utilities)
            digits = Math.Max(digits, DigitsOf(utility.Value));
        scale = new Scale(digits);
        long[] units = new long[utilities.Length];
        long total = 0;
        for (int index = 0; index < units.Length; index++)
        {
            AtomValue utility = utilities[index];
            if (!scale.TryToUnits(utility.Value, out units[index]) || (total += Math.Abs(units[index])) > OspTask.MaxMagnitude)
                throw OutOfRange(utility.Span, $"The sum of the utilities up to this one, {Text(utility.Value)},", scale);
        }

        return units;
    }

    /// <summary>The bound, rounded down. One too large to hold is no bound if every plan that repeats no state keeps within it; pass no variables where numbers make more states.</summary>
    public static long OfBound(LiftedProblem problem, Scale scale, ImmutableArray<Variable>? variables, long[] costs)
    {
        if (problem.Bound is not { } bound)
            return OspTask.NoBound;
        if (scale.TryFloor(bound, out long units))
            return units;
        if (variables is null)
            throw TooLarge();
        decimal dearestPlan = scale.ToDecimal(costs.DefaultIfEmpty().Max());
        foreach (Variable variable in variables.Value.Where(variable => !variable.IsDerived))
        {
            if (dearestPlan >= bound / variable.Size)
                throw TooLarge();
            dearestPlan *= variable.Size;
        }

        return OspTask.NoBound;

        RefusalException TooLarge() => OutOfRange(problem.Span, $"The bound {Text(bound)}", scale, " Leave it out for no limit on cost.");
    }

    private static int DigitsOf(decimal value)
    {
        int digits = 0;
        while (digits < Scale.MaxDigits && decimal.Round(value, digits) != value)
            digits++;
        return digits;
    }

    private static string Text(decimal value) => value.ToString(CultureInfo.InvariantCulture);

    private static RefusalException OutOfRange(SourceSpan span, string what, Scale scale, string advice = "") => new(Catalogue.NumbersOutOfRange, span,
        $"{what} cannot be held exactly: the limit is {OspTask.MaxMagnitude} whole units, and the task's unit is {Text(scale.ToDecimal(1))}.{advice}");
}
