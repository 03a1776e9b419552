using System.Diagnostics;
using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>Finds the operators that lead to a state, by walking back through the forward layers.</summary>
internal sealed class PlanTracer(OspTask task, StateEncoding encoding, MddManager mdds, TransitionRelations transitions, SymbolicDijkstra forward)
{
    public ImmutableArray<int> Trace(int[] state, CostLayer layer)
    {
        List<int> reversed = [];
        state = BackToSeed(state, layer, reversed);
        while (layer.Cost > 0)
        {
            (state, layer) = BackOneLayer(state, layer.Cost, reversed);
            state = BackToSeed(state, layer, reversed);
        }

        reversed.Reverse();
        return [.. reversed];
    }

    private (int[] State, CostLayer Layer) BackOneLayer(int[] state, long cost, List<int> reversed)
    {
        int target = encoding.Singleton(mdds, state);
        for (int group = transitions.Costs.Length - 1; group > 0; group--)
        {
            if (forward.At(cost - transitions.Costs[group]) is not { } earlier)
                continue;
            int predecessors = mdds.Intersect(mdds.Image(target, transitions.Relation(group, SearchDirection.Backward)), earlier.States);
            if (predecessors == MddManager.Empty)
                continue;
            int[] predecessor = encoding.AnyState(mdds, predecessors);
            reversed.Add(OperatorBetween(predecessor, state, group));
            return (predecessor, earlier);
        }

        throw new UnreachableException("A seed has no predecessor.");
    }

    // A seed is a state that entered the layer before free operators were applied.
    // Saturation keeps no order within a layer, so this searches breadth first from the state back to a seed.
    private int[] BackToSeed(int[] state, CostLayer layer, List<int> reversed)
    {
        if (layer.Seeds == layer.States)
            return state;

        Stack<int> rings = [];
        int ring = encoding.Singleton(mdds, state), seen = ring;
        while (mdds.Intersect(ring, layer.Seeds) == MddManager.Empty)
        {
            rings.Push(ring);
            ring = mdds.Subtract(mdds.Intersect(mdds.Image(ring, transitions.Relation(0, SearchDirection.Backward)), layer.States), seen);
            seen = mdds.Union(seen, ring);
            if (ring == MddManager.Empty)
                throw new UnreachableException("A state comes from no seed.");
        }

        int[] seed = state = encoding.AnyState(mdds, mdds.Intersect(ring, layer.Seeds));
        int end = reversed.Count;
        foreach (int nearer in rings)
        {
            int successors = mdds.Image(encoding.Singleton(mdds, state), transitions.Relation(0, SearchDirection.Forward));
            int[] successor = encoding.AnyState(mdds, mdds.Intersect(successors, nearer));
            reversed.Insert(end, OperatorBetween(state, successor, 0));
            state = successor;
        }

        return seed;
    }

    private int OperatorBetween(int[] state, int[] successor, int group)
    {
        int[] result = new int[state.Length];
        foreach (int index in transitions.Operators(group))
        {
            GroundOperator action = task.Operators[index];
            if (!TaskStructure.Holds(action.Preconditions, state))
                continue;
            task.Structure.Apply(action, state, result);
            if (result.AsSpan().SequenceEqual(successor))
                return index;
        }

        throw new UnreachableException("No operator joins two states that the relation joins.");
    }
}
