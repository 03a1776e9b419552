using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>Turns the side effects of moves into errands. What all moves to a place do, or all from it, is an errand there; the rest are errands along their arcs.</summary>
internal static class MoveEffects
{
    /// <summary>A route may end at a place without leaving it, so up to this many arcs from it are safer as errands of their own.</summary>
    private const int FewArcs = 4;

    public static IEnumerable<Pause> Register(TaskView view, MoverGraph graph, int mover, ErrandIndex index, RoutingMeter meter)
    {
        (var entering, var leaving, int[] arcsFrom) = (new List<Effect>?[graph.Places], new List<Effect>?[graph.Places], new int[graph.Places]);
        foreach (RoadArc arc in graph.Arcs)
        {
            KeepCommon(ref entering[arc.To], view.Operators[arc.Action], index);
            KeepCommon(ref leaving[arc.From], view.Operators[arc.Action], index);
            arcsFrom[arc.From]++;
            if (meter.Add(30))
                yield return Pause.Here;
        }

        foreach (RoadArc arc in graph.Arcs)
        {
            foreach (Effect effect in view.Operators[arc.Action].Effects)
            {
                if (!index.Matters(effect.Fact.Variable) || Has(entering[arc.To], effect.Fact) || (arcsFrom[arc.From] > FewArcs && Has(leaving[arc.From], effect.Fact)))
                    continue;
                if (index.Describe(arc.Action, new Fact(graph.Variable, arc.From)) is { } along)
                    index.Register(along, [effect]);
            }

            if (meter.Add(30))
                yield return Pause.Here;
        }

        for (int place = 0; place < graph.Places; place++)
        {
            if (entering[place] is { Count: > 0 } onEntering)
                index.Register(new Errand(mover, place, place, [], [.. onEntering]) { IsArrival = true }, onEntering);
            if (arcsFrom[place] > FewArcs && leaving[place] is { Count: > 0 } onLeaving)
                index.Register(new Errand(mover, place, place, [], [.. onLeaving]), onLeaving);
        }
    }

    private static bool Has(List<Effect>? effects, Fact fact) => effects is not null && effects.Exists(effect => effect.Fact == fact);

    private static void KeepCommon(ref List<Effect>? common, GroundOperator move, ErrandIndex index)
    {
        common ??= [.. move.Effects.Where(effect => index.Matters(effect.Fact.Variable))];
        for (int place = common.Count - 1; place >= 0; place--)
        {
            bool isShared = false;
            foreach (Effect effect in move.Effects)
                isShared |= effect.Fact == common[place].Fact;
            if (!isShared)
                common.RemoveAt(place);
        }
    }
}
