using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.MultiCost;

namespace Osp.Search.Tests.Paper;

/// <summary>The perfect heuristic of a multiple-cost-function task: textbook Bellman-Ford over every pair of a state and its budgets.</summary>
internal sealed class McfOracle : IMcfHeuristic
{
    private readonly Dictionary<string, int> _ids = [];
    private readonly List<(int[] State, long[] Budgets)> _nodes = [];
    private readonly long[] _costs;

    public McfOracle(McfTask task)
    {
        List<(int From, int To, long Cost)> arcs = [];
        IdOf([.. task.InitialState], [.. task.SecondaryCosts.Select(secondary => secondary.Bound)]);
        for (int id = 0; id < _nodes.Count; id++)
        {
            (int[] state, long[] budgets) = _nodes[id];
            foreach ((int index, GroundOperator action) in task.Structure.Operators.Index().Where(entry => TaskStructure.Holds(entry.Item.Preconditions, state)))
            {
                long[] left = [.. budgets.Zip(task.SecondaryCosts, (budget, secondary) => budget == OspTask.NoBound ? budget : budget - secondary.Costs[index])];
                int[] successor = new int[state.Length];
                task.Structure.Apply(action, state, successor);
                if (left.All(budget => budget >= 0))
                    arcs.Add((id, IdOf(successor, left), task.PrimaryCosts[index]));
            }

            // A heuristic may be asked with less than what is left.
            if (budgets is [> 0 and not OspTask.NoBound and var first, .. var rest])
                IdOf(state, [first - 1, .. rest]);
        }

        _costs = [.. _nodes.Select(node => TaskStructure.Holds(task.Goal, node.State) ? 0 : IMcfHeuristic.Infinity)];
        arcs.Reverse();
        bool changed = true;
        for (int round = 0; changed; round++)
        {
            changed = false;
            foreach ((int from, int to, long cost) in arcs)
            {
                long through = _costs[to] is IMcfHeuristic.Infinity or IMcfHeuristic.MinusInfinity ? _costs[to] : _costs[to] + cost;
                if (through >= _costs[from])
                    continue;
                _costs[from] = round > _nodes.Count ? IMcfHeuristic.MinusInfinity : through;
                changed = true;
            }
        }
    }

    public long Optimum => _costs[0];

    public IEnumerable<(int[] State, long[] Budgets, long Cost)> Situations => _nodes.Select((node, id) => (node.State, node.Budgets, _costs[id]));

    /// <summary>The primary cost of a plan; null when it is none.</summary>
    public static long? Replay(McfTask task, IReadOnlyList<int> plan)
    {
        int[] state = [.. task.InitialState];
        foreach (GroundOperator action in plan.Select(index => task.Structure.Operators[index]))
        {
            if (!TaskStructure.Holds(action.Preconditions, state))
                return null;
            task.Structure.Apply(action, [.. state], state);
        }

        bool fits = task.SecondaryCosts.All(secondary => plan.Sum(index => secondary.Costs[index]) <= secondary.Bound);
        return fits && TaskStructure.Holds(task.Goal, state) ? plan.Sum(index => task.PrimaryCosts[index]) : null;
    }

    public long Estimate(ReadOnlySpan<int> state, ReadOnlySpan<long> budgets) => _costs[_ids[Key([.. state], [.. budgets])]];

    private static string Key(int[] state, long[] budgets) => string.Concat(state.Select(value => (char)value).Concat(budgets.Select(budget => (char)budget)));

    private int IdOf(int[] state, long[] budgets)
    {
        string key = Key(state, budgets);
        if (_ids.TryAdd(key, _nodes.Count))
            _nodes.Add((state, budgets));
        return _ids[key];
    }
}
