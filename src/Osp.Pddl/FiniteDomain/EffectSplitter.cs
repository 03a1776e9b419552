using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.FiniteDomain;

/// <summary>Removes conditional effects by splitting operators on the variables that they read, if a small growth frees the whole task of them.</summary>
internal static class EffectSplitter
{
    private const int MaxCases = 32;
    private const int MaxGrowth = 4;
    private const int FreeOperators = 1000;

    public static List<Draft> Split(List<Draft> drafts, ImmutableArray<Variable> variables, Meter meter)
    {
        if (!drafts.Exists(HasConditions))
            return drafts;
        long total = 0;
        long size = 0;
        foreach (Draft draft in drafts)
        {
            meter.Poll();
            long cases = 1;
            foreach (int variable in OpenVariables(draft))
            {
                if ((cases *= variables[variable].Size) > MaxCases)
                    return drafts;
            }

            total += cases;
            size += (cases - 1) * (draft.Effects.Length + draft.Preconditions.Length);
        }

        if (total > Math.Min(meter.MaxOperators, (MaxGrowth * (long)drafts.Count) + FreeOperators) || !meter.HasRoom(size))
            return drafts;
        List<Draft> split = [];
        foreach (Draft draft in drafts)
        {
            meter.Poll();
            if (HasConditions(draft))
                AddCases(draft, variables, split);
            else
                split.Add(draft);
        }

        return split;
    }

    private static bool HasConditions(Draft draft)
    {
        foreach (Effect effect in draft.Effects)
        {
            if (!effect.Conditions.IsEmpty)
                return true;
        }

        return false;
    }

    private static int[] OpenVariables(Draft draft) => HasConditions(draft)
        ? [.. draft.Effects.SelectMany(effect => effect.Conditions).Select(fact => fact.Variable).Except(draft.Preconditions.Select(fact => fact.Variable))]
        : [];

    private static void AddCases(Draft draft, ImmutableArray<Variable> variables, List<Draft> split)
    {
        int[] open = OpenVariables(draft);
        for (Odometer values = new(Array.ConvertAll(open, variable => variables[variable].Size)); values.MoveNext();)
        {
            Fact[] preconditions = [.. draft.Preconditions, .. open.Select((variable, place) => new Fact(variable, values[place]))];
            ConditionEncoder.SortByVariable(preconditions);
            HashSet<Fact> known = [.. preconditions];
            IEnumerable<Fact> results = draft.Effects
                .Where(effect => effect.Conditions.All(known.Contains))
                .GroupBy(effect => effect.Fact.Variable, (_, fired) => fired.Last().Fact);
            split.Add(new Draft(draft.Source, preconditions, [.. results.Where(fact => !known.Contains(fact)).Select(fact => new Effect(fact, []))]));
        }
    }
}
