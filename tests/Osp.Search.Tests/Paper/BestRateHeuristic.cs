using Osp.Search.Heuristics;
using Osp.Search.MultiCost;

namespace Osp.Search.Tests.Paper;

/// <summary>For a state-delta task: the budget buys no more than the best gain for each unit of cost allows.</summary>
public sealed class BestRateHeuristic(McfTask task) : IMcfHeuristic
{
    private readonly (long Gain, long Cost)[] _gains =
    [
        .. task.PrimaryCosts
            .Zip(task.SecondaryCosts[0].Costs, (primary, cost) => (Gain: -primary, Cost: cost))
            .Where(action => action.Gain > 0)
            .Distinct(),
    ];

    public long Estimate(ReadOnlySpan<int> state, ReadOnlySpan<long> budgets)
    {
        Int128 most = 0;
        foreach ((long gain, long cost) in _gains)
        {
            if (cost == 0)
                return IMcfHeuristic.MinusInfinity;
            if (cost <= budgets[0])
                most = Int128.Max(most, (Int128)gain * budgets[0] / cost);
        }

        return long.CreateSaturating(-most);
    }
}
