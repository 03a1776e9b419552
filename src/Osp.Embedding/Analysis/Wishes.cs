using Osp.Model;
using Osp.Pddl;
using Osp.Search;

namespace OspCompiled;

/// <summary>Something that a plan would be better for, and ends without.</summary>
/// <param name="Name">As the user knows it.</param>
/// <param name="Worth">In utility or in the metric.</param>
/// <param name="Fact">Null if no plan can have it.</param>
internal sealed record Wish(Atom Name, decimal Worth, Fact? Fact);

/// <summary>Lists the wishes that an engine's plan leaves out.</summary>
internal static class Wishes
{
    /// <summary>The most valuable first.</summary>
    public static Wish[] Unmet(Circumstances circumstances, ResultReader reader)
    {
        Planner engine = reader.Engine;
        WorldState end = circumstances.Scratch();
        foreach (int action in engine.Plan)
            end.Apply(circumstances.Steps.StepOf(action));
        List<Wish> unmet = [];
        foreach (var (atom, utility) in circumstances.Utilities)
        {
            ReadOnlySpan<int> key = circumstances.Start.Atoms.KeyOf(atom);
            if (utility > 0 && !end.Holds(key))
                unmet.Add(new Wish(circumstances.Problem.Scope.AtomOf(key), utility, circumstances.Problem.Facts.Describe(atom) is { Role: AtomRole.Fact } mapped ? mapped.Fact : null));
        }

        if (circumstances.Problem.Facts.IsNumeric)
            unmet.AddRange(AmongRewards(circumstances, engine));
        return [.. unmet.OrderByDescending(wish => wish.Worth)];
    }

    /// <summary>Preferences and utilities of formulas exist only as rewards of the ground task. A wish against one of many values is no single fact, and is passed over.</summary>
    private static IEnumerable<Wish> AmongRewards(Circumstances circumstances, Planner engine)
    {
        (OspTask task, int[] end) = (engine.Task, engine.EndValues());
        foreach ((Reward reward, decimal worth, bool wantsFalse) in Weighted(circumstances, task))
        {
            Fact? fact = reward.Fact is { } own && wantsFalse ? own with { Value = 1 - own.Value } : reward.Fact;
            bool isMet = fact is { } wanted ? end[wanted.Variable] == wanted.Value : reward.IsAlwaysTrue != wantsFalse;
            if (worth <= 0 || isMet || (wantsFalse && fact is { } other && task.Variables[other.Variable].Size > 2))
                continue;
            var name = new Atom(reward.Name.Symbol, [.. reward.Name.Arguments.Select(argument => new PddlObject(argument))]);
            bool isAtom = reward.Name.Symbol != "preference";
            yield return new Wish(wantsFalse && isAtom ? new Atom("not", [new PddlObject(name.ToString())]) : name, worth, fact);
        }
    }

    private static IEnumerable<(Reward Reward, decimal Worth, bool WantsFalse)> Weighted(Circumstances circumstances, OspTask task) => circumstances.Metric is { } metric
        ? circumstances.Problem.Numbers.Preferences.SelectMany(use => use.Rewards, (use, part) => (task.Rewards[part.Reward], metric.WeightOf(use.Name), part.Violations > 0))
        : task.Rewards.Skip(circumstances.Problem.Scope.Lifted.Utilities.Length).GroupBy(reward => reward.Name)
            .Where(formula => circumstances.Utilities.HasFormulas && formula.DistinctBy(reward => reward.Fact).Count() == 1)
            .SelectMany(formula => formula, (_, reward) => (reward, task.UtilityScale.ToDecimal(reward.Value), false));
}
