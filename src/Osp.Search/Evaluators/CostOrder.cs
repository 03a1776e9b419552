using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Heuristics;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Evaluators;

/// <summary>Classical A*: the node with the least main cost so far plus estimated cost to the goal first.</summary>
internal sealed class CostOrder(TaskView view, IMcfHeuristic heuristic) : NodeOrder
{
    private readonly int[] _values = new int[view.Variables.Length];

    public override bool IsDeepFirst => true;

    public override long Priority(ReadOnlySpan<ulong> state, long cost, Cutoff cutoff)
    {
        view.Layout.Unpack(state, _values);
        return heuristic.Estimate(_values, []) is not IMcfHeuristic.Infinity and long estimate ? cost + Math.Clamp(estimate, 0, OspTask.MaxMagnitude) : DeadEnd;
    }

    public override bool IsHopeless(long priority, Cutoff cutoff) => priority > cutoff.Bound;
}
