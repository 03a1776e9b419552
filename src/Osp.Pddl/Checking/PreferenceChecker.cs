using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks a goal or a precondition, and takes its preferences out of it. They may stand under <c>and</c> and <c>forall</c>.</summary>
internal sealed class PreferenceChecker(FormulaChecker formulas, Reporter reporter)
{
    private readonly List<LiftedPreference> _found = [];

    public ImmutableArray<LiftedPreference> Found => [.. _found];

    /// <summary>The part of the condition that must hold.</summary>
    public Formula HardPart(Node node) => Split(node, []) ?? Formula.True;

    private static bool HasPreference(Node node)
    {
        if (node.Head is not ("and" or "forall"))
            return node.Head == "preference" && FormulaChecker.HasListArgument(node);
        foreach (Node part in node.Arguments)
        {
            if (HasPreference(part))
                return true;
        }

        return false;
    }

    private Formula? Split(Node node, ImmutableArray<Parameter> variables)
    {
        if (!HasPreference(node))
            return formulas.Condition(node);
        if (node.Head == "and")
        {
            List<Formula?> parts = [];
            foreach (Node part in node.Arguments)
                parts.Add(Split(part, variables));
            return parts.Exists(part => part is not null) ? new Formula.And([.. parts.OfType<Formula>()]) : null;
        }

        if (node.Head == "preference")
        {
            Add(node, variables);
        }
        else if (formulas.Enter(node) is { } more)
        {
            Formula? body = Split(node.Arguments.Second, variables.AddRange(more));
            formulas.Leave(more);
            return body is null ? null : new Formula.ForAll(more, body);
        }

        return null;
    }

    private void Add(Node node, ImmutableArray<Parameter> variables)
    {
        if (node.Arguments.Count() == 1)
            _found.Add(new LiftedPreference("", variables, formulas.Condition(node.Arguments.First)));
        else if (reporter.HasArguments(node, 2, "(preference NAME CONDITION)") && TypedList.Name(node.Arguments.First, "a preference", reporter) is { } name)
            _found.Add(new LiftedPreference(name, variables, formulas.Condition(node.Arguments.Second)));
    }
}
