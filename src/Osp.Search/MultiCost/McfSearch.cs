using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Heuristics;

namespace Osp.Search.MultiCost;

/// <summary>One run of <see cref="McfSolver"/>. A node is a path; it is dropped when another to its state is as good in every cost that counts.</summary>
/// <remarks>
/// A path that returns to a state cheaper, with its budgets untouched, has gone round a cycle that can be repeated for ever.
/// Its cost becomes minus infinity, which ends the repetition. The cycle is reported only if such a path goes on to the goal.
/// </remarks>
internal sealed class McfSearch
{
    private readonly McfTask _task;
    private readonly IMcfHeuristic? _heuristic;
    private readonly bool _hasNegativeCosts;
    private readonly ILookup<Fact?, int> _byFirstPrecondition;
    private readonly Dictionary<int[], List<Node>> _fronts = new(new StateComparer());
    private readonly PriorityQueue<Node, (Int128 Key, long Tie)> _open = new();
    private Node? _best;
    private long _generated;

    public McfSearch(McfTask task, IMcfHeuristic? heuristic)
    {
        _task = task;
        _heuristic = heuristic;
        _hasNegativeCosts = task.PrimaryCosts.Any(cost => cost < 0);
        _byFirstPrecondition = Enumerable.Range(0, task.Structure.Operators.Length)
            .ToLookup(action => task.Structure.Operators[action].Preconditions is [var first, ..] ? first : (Fact?)null);
    }

    public McfResult Run(CancellationToken cancellation)
    {
        long expansions = 0;
        Offer(new Node([.. _task.InitialState], 0, [.. _task.SecondaryCosts.Select(secondary => secondary.Bound)], null, -1));
        while (_best?.Cost != Costs.MinusInfinity && _open.TryDequeue(out Node? node, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            if (node.IsDominated || (_best is not null && node.Least >= _best.Cost))
                continue;
            expansions++;
            Expand(node, null);
            for (int variable = 0; variable < node.State.Length; variable++)
                Expand(node, new Fact(variable, node.State[variable]));
        }

        return Result(expansions);
    }

    private static bool Dominates(Node one, Node other)
    {
        for (int index = 0; index < one.Budgets.Length; index++)
        {
            if (one.Budgets[index] < other.Budgets[index])
                return false;
        }

        return one.Cost <= other.Cost;
    }

    private static Node? StartOfFreeCycle(Node node)
    {
        for (Node? earlier = node.Parent; earlier is not null && earlier.Budgets.AsSpan().SequenceEqual(node.Budgets); earlier = earlier.Parent)
        {
            if (earlier.State.AsSpan().SequenceEqual(node.State))
                return earlier;
        }

        return null;
    }

    private void Expand(Node node, Fact? firstPrecondition)
    {
        foreach (int index in _byFirstPrecondition[firstPrecondition])
        {
            GroundOperator action = _task.Structure.Operators[index];
            if (!TaskStructure.Holds(action.Preconditions, node.State) || BudgetsAfter(node.Budgets, index) is not { } budgets)
                continue;
            int[] successor = new int[node.State.Length];
            _task.Structure.Apply(action, node.State, successor);
            long cost = node.Cost == Costs.MinusInfinity ? node.Cost : checked(node.Cost + _task.PrimaryCosts[index]);
            if (cost == Costs.MinusInfinity && node.Cost != cost)
                throw new OverflowException("The primary cost of a path does not fit 64 bits.");
            Offer(new Node(successor, cost, budgets, node, index));
        }
    }

    private long[]? BudgetsAfter(long[] budgets, int action)
    {
        long[] after = [.. budgets];
        for (int index = 0; index < after.Length; index++)
        {
            if (after[index] != OspTask.NoBound && (after[index] -= _task.SecondaryCosts[index].Costs[action]) < 0)
                return null;
        }

        return after;
    }

    private void Offer(Node node)
    {
        List<Node> front = CollectionsMarshal.GetValueRefOrAddDefault(_fronts, node.State, out _) ??= [];
        if (front.Exists(other => Dominates(other, node)))
            return;

        // An undominated return to an earlier state with the same budgets is a cheaper one.
        if (_hasNegativeCosts && front.Count > 0 && (node.CycleStart = StartOfFreeCycle(node)) is not null)
            node.Cost = Costs.MinusInfinity;
        front.RemoveAll(other => other.IsDominated = Dominates(node, other));
        front.Add(node);
        if (TaskStructure.Holds(_task.Goal, node.State) && (_best is null || node.Cost < _best.Cost))
            _best = node;

        long estimate = Math.Max(_heuristic?.Estimate(node.State, node.Budgets) ?? Costs.MinusInfinity, _hasNegativeCosts ? Costs.MinusInfinity : 0);
        if (estimate == Costs.Infinity)
            return;
        node.Least = Math.Min(estimate, node.Cost) == Costs.MinusInfinity ? Int128.MinValue : (Int128)node.Cost + estimate;

        // With negative costs the fullest budgets go first, and equal ones in turn as in Bellman-Ford, so that few paths are overtaken later.
        _generated++;
        _open.Enqueue(node, _hasNegativeCosts ? (node.Budgets.Aggregate(Int128.Zero, (sum, budget) => sum - budget), _generated) : (node.Least, estimate));
    }

    private McfResult Result(long expansions)
    {
        if (_best is null)
            return new McfResult(_task, McfStatus.Unsolvable, [], default, expansions);
        List<Node> path = [];
        for (Node? node = _best; node is not null; node = node.Parent)
            path.Add(node);
        path.Reverse();
        ImmutableArray<int> plan = [.. path.Skip(1).Select(node => node.Operator)];
        return path.Find(node => node.CycleStart is not null) is { } end
            ? new McfResult(_task, McfStatus.NegativeCycle, plan, path.IndexOf(end.CycleStart!)..path.IndexOf(end), expansions)
            : new McfResult(_task, McfStatus.Optimal, plan, default, expansions);
    }

    private sealed class Node(int[] state, long cost, long[] budgets, Node? parent, int action)
    {
        public int[] State { get; } = state;

        public long Cost { get; set; } = cost;

        /// <summary>What is left of each bound; one that is no bound stays so.</summary>
        public long[] Budgets { get; } = budgets;

        public Node? Parent { get; } = parent;

        public int Operator { get; } = action;

        /// <summary>No plan that starts with this path costs less.</summary>
        public Int128 Least { get; set; }

        public bool IsDominated { get; set; }

        public Node? CycleStart { get; set; }
    }

    private sealed class StateComparer : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? left, int[]? right) => left.AsSpan().SequenceEqual(right);

        public int GetHashCode(int[] state)
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(state.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
