using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.FiniteDomain;

/// <summary>Drops the operators that change nothing, and all but the cheapest of those that do the same.</summary>
/// <param name="keepNames">Whether operators of different ground actions count as different.</param>
internal sealed class Duplicates(bool keepNames) : IEqualityComparer<Draft>
{
    public static List<Draft> Remove(List<Draft> drafts, AtomTask task, TranslateOptions options)
    {
        List<Draft> kept = new(drafts.Count);
        Dictionary<Draft, int> places = new(drafts.Count, new Duplicates(options.KeepIrrelevant || options.MayForbidActions));
        foreach (Draft draft in drafts)
        {
            task.Meter.Poll();
            if (draft.Effects.Length == 0 && !options.KeepIrrelevant && (draft.Source.Numbers is not { } numbers || NumericDuplicates.IsIdle(numbers)))
                continue;
            if (!places.TryGetValue(draft, out int place))
            {
                places.Add(draft, kept.Count);
                kept.Add(draft);
            }
            else if (!IsAsGood(kept[place].Source, draft.Source))
            {
                if (IsAsGood(draft.Source, kept[place].Source))
                    kept[place] = draft;
                else
                    kept.Add(draft);
            }
        }

        return kept;

        bool IsAsGood(AtomOperator first, AtomOperator second) =>
            task.Costs[first.Cost] <= task.Costs[second.Cost] && (first.Numbers is null || NumericDuplicates.IsAsGood(first.Numbers, second.Numbers!));
    }

    public bool Equals(Draft? x, Draft? y)
    {
        if (x!.Effects.Length != y!.Effects.Length || !x.Preconditions.AsSpan().SequenceEqual(y.Preconditions))
            return false;
        for (int index = 0; index < x.Effects.Length; index++)
        {
            if (x.Effects[index].Fact != y.Effects[index].Fact || !x.Effects[index].Conditions.AsSpan().SequenceEqual(y.Effects[index].Conditions.AsSpan()))
                return false;
        }

        if (x.Source.Numbers is { } numbers && !NumericDuplicates.AreAlike(numbers, y.Source.Numbers!))
            return false;
        return !keepNames || (x.Source.Action == y.Source.Action && x.Source.Binding == y.Source.Binding);
    }

    public int GetHashCode(Draft obj)
    {
        ulong hash = keepNames ? Mix(1, obj.Source.Action, obj.Source.Binding) : 1;
        foreach (Fact fact in obj.Preconditions)
            hash = Mix(hash, fact.Variable, fact.Value);
        foreach (Effect effect in obj.Effects)
        {
            hash = Mix(hash, effect.Fact.Variable, effect.Fact.Value);
            foreach (Fact fact in effect.Conditions)
                hash = Mix(hash, fact.Variable, fact.Value);
        }

        if (obj.Source.Numbers is { } numbers)
            hash = NumericDuplicates.Mix(hash, numbers);
        return unchecked((int)(hash >> 32));
    }

    private static ulong Mix(ulong hash, int first, int second) => TupleSet.Mix(TupleSet.Mix(hash, first), second);
}
