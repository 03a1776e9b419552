using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>Where tours start: the start state, after any steps without which a mover could not move at all, such as taking off.</summary>
internal sealed class RouteOrigin(TaskView view)
{
    public ulong[] State { get; } = view.Start.ToArray();

    public List<int> Steps { get; } = [];

    /// <summary>The main cost of the steps.</summary>
    public long Cost { get; private set; }

    /// <summary>Takes those steps, and lists the movers and the variables' values after them.</summary>
    public IEnumerable<Pause> FindMovers(int[] values, List<MoverGraph> movers, RoutingMeter meter)
    {
        List<Fact> lacking = [];
        view.Layout.Unpack(State, values);
        foreach (Pause pause in MoverGraph.Find(view, values, movers, lacking, meter))
            yield return pause;
        ulong[] next = new ulong[State.Length];
        for (int action = 0; action < view.Operators.Length && lacking.Count > 0; action++)
        {
            TryTake(action, lacking, next);
            if (meter.Add(10))
                yield return Pause.Here;
        }

        if (Steps.Count == 0)
            yield break;
        movers.Clear();
        view.Layout.Unpack(State, values);
        foreach (Pause pause in MoverGraph.Find(view, values, movers, lacking, meter))
            yield return pause;
    }

    private void TryTake(int action, List<Fact> lacking, ulong[] next)
    {
        foreach (Effect effect in view.Operators[action].Effects)
        {
            if (!lacking.Contains(effect.Fact) || view.Costs[action] > view.Costs.Bound - Cost || !view.TryApply(action, State, next))
                continue;
            lacking.Remove(effect.Fact);
            next.CopyTo(State, 0);
            Steps.Add(action);
            Cost += view.Costs[action];
            return;
        }
    }
}
