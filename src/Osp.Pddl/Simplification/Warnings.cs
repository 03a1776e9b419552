using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;

namespace Osp.Pddl.Simplification;

/// <summary>Reports what reachability has shown to be useless. It must run before anything is dropped as merely irrelevant.</summary>
internal static class Warnings
{
    private const int MaxOfAKind = 5;

    public static void Report(AtomTask task, DiagnosticBag diagnostics)
    {
        LiftedProblem problem = task.Table.Problem;
        List<(SourceSpan, string)> utilities = [];
        foreach (AtomValue utility in problem.Utilities)
        {
            if (task.RoleOf(utility.Atom) == AtomRole.NeverTrue)
                utilities.Add((utility.Span, $"{task.Table.NameOf(utility.Atom)} can never be true, so its utility adds nothing."));
        }

        ReportSome(diagnostics, Catalogue.UnreachableUtility, utilities, "utilities");
        bool[] applies = new bool[problem.Domain.Actions.Length];
        foreach (AtomOperator action in task.Operators)
            applies[action.Action] = true;
        List<(SourceSpan, string)> actions = [];
        for (int index = 0; index < applies.Length; index++)
        {
            if (!applies[index])
                actions.Add((problem.Domain.Actions[index].Span, $"Action '{problem.Domain.Actions[index].Name}' can never apply in problem '{problem.Name}'."));
        }

        ReportSome(diagnostics, Catalogue.InapplicableAction, actions, "actions");
        if (task.Goal is null)
            diagnostics.Report(Catalogue.UnreachableGoal, problem.Goal?.Span ?? problem.Span, "The goal can never hold, so the task has no plan.");
        foreach (Subject action in (task.Numbers?.Conflicts ?? []).Where(conflict => task.Settle(conflict.Literal) != Circuit.False).Select(conflict => conflict.Action).Distinct())
            diagnostics.Report(Catalogue.UpdatesMayConflict, action.Span, $"A step of {action} may change one fluent twice, and only increases and decreases add up. No plan takes such a step.");
    }

    private static void ReportSome(DiagnosticBag diagnostics, DiagnosticKind kind, List<(SourceSpan Span, string Message)> findings, string plural)
    {
        int shown = findings.Count <= MaxOfAKind + 1 ? findings.Count : MaxOfAKind;
        for (int index = 0; index < shown; index++)
        {
            string rest = index == shown - 1 && shown < findings.Count ? $" The same goes for {findings.Count - shown} more {plural}." : "";
            diagnostics.Report(kind, findings[index].Span, findings[index].Message + rest);
        }
    }
}
