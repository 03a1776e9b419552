namespace Osp.Search.Selection;

internal static class TopologicalOrder
{
    /// <summary>The nodes of a graph so that every edge leads forward; null if it has a cycle.</summary>
    public static List<int>? Of(int nodes, List<(int From, int To)> edges)
    {
        (int[] waiting, int[] lastEdge, int[] edgeBefore) = (new int[nodes], new int[nodes], new int[edges.Count + 1]);
        for (int edge = 1; edge <= edges.Count; edge++)
        {
            (int from, int to) = edges[edge - 1];
            (edgeBefore[edge], lastEdge[from]) = (lastEdge[from], edge);
            waiting[to]++;
        }

        List<int> order = [.. Enumerable.Range(0, nodes).Where(node => waiting[node] == 0)];
        for (int done = 0; done < order.Count; done++)
        {
            for (int edge = lastEdge[order[done]]; edge > 0; edge = edgeBefore[edge])
            {
                if (--waiting[edges[edge - 1].To] == 0)
                    order.Add(edges[edge - 1].To);
            }
        }

        return order.Count == nodes ? order : null;
    }
}
