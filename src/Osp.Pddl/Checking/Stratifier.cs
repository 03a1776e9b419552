using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Checking;

/// <summary>Gives each derived predicate the lowest stratum that is above all that it negates and below none that it uses.</summary>
internal static class Stratifier
{
    public static void Assign(ImmutableArray<LiftedRule> rules, SymbolTable<LiftedPredicate> predicates, Reporter reporter)
    {
        if (rules.IsEmpty)
            return;

        var uses = new List<Use>?[predicates.Count];
        foreach (LiftedRule rule in rules)
            uses[rule.Predicate] ??= [];
        foreach (LiftedRule rule in rules)
            Collect(rule.Body, isNegated: false, rule, uses);

        foreach (List<int> component in Components(uses))
        {
            // The components that this one uses have their strata, so a predicate without one is in this component.
            int stratum = 0;
            foreach (Use use in component.SelectMany(predicate => uses[predicate]!))
            {
                LiftedPredicate used = predicates[use.Predicate];
                if (used.Stratum >= 0)
                    stratum = Math.Max(stratum, used.Stratum + (use.IsNegated ? 1 : 0));
                else if (use.IsNegated)
                    reporter.Report(Catalogue.NotStratified, use.Rule.Span, $"The derived predicate '{predicates[use.Rule.Predicate].Name}' depends on its own negation, through '(not ({used.Name} ...))'. The rules must be stratified.");
            }

            foreach (int predicate in component)
                predicates[predicate] = predicates[predicate] with { Stratum = stratum };
        }
    }

    private static void Collect(Formula formula, bool isNegated, LiftedRule rule, List<Use>?[] uses)
    {
        if (formula is Formula.Atom atom && uses[atom.Predicate] is not null)
            uses[rule.Predicate]!.Add(new Use(atom.Predicate, isNegated, rule));

        foreach (Formula part in formula.Children)
            Collect(part, isNegated ^ (formula is Formula.Not), rule, uses);
    }

    /// <summary>Tarjan's strongly connected components, each after all that it uses. A chain of rules can be long, so it does not recurse.</summary>
    private static IEnumerable<List<int>> Components(List<Use>?[] uses)
    {
        int[] order = new int[uses.Length], low = new int[uses.Length], nextUse = new int[uses.Length];
        Stack<int> path = new(), pending = new();
        int visited = 0;
        for (int root = 0; root < uses.Length; root++)
        {
            if (uses[root] is not null && order[root] == 0)
                path.Push(root);
            while (path.Count > 0)
            {
                int predicate = path.Peek();
                if (order[predicate] == 0)
                {
                    order[predicate] = low[predicate] = ++visited;
                    pending.Push(predicate);
                }

                if (nextUse[predicate] < uses[predicate]!.Count)
                {
                    int used = uses[predicate]![nextUse[predicate]].Predicate;
                    if (order[used] == 0)
                        path.Push(used);
                    else
                        (low[predicate], nextUse[predicate]) = (Math.Min(low[predicate], low[used]), nextUse[predicate] + 1);
                }
                else if (low[path.Pop()] == order[predicate])
                {
                    var component = new List<int>();
                    while (low[predicate] != int.MaxValue)
                    {
                        component.Add(pending.Peek());
                        low[pending.Pop()] = int.MaxValue;
                    }

                    yield return component;
                }
            }
        }
    }

    private sealed record Use(int Predicate, bool IsNegated, LiftedRule Rule);
}
