using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>Definition 6 for one factor: for each state, the least primary cost to the goal at every budget.</summary>
internal sealed class DistanceTable
{
    private readonly int[] _starts;

    // For each state, by falling budget and rising cost.
    private readonly (long Budget, long Cost)[] _steps;

    public DistanceTable(Factor factor, ConstructionContext construction)
    {
        List<(int State, long Budget, long Cost)> found = factor.Size == 0 ? [] : ParetoSearch.Run(factor, ArcSets(factor, construction), construction);
        _starts = new int[factor.Size + 2];
        foreach ((int state, _, _) in found)
            _starts[state + 2]++;
        for (int state = 2; state < _starts.Length; state++)
            _starts[state] += _starts[state - 1];
        _steps = new (long, long)[found.Count];
        foreach ((int state, long budget, long cost) in found)
            _steps[_starts[state + 1]++] = (budget, cost);
        construction.Meter.HeldBytes += 16L * found.Count;
    }

    public long CostAt(int state, long budget)
    {
        int low = _starts[state], end = _starts[state + 1];
        for (int high = end; low < high;)
        {
            int middle = (low + high) >>> 1;
            if (_steps[middle].Budget <= budget)
                high = middle;
            else
                low = middle + 1;
        }

        return low == end ? CostArithmetic.Infinity : _steps[low].Cost;
    }

    private static ArcSet[] ArcSets(Factor factor, ConstructionContext construction)
    {
        LabelSet labels = construction.Labels;
        List<ArcSet> sets = [];
        foreach (LabelGroup group in factor.Groups)
            AddUndominated(group.Labels, group.Transitions, group.Share);
        if (labels.HasNegativeCosts)
        {
            LabelSet.FindGroups(factor, construction.GroupOf);
            AddUndominated([.. Enumerable.Range(0, labels.Count).Where(label => construction.GroupOf[label] < 0)], Transitions.Loops(factor.Size), 0);
        }

        return [.. sets];

        void AddUndominated(int[] members, long[] transitions, long share)
        {
            construction.Meter.Spend(members.Length);
            int first = sets.Count;
            foreach (int label in members)
            {
                var set = new ArcSet(transitions, labels.SecondaryCosts[label], labels.PrimaryCosts[label] + share);
                bool isNeeded = labels.IsLive(label);
                for (int index = sets.Count - 1; isNeeded && index >= first; index--)
                {
                    if (Dominates(sets[index], set))
                        isNeeded = false;
                    else if (Dominates(set, sets[index]))
                        sets.RemoveAt(index);
                }

                if (isNeeded)
                    sets.Add(set);
            }
        }
    }

    private static bool Dominates(ArcSet one, ArcSet other) => one.Primary <= other.Primary && one.Secondary <= other.Secondary;
}
