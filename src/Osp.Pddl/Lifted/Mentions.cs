namespace Osp.Pddl.Lifted;

/// <summary>Which functions the parts of a lifted task read and change.</summary>
internal static class Mentions
{
    /// <summary>Whether a condition compares numbers. Every task asks this, so it allocates next to nothing.</summary>
    public static bool Compares(Formula formula)
    {
        foreach (Formula part in formula.Children)
        {
            if (Compares(part))
                return true;
        }

        return formula is Formula.Compare;
    }

    public static IEnumerable<int> Functions(Quantity quantity) => quantity.Descendants().OfType<Quantity.Call>().Select(call => call.Function);

    /// <summary>The functions that some action changes, <c>total-cost</c> aside.</summary>
    public static HashSet<int> Changed(LiftedDomain domain) =>
        [.. domain.Actions.SelectMany(action => action.Updates).Select(update => update.Target.Function).Where(function => function != LiftedFunction.TotalCost)];

    /// <summary>The functions that any condition reads.</summary>
    public static HashSet<int> Compared(LiftedProblem problem) =>
        [.. Conditions(problem).SelectMany(Comparisons).SelectMany(compare => Functions(compare.Left).Concat(Functions(compare.Right)))];

    /// <summary>Whether a condition or an effect reads <c>total-cost</c>, which makes it part of the state.</summary>
    public static bool StateReadsCost(LiftedProblem problem) =>
        IsNumeric(problem) && Compared(problem).Concat(problem.Domain.Actions.SelectMany(action => action.Updates).SelectMany(update => Functions(update.Amount))).Contains(LiftedFunction.TotalCost);

    /// <summary>Whether the task needs more than facts, constant costs and utilities of atoms.</summary>
    public static bool IsNumeric(LiftedProblem problem) =>
        problem.Metric is { IsPlainCost: false } || !problem.FormulaUtilities.IsEmpty
        || problem.Domain.Actions.Any(action => !action.Updates.IsEmpty) || Conditions(problem).Any(Compares);

    /// <summary>Whether a domain changes or compares numbers, beside adding constant costs.</summary>
    public static bool IsNumeric(LiftedDomain domain) => domain.Actions.Any(action => !action.Updates.IsEmpty) || Conditions(domain).Any(Compares);

    private static IEnumerable<Formula.Compare> Comparisons(Formula formula) => formula is Formula.Compare compare ? [compare] : formula.Children.SelectMany(Comparisons);

    private static IEnumerable<Formula> Conditions(LiftedDomain domain)
    {
        foreach (LiftedAction action in domain.Actions)
        {
            yield return action.Precondition;
            foreach (LiftedEffect effect in action.Effects)
                yield return effect.Condition;
            foreach (LiftedCost cost in action.Costs)
                yield return cost.Condition;
            foreach (LiftedUpdate update in action.Updates)
                yield return update.Condition;
            foreach (LiftedPreference preference in action.Preferences)
                yield return preference.Condition;
        }

        foreach (LiftedRule rule in domain.Rules)
            yield return rule.Body;
    }

    private static IEnumerable<Formula> Conditions(LiftedProblem problem)
    {
        foreach (Formula condition in Conditions(problem.Domain))
            yield return condition;
        foreach (FormulaUtility utility in problem.FormulaUtilities)
            yield return utility.Condition;
        foreach (LiftedPreference preference in problem.Goal?.Preferences ?? [])
            yield return preference.Condition;
        yield return problem.Goal?.Condition ?? Formula.True;
    }
}
