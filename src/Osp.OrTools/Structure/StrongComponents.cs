namespace Osp.OrTools.Structure;

/// <summary>The strongly connected components of a directed graph, by Tarjan's algorithm without recursion.</summary>
internal sealed class StrongComponents(int vertices)
{
    /// <summary>Each vertex's edges are a linked list. Edges are numbered from 1, so that 0 ends a list.</summary>
    private readonly int[] _firstEdge = new int[vertices];
    private readonly List<int> _heads = [0], _nextEdge = [0];

    public void Add(int tail, int head)
    {
        _heads.Add(head);
        _nextEdge.Add(_firstEdge[tail]);
        _firstEdge[tail] = _heads.Count - 1;
    }

    /// <summary>For each vertex, one vertex that stands for its component. This uses the edges up.</summary>
    public int[] Find()
    {
        int[] component = new int[vertices], order = new int[vertices], low = new int[vertices], path = new int[vertices], open = new int[vertices];
        Array.Fill(component, -1);
        (int seen, int depth, int opened) = (0, 0, 0);
        for (int root = 0; root < vertices; root++)
        {
            if (order[root] == 0)
                Enter(root);
            while (depth > 0)
            {
                int vertex = path[depth - 1];
                if (_firstEdge[vertex] is > 0 and int edge)
                {
                    _firstEdge[vertex] = _nextEdge[edge];
                    if (order[_heads[edge]] == 0)
                        Enter(_heads[edge]);
                    else if (component[_heads[edge]] < 0)
                        low[vertex] = Math.Min(low[vertex], order[_heads[edge]]);
                    continue;
                }

                if (--depth > 0)
                    low[path[depth - 1]] = Math.Min(low[path[depth - 1]], low[vertex]);
                while (low[vertex] == order[vertex] && component[vertex] < 0)
                    component[open[--opened]] = vertex;
            }
        }

        return component;

        void Enter(int vertex)
        {
            order[vertex] = low[vertex] = ++seen;
            path[depth++] = open[opened++] = vertex;
        }
    }
}
