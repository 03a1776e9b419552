using System.Diagnostics;
using Osp.Search.Contracts;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Tracing;

/// <summary>A search's stored nodes, by the ids that parents are known by.</summary>
internal interface INodeSource
{
    /// <summary>If there is one, a node is the canonical state of its parent's successor.</summary>
    ICanonicalizer? Canonicalizer { get; }

    ReadOnlySpan<ulong> StateOf(uint id);

    uint ParentOf(uint id);
}

/// <summary>The nodes of one registry.</summary>
internal sealed class RegistryNodes(StateRegistry registry) : INodeSource
{
    public ICanonicalizer? Canonicalizer => null;

    public ReadOnlySpan<ulong> StateOf(uint id) => registry.StateOf(id);

    public uint ParentOf(uint id) => registry.ParentOf(id);
}

/// <summary>Turns a chain of parents into operators, by finding again the cheapest one for each link.</summary>
internal sealed class PathTracer(StateSpace space, INodeSource nodes) : IPlanSource
{
    private readonly TaskView _view = space.View;
    private readonly int[] _operators = new int[space.View.Operators.Length + 1];
    private readonly ulong[] _scratch = new ulong[space.View.MostWords];

    /// <summary>The paths to the nodes that <see cref="Share"/> has passed.</summary>
    private Dictionary<uint, PlanLink?>? _shared;

    /// <summary>Writes the operators that lead to a node, at no more cost than it was expanded with.</summary>
    public void Trace(uint id, List<int> plan)
    {
        plan.Clear();
        for (uint parent; (parent = nodes.ParentOf(id)) != NodeStore.NoParent; id = parent)
            plan.Add(OperatorBetween(nodes.StateOf(parent), nodes.StateOf(id), nodes.Canonicalizer));
        plan.Reverse();
        if (nodes.Canonicalizer is { } canonicalizer)
            Straighten(plan, canonicalizer);
    }

    public void Trace(in Find find, List<int> plan)
    {
        Trace(find.Parent, plan);
        plan.Add(find.Operator);
    }

    public PlanLink Share(in Find find)
    {
        // A path through canonical states changes with each step, and one to a node that has since become cheaper is out of date.
        if (nodes.Canonicalizer is null && new PlanLink(LinkTo(find.Parent), find.Operator, _view.Costs[find.Operator]) is var shared && shared.Cost <= find.Cost)
            return shared;
        Forget();
        List<int> plan = [];
        Trace(find, plan);
        return plan.Aggregate((PlanLink?)null, (before, action) => new PlanLink(before, action, _view.Costs[action]))!;
    }

    /// <summary>Call it when the nodes are numbered anew.</summary>
    public void Forget() => _shared = null;

    private PlanLink? LinkTo(uint id)
    {
        _shared ??= [];
        Stack<uint> unknown = [];
        PlanLink? link;
        for (; !_shared.TryGetValue(id, out link) && nodes.ParentOf(id) != NodeStore.NoParent; id = nodes.ParentOf(id))
            unknown.Push(id);
        foreach (uint child in unknown)
        {
            int action = OperatorBetween(nodes.StateOf(nodes.ParentOf(child)), nodes.StateOf(child), null);
            _shared[child] = link = new PlanLink(link, action, _view.Costs[action]);
        }

        return link;
    }

    /// <summary>Makes a real path of one through canonical states. Symmetries keep the start, so each can be applied to the whole path up to it.</summary>
    private void Straighten(List<int> plan, ICanonicalizer canonicalizer)
    {
        int words = _view.Words;
        Span<ulong> path = new ulong[(plan.Count + 1L) * words];
        _view.Start.CopyTo(path);
        for (int step = 0; step < plan.Count; step++)
        {
            _view.TryApplyEnabled(plan[step], path.Slice(step * words, words), path.Slice((step + 1) * words, words));
            canonicalizer.Canonicalize(path[..((step + 2) * words)], plan[step]);
        }

        for (int step = 0; step < plan.Count; step++)
            plan[step] = OperatorBetween(path.Slice(step * words, words), path.Slice((step + 1) * words, words), null);
    }

    private int OperatorBetween(ReadOnlySpan<ulong> state, ReadOnlySpan<ulong> successor, ICanonicalizer? canonicalizer)
    {
        Span<ulong> reached = _scratch.AsSpan(0, successor.Length);
        int gainWord = _view.Layout.Words;

        // The step that closed a gainful cycle has no gain to go by. It is the free one that gains most.
        bool closesCycle = _view.Labels.HasGain && (long)successor[gainWord] == Labels.Endless;
        (int best, long least, long mostGain) = (-1, long.MaxValue, long.MinValue);
        for (int index = space.Kernel.Applicable(state, _operators) - 1; index >= 0; index--)
        {
            int action = _operators[index];
            long cost = closesCycle && !_view.Costs.Matters ? 0 : _view.Costs[action], gain = 0;
            if (cost > least || !_view.IsAllowed(action) || !_view.TryApplyEnabled(action, state, reached))
                continue;
            canonicalizer?.Canonicalize(reached, action);
            if (closesCycle)
                (gain, reached[gainWord]) = ((long)reached[gainWord], Labels.Endless);
            if ((cost < least || gain > mostGain) && reached.SequenceEqual(successor))
                (best, least, mostGain) = (action, cost, gain);
        }

        Debug.Assert(best >= 0, "No operator leads from a node to its child.");
        return best;
    }
}
