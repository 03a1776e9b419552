using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>The strongly connected components of the causal graph, by Kosaraju's two searches.</summary>
internal static class CausalComponents
{
    /// <summary>For each variable, the number of its component. Components that influence others have the lower numbers.</summary>
    public static int[] Of(TaskStructure structure, BuildMeter meter)
    {
        // Operators are nodes too, between what they touch and what they change, which keeps the graph linear in the task.
        int operators = structure.Operators.Length, nodes = operators + structure.Variables.Length;
        IndexLists.Builder touched = new(), arcs = new();
        foreach (GroundOperator action in structure.Operators)
        {
            meter.Spend(action.Preconditions.Length + action.Effects.Length);
            foreach (Fact fact in action.Preconditions)
                touched.Add(fact.Variable);
            foreach (Effect effect in action.Effects)
            {
                touched.Add(effect.Fact.Variable);
                arcs.Add(operators + effect.Fact.Variable);
                foreach (Fact fact in effect.Conditions)
                    touched.Add(fact.Variable);
            }

            touched.EndList();
            arcs.EndList();
        }

        IndexLists touchers = touched.Build().Invert(structure.Variables.Length, operators);
        for (int variable = 0; variable < touchers.Count; variable++)
            arcs.EndList(touchers[variable]);
        IndexLists forward = arcs.Build(), backward = forward.Invert(nodes, nodes);

        List<int> finished = [];
        int[] visits = new int[nodes], components = new int[nodes];
        Stack<(int Node, int Arc)> path = [];
        for (int node = 0; node < nodes; node++)
            Search(forward, node, visits, 1, finished);
        for (int index = nodes - 1; index >= 0; index--)
            Search(backward, finished[index], components, nodes - index, null);
        return components[operators..];

        void Search(IndexLists graph, int root, int[] marks, int mark, List<int>? order)
        {
            if (marks[root] != 0)
                return;
            marks[root] = mark;
            for (path.Push((root, 0)); path.TryPop(out (int Node, int Arc) step);)
            {
                ReadOnlySpan<int> successors = graph[step.Node];
                int arc = step.Arc;
                while (arc < successors.Length && marks[successors[arc]] != 0)
                    arc++;
                meter.Spend(arc - step.Arc);
                if (arc == successors.Length)
                {
                    order?.Add(step.Node);
                    continue;
                }

                marks[successors[arc]] = mark;
                path.Push((step.Node, arc + 1));
                path.Push((successors[arc], 0));
            }
        }
    }
}
