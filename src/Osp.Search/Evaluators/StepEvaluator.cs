using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Evaluators;

/// <summary>The <see cref="StepBound"/> on single states, for the start and for ordering nodes by it.</summary>
internal sealed class StepEvaluator(TaskView view) : IEvaluator
{
    public static long UpperBound(TaskView view, ReadOnlySpan<ulong> state, long cost, long bound) =>
        view.Paths.UpperBound(Math.Min(view.MaxUtility, view.Table.WorthOf(state).Potential + view.Table.StepBound.Gain(bound - cost)), state, cost);

    public long UpperBound(ReadOnlySpan<ulong> state, long cost, long bound) => UpperBound(view, state, cost, bound);
}
