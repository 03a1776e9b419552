namespace Osp.Pddl.Lifted;

/// <summary>Which functions the parts of a lifted task read and change.</summary>
internal static class Mentions
{
    public static IEnumerable<Formula.Compare> Comparisons(Formula formula)
    {
        for (Stack<Formula> open = new([formula]); open.Count > 0;)
        {
            Formula next = open.Pop();
            if (next is Formula.Compare compare)
                yield return compare;
            foreach (Formula part in next.Children)
                open.Push(part);
        }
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
        Compared(problem).Concat(problem.Domain.Actions.SelectMany(action => action.Updates).SelectMany(update => Functions(update.Amount))).Contains(LiftedFunction.TotalCost);

    /// <summary>Whether the task needs more than facts, constant costs and utilities of atoms.</summary>
    public static bool IsNumeric(LiftedProblem problem) =>
        problem.Metric is { IsPlainCost: false } || !problem.FormulaUtilities.IsEmpty
        || problem.Domain.Actions.Any(action => !action.Updates.IsEmpty) || Conditions(problem).SelectMany(Comparisons).Any();

    private static IEnumerable<Formula> Conditions(LiftedProblem problem)
    {
        IEnumerable<Formula> ofActions = problem.Domain.Actions.SelectMany(action => action.Effects.Select(effect => effect.Condition)
            .Concat(action.AllUpdates.Select(update => update.Condition))
            .Concat(action.Preferences.Select(preference => preference.Condition))
            .Append(action.Precondition));
        IEnumerable<Formula> ofGoal = problem.Goal is { } goal ? goal.Preferences.Select(preference => preference.Condition).Append(goal.Condition) : [];
        return ofActions.Concat(ofGoal).Concat(problem.Domain.Rules.Select(rule => rule.Body)).Concat(problem.FormulaUtilities.Select(utility => utility.Condition))
            .Where(formula => !ReferenceEquals(formula, Formula.True));
    }
}
