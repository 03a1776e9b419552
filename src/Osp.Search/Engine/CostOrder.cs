using Osp.Model;
using Osp.Search.Heuristics;

namespace Osp.Search.Engine;

/// <summary>Classical A*: the node with the least cost so far plus estimated cost to the goal first.</summary>
internal sealed class CostOrder(IMcfHeuristic heuristic) : NodeOrder
{
    public override bool IsDeepFirst => true;

    public override long Priority(ReadOnlySpan<int> state, long cost, Incumbent incumbent) =>
        heuristic.Estimate(state, []) is not IMcfHeuristic.Infinity and long estimate ? cost + Math.Clamp(estimate, 0, OspTask.MaxMagnitude) : DeadEnd;

    public override bool IsHopeless(long priority, Incumbent incumbent) => priority > incumbent.Bound;
}
