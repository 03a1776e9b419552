using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>A move between two places.</summary>
/// <param name="From">The mover's value before.</param>
/// <param name="To">Its value after.</param>
/// <param name="Action">The operator.</param>
/// <param name="EndsPath">Whether it works only once or does harm, so that no path goes on from it to somewhere else.</param>
internal readonly record struct RoadArc(int From, int To, int Action, bool EndsPath);

/// <summary>
/// A <em>mover</em>: a variable whose values, its <em>places</em>, are joined by moves. A move asks for nothing else but
/// two-valued facts that hold at the start, and only uses resources up.
/// </summary>
internal sealed class MoverGraph(int variable, int start, int places)
{
    /// <summary>Among fewer places there is no order worth searching for.</summary>
    public const int LeastPlaces = 4;

    /// <summary>The first fact that a move needs and the start lacks, and the moves that lack just that.</summary>
    private Fact _lack;
    private int _lackers;

    public int Variable => variable;

    public int Start => start;

    public int Places => places;

    public List<RoadArc> Arcs { get; } = [];

    /// <summary>What every move asks for beside its place.</summary>
    public List<Fact> Guard { get; } = [];

    /// <summary>Lists the task's movers, in one pass over its operators, and the facts that alone keep other variables from being movers.</summary>
    public static IEnumerable<Pause> Find(TaskView view, int[] start, List<MoverGraph> movers, List<Fact> lacking, RoutingMeter meter)
    {
        var graphs = new MoverGraph?[start.Length];
        int[] changers = new int[start.Length];
        for (int action = 0; action < view.Operators.Length; action++)
        {
            if (view.IsAllowed(action))
                Note(view, action, start, graphs, changers);
            if (meter.Add(30))
                yield return Pause.Here;
        }

        foreach (MoverGraph? graph in graphs)
        {
            if (graph is null || changers[graph.Variable] < LeastPlaces)
                continue;
            if (2 * graph.Arcs.Count > changers[graph.Variable])
                movers.Add(graph);
            else if (2 * graph._lackers > changers[graph.Variable])
                lacking.Add(graph._lack);
        }
    }

    private static void Note(TaskView view, int action, int[] start, MoverGraph?[] graphs, int[] changers)
    {
        GroundOperator move = view.Operators[action];
        foreach (Effect effect in move.Effects)
            changers[effect.Fact.Variable]++;
        (Fact from, Fact? lack) = (new Fact(-1, 0), null);
        foreach (Fact fact in move.Preconditions)
        {
            int size = view.Variables[fact.Variable].Size;
            if (size >= LeastPlaces && from.Variable < 0)
                from = fact;
            else if (size > 2 || (start[fact.Variable] != fact.Value && lack is not null))
                return;
            else if (start[fact.Variable] != fact.Value)
                lack = fact;
        }

        (int to, bool endsPath) = (-1, false);
        foreach (Effect effect in move.Effects)
        {
            (int changed, int value) = (effect.Fact.Variable, effect.Fact.Value);
            if (changed == from.Variable)
                to = effect.Conditions.IsEmpty ? value : -1;
            else
                endsPath |= move.PreconditionOn(changed) >= 0 || view.UtilitiesOf(changed)[value] < view.UtilitiesOf(changed)[start[changed]];
        }

        if (to < 0)
            return;
        foreach (ResourceUse use in view.Labels.UsesOf(action))
        {
            if (use.Sets || use.Change > 0 || use.AtMost != long.MaxValue)
                return;
        }

        MoverGraph graph = graphs[from.Variable] ??= new MoverGraph(from.Variable, start[from.Variable], view.Variables[from.Variable].Size);
        if (lack is null)
            graph.Add(new RoadArc(from.Value, to, action, endsPath), move);
        else if (graph._lackers == 0 || graph._lack == lack)
            (graph._lack, graph._lackers) = (lack.Value, graph._lackers + 1);
    }

    private void Add(RoadArc arc, GroundOperator move)
    {
        foreach (Fact fact in Arcs.Count == 0 ? move.Preconditions : [])
        {
            if (fact.Variable != variable)
                Guard.Add(fact);
        }

        for (int index = Guard.Count - 1; index >= 0; index--)
        {
            if (move.PreconditionOn(Guard[index].Variable) < 0)
                Guard.RemoveAt(index);
        }

        Arcs.Add(arc);
    }
}
