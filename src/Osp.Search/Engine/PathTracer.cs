using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Storage;

namespace Osp.Search.Engine;

/// <summary>A search's stored nodes, by the ids that parents are known by.</summary>
internal unsafe interface INodeSource
{
    byte* Node(uint id);
}

/// <summary>Turns a chain of parents into operators, by finding again the cheapest one for each link.</summary>
internal sealed unsafe class PathTracer(SearchContext context)
{
    private readonly int _words = context.Layout.Words;
    private readonly NativeArray<int> _operators = new(context.Memory, context.Task.Operators.Length + 1);
    private readonly NativeArray<ulong> _scratch = new(context.Memory, context.Layout.Words);

    /// <summary>Writes the operators that lead to a node, at no more cost than it was expanded with.</summary>
    public void Trace(INodeSource nodes, uint id, List<int> plan)
    {
        plan.Clear();
        for (byte* child = nodes.Node(id); NodeStore.Parent(child, _words) != NodeStore.NoParent;)
        {
            byte* parent = nodes.Node(NodeStore.Parent(child, _words));
            plan.Add(OperatorBetween((ulong*)parent, (ulong*)child));
            child = parent;
        }

        plan.Reverse();
    }

    private int OperatorBetween(ulong* state, ulong* successor)
    {
        (int best, long least) = (-1, long.MaxValue);
        for (int index = context.Kernel.Applicable(state, _operators.Pointer) - 1; index >= 0; index--)
        {
            int action = _operators[index];
            long cost = context.Operators.Row(action)->Cost;
            if (cost >= least)
                continue;
            context.Operators.Apply(action, state, _scratch.Pointer);
            if (PackedState.Equal(_scratch.Pointer, successor, _words))
                (best, least) = (action, cost);
        }

        return best;
    }
}
