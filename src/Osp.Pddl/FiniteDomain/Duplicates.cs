using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.FiniteDomain;

/// <summary>Drops the operators that change nothing, and all but the cheapest of those that do the same.</summary>
internal static class Duplicates
{
    public static List<Draft> Remove(List<Draft> drafts, AtomTask task, TranslateOptions options)
    {
        bool keepNames = options.KeepIrrelevant || options.MayForbidActions;
        List<Draft> kept = new(drafts.Count);
        TupleSet seen = new();
        IntList key = new();
        foreach (Draft draft in drafts)
        {
            task.Meter.Poll();
            if (draft.Effects.Length == 0 && !options.KeepIrrelevant)
                continue;
            key.Clear();
            if (keepNames)
                key.Add(draft.Source.Action, draft.Source.Binding);
            Append(key, draft.Preconditions);
            foreach (Effect effect in draft.Effects)
            {
                key.Add(effect.Fact.Variable, effect.Fact.Value);
                Append(key, effect.Conditions.AsSpan());
            }

            int id = seen.Intern(key.AsSpan());
            if (id == kept.Count)
                kept.Add(draft);
            else if (task.Costs[draft.Source.Cost] < task.Costs[kept[id].Source.Cost])
                kept[id] = draft;
        }

        return kept;
    }

    private static void Append(IntList key, ReadOnlySpan<Fact> facts)
    {
        // Negative, so that an empty list needs no mark.
        foreach (Fact fact in facts)
            key.Add(~fact.Variable, fact.Value);
    }
}
