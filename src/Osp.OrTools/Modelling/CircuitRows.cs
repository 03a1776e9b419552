using Osp.OrTools.Structure;

namespace Osp.OrTools.Modelling;

/// <summary>
/// One mover's way as a circuit. Node 0 is the start, and an arc back to it ends the plan. The stops follow, in the order of their times,
/// and then a node for each ending if there are several. Each cost function pays its own shortest path for an arc, which no real way undercuts.
/// </summary>
internal sealed class CircuitRows
{
    private readonly Dictionary<long[], ShortestPaths> _paths = [];
    private readonly Dictionary<Stop, int> _nodes = [];
    private readonly int[] _visited;

    public CircuitRows(Programme programme, Mover mover, JobCounts counts)
    {
        Mover = mover;
        _visited = new int[1 + mover.Stops.Count + (HasEndNodes ? mover.Endings.Count : 0)];
        for (int node = 0; node < _visited.Length; node++)
            _visited[node] = node == 0 && HasEndNodes ? Programme.True : StopAt(node) is { Jobs: [var only], Marks: [] } ? counts.Used(only) : programme.NewLiteral();
        foreach (Stop stop in mover.Stops)
        {
            _nodes[stop] = _nodes.Count + 1;
            programme.Implies(Visited(stop), _visited[0]);
            foreach (Job job in stop.Jobs)
                programme.Implies(counts.Used(job), Visited(stop));
        }
    }

    public Mover Mover { get; }

    /// <summary>Without the loops of the nodes that are left out, but with that of the start, which is a plan with no stop.</summary>
    public List<Arc> Arcs { get; } = [];

    public int Nodes => _visited.Length;

    private bool HasEndNodes => Mover.Endings.Count > 1;

    public Stop? StopAt(int node) => node > 0 && node <= Mover.Stops.Count ? Mover.Stops[node - 1] : null;

    public int Visited(Stop stop) => _visited[_nodes[stop]];

    public int Visited(int node) => _visited[node];

    /// <summary>The literal for ending at a place. Of the places that are no ending, nothing is asked but the least utility.</summary>
    public int EndsAt(int place) => Mover.Endings.IndexOf(place) is >= 0 and int index ? HasEndNodes ? _visited[1 + Mover.Stops.Count + index] : Programme.True : Programme.False;

    /// <summary>Adds the arcs that fit the allowances and pass a test.</summary>
    public void Connect(Programme programme, List<Allowance> allowances, long[] anyCosts, Func<int, int, bool> isPossible)
    {
        Allowance[] budgets = [.. allowances.Where(allowance => allowance.OnlyFalls)];
        long[][] before = [.. budgets.Select(budget => Enumerable.Range(0, Nodes).Select(node => node == 0 ? 0 : Add(Distance(budget.Amounts, 0, node), Own(budget, node))).ToArray())];
        long[][] after = [.. budgets.Select(budget => Enumerable.Range(0, Nodes).Select(node => node == 0 ? 0 : Add(Own(budget, node), HasEndNodes ? 0 : Distance(budget.Amounts, node, 0))).ToArray())];
        for (int tail = 0; tail < Nodes; tail++)
        {
            for (int head = 0; head < Nodes; head++)
            {
                bool fits = (tail != head || tail == 0) && (!HasEndNodes || (head == 0) == (tail > Mover.Stops.Count)) && Distance(anyCosts, tail, head) != ShortestPaths.Unreachable;
                for (int index = 0; fits && index < budgets.Length; index++)
                    fits = Add(Add(before[index][tail], Distance(budgets[index].Amounts, tail, head)), after[index][head]) <= budgets[index].Room;
                if (fits && isPossible(tail, head))
                    Arcs.Add(new Arc(tail, head, tail == head ? ~_visited[0] : programme.NewLiteral()));
            }
        }

        if (!Arcs.Exists(arc => arc.Tail == arc.Head))
            programme.Any(_visited[0]);
        programme.Circuit(Arcs.Where(arc => arc.Tail != arc.Head).Concat(_visited.Select((visited, node) => new Arc(node, node, ~visited))));
    }

    public long Distance(long[] amounts, int tail, int head) =>
        tail > Mover.Stops.Count ? 0 : PathsOf(amounts).Distance(Origin(tail), Destination(head), StopAt(head) is { NeedsArrival: true });

    public List<int> Path(long[] amounts, Arc arc) =>
        arc.Tail > Mover.Stops.Count ? [] : PathsOf(amounts).Path(Origin(arc.Tail), Destination(arc.Head), StopAt(arc.Head) is { NeedsArrival: true });

    /// <summary>The arcs of a solution, in order.</summary>
    public List<Arc> TourIn(long[] solution)
    {
        Dictionary<int, Arc> next = Arcs.Where(arc => Programme.Holds(arc.Literal, solution)).ToDictionary(arc => arc.Tail);
        List<Arc> tour = [next[0]];
        while (tour[^1].Head != 0)
            tour.Add(next[tour[^1].Head]);
        return tour;
    }

    private static long Add(long first, long second) => first > long.MaxValue - second ? long.MaxValue : first + second;

    /// <summary>The least that a visit spends at the stop itself. A job belongs to one stop of a mover, so none is counted twice.</summary>
    private long Own(Allowance budget, int node) => StopAt(node) is { Marks: [] } stop ? stop.Jobs.Min(job => budget.Amounts[job.Action]) : 0;

    private int Origin(int node) => StopAt(node)?.Place ?? Mover.Start;

    private int Destination(int node) => StopAt(node)?.Place ?? Mover.Endings[node == 0 ? 0 : node - 1 - Mover.Stops.Count];

    private ShortestPaths PathsOf(long[] amounts) => _paths.TryGetValue(amounts, out ShortestPaths? paths) ? paths : _paths[amounts] = new ShortestPaths(Mover, amounts);
}
