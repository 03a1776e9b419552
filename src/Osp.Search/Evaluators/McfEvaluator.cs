using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Heuristics;
using Osp.Search.Tasks;

namespace Osp.Search.Evaluators;

/// <summary>A heuristic for the primary cost of a multiple-cost-function task, as a bound on the utility, which is minus that cost.</summary>
/// <param name="view">A task without utilities.</param>
/// <param name="heuristic">The heuristic.</param>
/// <param name="resources">For each secondary cost its resource, or -1 if it has no bound.</param>
internal sealed class McfEvaluator(TaskView view, IMcfHeuristic heuristic, int[] resources) : IEvaluator
{
    private readonly int[] _values = new int[view.Variables.Length];
    private readonly long[] _budgets = new long[resources.Length];

    public long UpperBound(ReadOnlySpan<ulong> state, long cost, long bound)
    {
        view.Layout.Unpack(state, _values);
        for (int index = 0; index < _budgets.Length; index++)
            _budgets[index] = resources[index] < 0 ? OspTask.NoBound : view.Labels.LevelOf(resources[index], state, cost);
        long estimate = heuristic.Estimate(_values, _budgets);
        if (estimate == IMcfHeuristic.Infinity)
            return IEvaluator.NoPlan;
        long net = view.Paths.Net(0, state, cost), most = view.Paths.UpperBound(0, state, cost);
        return net == PathValue.Unlimited || estimate < -OspTask.MaxMagnitude ? most : Math.Min(most, net - Math.Min(estimate, OspTask.MaxMagnitude));
    }
}
