using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>Finds the operators that rule each other out. Wherever one destroys what another needs, the other must do the same to it, or their order would matter.</summary>
internal static class ExclusiveChoices
{
    /// <summary>The pairs grow with the square of the task, and are looked at in one step.</summary>
    private const int MostPairs = 200_000;

    /// <summary>Sets of operators of which a plan takes at most one, apart from those that use up the same fact. Null if some operator hinders another one-sidedly.</summary>
    public static List<List<int>>? Find(TaskView view, OneWayChanges changes)
    {
        HashSet<(int Destroyer, int Needer)> hinders = [];
        ILookup<Fact, int> needers = view.AllowedOperators().SelectMany(action => view.Operators[action].Preconditions.Select(fact => (fact, action))).ToLookup(need => need.fact, need => need.action);
        foreach (IGrouping<Fact, int> group in needers)
        {
            List<FactSetter> destroyers = changes.DestroyersOf(group.Key);
            if (destroyers.Exists(destroyer => !destroyer.Conditions.IsEmpty))
                return null;
            HashSet<int> all = [.. destroyers.Select(destroyer => destroyer.Action)], consumers = [.. group.Where(all.Contains)];
            int[] blind = [.. all.Where(action => !consumers.Contains(action))];
            foreach (int needer in group)
            {
                foreach (int destroyer in consumers.Contains(needer) ? blind : (IEnumerable<int>)all)
                    hinders.Add((destroyer, needer));
                if (hinders.Count > MostPairs)
                    return null;
            }
        }

        hinders.RemoveWhere(pair => view.Operators[pair.Needer].Preconditions.Any(fact => Consumes(view, changes, pair.Needer, fact) && Consumes(view, changes, pair.Destroyer, fact)));
        return hinders.All(pair => hinders.Contains((pair.Needer, pair.Destroyer))) ? Cliques(hinders) : null;
    }

    /// <summary>Whether an operator needs a fact and destroys it, so that it applies once at most.</summary>
    public static bool Consumes(TaskView view, OneWayChanges changes, int action, Fact fact) =>
        view.Operators[action].PreconditionOn(fact.Variable) == fact.Value
        && (changes.IsStaged(fact.Variable) || fact.Value == view.StartValue(fact.Variable))
        && changes.DestroyersOf(fact).Count > 0
        && view.Operators[action].Effects.Any(effect => effect.Fact.Variable == fact.Variable && effect.Fact.Value != fact.Value);

    /// <summary>Covers the pairs greedily by cliques, since one row for a clique bounds far better than one for each of its pairs.</summary>
    private static List<List<int>> Cliques(HashSet<(int, int)> pairs)
    {
        (int First, int Second)[] sorted = [.. pairs.OrderBy(pair => pair)];
        ILookup<int, int> rivals = sorted.ToLookup(pair => pair.First, pair => pair.Second);
        (HashSet<(int, int)> covered, List<List<int>> cliques) = ([], []);
        foreach ((int first, int second) in sorted.Where(pair => !covered.Contains(pair)))
        {
            List<int> clique = [first, second];
            foreach (int rival in rivals[first].Where(rival => clique.TrueForAll(member => pairs.Contains((member, rival)))))
                clique.Add(rival);
            covered.UnionWith(clique.SelectMany(member => clique.Select(other => (member, other))));
            cliques.Add(clique);
        }

        return cliques;
    }
}
