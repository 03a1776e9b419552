using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Symmetry;

namespace Osp.Search.Engine;

/// <summary>A search's stored nodes, by the ids that parents are known by.</summary>
internal unsafe interface INodeSource
{
    /// <summary>If there are any, a node is the representative of its parent's successor.</summary>
    Representatives? Representatives => null;

    byte* Node(uint id);
}

/// <summary>Turns a chain of parents into operators, by finding again the cheapest one for each link.</summary>
internal sealed unsafe class PathTracer(SearchContext context)
{
    private readonly int _words = context.Layout.Words;
    private NativeArray<int> _operators = new(context.Memory, context.Task.Operators.Length + 1);
    private NativeArray<ulong> _scratch = new(context.Memory, 2 * context.Layout.Words);
    private NativeArray<ulong> _path = new(context.Memory);

    /// <summary>Writes the operators that lead to a node, at no more cost than it was expanded with.</summary>
    public void Trace(INodeSource nodes, uint id, List<int> plan)
    {
        plan.Clear();
        for (byte* child = nodes.Node(id); NodeStore.Parent(child, _words) != NodeStore.NoParent;)
        {
            byte* parent = nodes.Node(NodeStore.Parent(child, _words));
            plan.Add(OperatorBetween((ulong*)parent, (ulong*)child, nodes.Representatives));
            child = parent;
        }

        plan.Reverse();
        if (nodes.Representatives is { } representatives)
            Straighten(plan, representatives);
    }

    public void Free()
    {
        _operators.Free();
        _scratch.Free();
        _path.Free();
    }

    /// <summary>Makes a real path of one through representatives. Swaps keep the start, so each can be applied to the whole path up to it.</summary>
    private void Straighten(List<int> plan, Representatives representatives)
    {
        _path.Reserve((plan.Count + 1L) * _words);
        ulong* state = _path.Pointer;
        PackedState.Copy(context.Start, state, _words);
        for (int step = 0; step < plan.Count; step++, state += _words)
        {
            context.Operators.Apply(plan[step], state, state + _words);
            representatives.Replace(state + _words, plan[step], step + 1, _scratch.Pointer);
        }

        for (int step = plan.Count - 1; step >= 0; step--, state -= _words)
            plan[step] = OperatorBetween(state - _words, state, null);
    }

    private int OperatorBetween(ulong* state, ulong* successor, Representatives? representatives)
    {
        (int best, long least) = (-1, long.MaxValue);
        for (int index = context.Kernel.Applicable(state, _operators.Pointer) - 1; index >= 0; index--)
        {
            int action = _operators[index];
            long cost = context.Operators.Row(action)->Cost;
            if (cost >= least)
                continue;
            context.Operators.Apply(action, state, _scratch.Pointer);
            representatives?.Replace(_scratch.Pointer, action, 1, _scratch.Pointer + _words);
            if (PackedState.Equal(_scratch.Pointer, successor, _words))
                (best, least) = (action, cost);
        }

        return best;
    }
}
