using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Heuristics;
using Osp.Search.Tasks;

namespace Osp.Search.Evaluators;

/// <summary>A heuristic of the view's relaxed task, which bounds the utility of the last facts, as one of the whole task.</summary>
internal sealed class OspEvaluator(TaskView view, IOspHeuristic heuristic) : IEvaluator
{
    private readonly int[] _values = new int[view.Variables.Length];

    public long UpperBound(ReadOnlySpan<ulong> state, long cost, long bound)
    {
        view.Layout.Unpack(state, _values);
        long utility = heuristic.UpperBound(_values, bound - cost);
        return utility == IOspHeuristic.NoPlan ? IEvaluator.NoPlan
            : view.HasOneCost ? utility
            : view.Paths.UpperBound(Math.Clamp(utility, -OspTask.MaxMagnitude, view.MaxUtility), state, cost);
    }
}
