using Osp.Pddl.Grounding;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Simplification;

/// <summary>
/// Keeps only the operators that make a wanted literal true. Utilities, penalties and the goal want literals, and so does
/// whatever leads to one. Leaving the other operators out of a plan keeps every wanted literal that held, at no more cost.
/// </summary>
internal static class Relevance
{
    /// <summary>Whether any operator was dropped.</summary>
    /// <param name="task">The task.</param>
    /// <param name="mayGetUtility">For each predicate, whether its atoms may be given any utility later.</param>
    public static bool Run(AtomTask task, bool[] mayGetUtility)
    {
        int firstOperator = (task.Atoms.Length + (task.Numbers?.Terms.Count ?? 0)) * 2;
        HornClauses wanted = new(firstOperator + task.Operators.Count, task.BorrowPairs());
        for (int index = 0; index < task.Operators.Count; index++)
        {
            task.Meter.Poll();
            foreach (AtomEffect effect in task.Operators[index].Effects)
            {
                wanted.Add(firstOperator + index, [], effect.Literal);
                AddCauses(wanted, effect.Literal, effect.Conditions, firstOperator + index);
            }
        }

        foreach (AtomAxiom axiom in task.Axioms)
        {
            task.Meter.Poll();
            AddCauses(wanted, Literals.Positive(axiom.Head), axiom.Conditions, guard: -1);
        }

        if (task.Numbers is { } numbers)
            new NumericRelevance(task, numbers, wanted).AddClauses(firstOperator);
        AddAims(task, mayGetUtility, wanted);
        while (wanted.TryDraw(out int node))
        {
            task.Meter.Poll();
            foreach (int literal in node >= firstOperator ? task.Operators[node - firstOperator].Preconditions : [])
                wanted.Reach(literal);
        }

        for (int atom = 0; atom < task.Atoms.Length; atom++)
        {
            ref AtomInfo info = ref task.Atoms[atom];
            if (info.Role != AtomRole.Fact)
                continue;
            info.IsNeverWantedTrue = !wanted[Literals.Positive(atom)];
            info.IsNeverWantedFalse = !wanted[Literals.Negative(atom)];
            if (info.IsNeverWantedTrue && info.IsNeverWantedFalse)
                info.Role = AtomRole.Irrelevant;
        }

        int next = firstOperator;
        bool dropped = task.Operators.RemoveAll(_ => !wanted[next++]) > 0;
        task.Axioms.RemoveAll(axiom => task.Atoms[axiom.Head].Role == AtomRole.Irrelevant);

        // Plain effects on irrelevant atoms stay: one that adds a member of a mutex group shows that the others end false.
        foreach (AtomOperator action in task.Operators)
        {
            int kept = 0;
            foreach (AtomEffect effect in action.Effects)
            {
                if (!effect.IsConditional || task.Atoms[effect.Atom].Role != AtomRole.Irrelevant)
                    action.Effects[kept++] = effect;
            }

            if (kept < action.Effects.Length)
                action.Effects = action.Effects.AsSpan(0, kept).ToArray();
        }

        return dropped;
    }

    /// <summary>Where the result is wanted so are its conditions, and where its opposite is wanted, so are theirs.</summary>
    public static void AddCauses(HornClauses wanted, int result, int[] conditions, int guard)
    {
        foreach (int condition in conditions)
        {
            wanted.Add(condition, [result], guard);
            wanted.Add(Literals.Negate(condition), [Literals.Negate(result)], guard);
        }
    }

    private static void AddAims(AtomTask task, bool[] mayGetUtility, HornClauses wanted)
    {
        foreach (int literal in task.Goal ?? [])
            wanted.Reach(literal);
        foreach (AtomValue utility in task.Table.Problem.Utilities)
        {
            if (task.Table.Find(utility.Atom) is var atom and >= 0)
                wanted.Reach(utility.Value < 0 ? Literals.Negative(atom) : Literals.Positive(atom));
        }

        for (int atom = 0; atom < task.Table.Count; atom++)
        {
            if (mayGetUtility[task.Table.PredicateOf(atom)])
            {
                wanted.Reach(Literals.Positive(atom));
                wanted.Reach(Literals.Negative(atom));
            }
        }
    }
}
