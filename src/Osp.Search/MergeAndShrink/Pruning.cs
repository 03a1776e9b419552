using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>Step II, after every merge rather than once: discards the states that no plan within the bound passes through, and ranks the rest.</summary>
internal static class Pruning
{
    public static Factor Prune(Factor factor, ConstructionContext construction)
    {
        LabelSet labels = construction.Labels;
        Graph graph = construction.Graph;
        long[] exitCosts = factor.ExitCosts;
        ArcSet[] sets = [.. factor.Groups.Select(group => new ArcSet(group.Transitions, labels.GuideCostOf(group))).Where(set => set.Secondary != CostArithmetic.Infinity)];
        long[] fromStart = graph.Reverse(factor.Size, sets, factor.Initial, labels.Bound);

        bool IsGoal(int state) => exitCosts[state] != CostArithmetic.Infinity && fromStart[state] != CostArithmetic.Infinity;
        long Regret(int state) => exitCosts[state] + factor.Potentials[state];

        long least = CostArithmetic.Infinity, most = 0;
        for (int state = 0; state < factor.Size; state++)
        {
            if (IsGoal(state))
                (least, most) = (Math.Min(least, Regret(state)), Math.Max(most, Regret(state)));
        }

        long[] toGoal = exitCosts.Contains(CostArithmetic.Infinity) ? graph.Distances(IsGoal, labels.Bound) : new long[factor.Size];
        long[] ranks = least >= most ? toGoal : graph.Distances(state => IsGoal(state) && Regret(state) == least, CostArithmetic.Infinity);

        int[] images = new int[factor.Size];
        int size = 0;
        for (int state = 0; state < images.Length; state++)
            images[state] = fromStart[state] != CostArithmetic.Infinity && toGoal[state] <= labels.Bound - fromStart[state] ? size++ : -1;
        factor = factor with { Ranks = ranks };
        return size == factor.Size ? factor : construction.Abstract(factor, images, size);
    }
}
