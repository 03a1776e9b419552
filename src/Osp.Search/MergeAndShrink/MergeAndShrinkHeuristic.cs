using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>The abstraction heuristic of Definition 6, with a merge-and-shrink abstraction and the first bounded secondary cost.</summary>
/// <remarks>
/// It discards what lies beyond the task's bound, so it holds for states reached from the task's initial state and the budgets left there.
/// An evaluation allocates nothing, so an instance serves one thread at a time.
/// </remarks>
public sealed class MergeAndShrinkHeuristic : IMcfHeuristic
{
    internal const int DefaultMaxStates = 50_000;

    private readonly (StateLookup Lookup, DistanceTable Distances)[] _factors;
    private readonly (int Variable, long[] Potentials)[] _uncovered;
    private readonly int[] _stack;
    private readonly int _budgetIndex;
    private readonly bool _isAdditive;
    private readonly long _floor;

    /// <summary>Builds the abstraction.</summary>
    /// <param name="task">The task; its primary costs may be negative.</param>
    /// <param name="budget">When it is spent, the factors built so far give the value.</param>
    /// <param name="maxStates">The most states that a product may have.</param>
    public MergeAndShrinkHeuristic(McfTask task, BuildBudget budget, int maxStates = DefaultMaxStates)
        : this(new FoldedTask(task), new BuildMeter(budget), maxStates)
    {
    }

    internal MergeAndShrinkHeuristic(FoldedTask task, BuildMeter meter, int maxStates)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxStates, 1);
        meter.Cancellation.ThrowIfCancellationRequested();
        var labels = new LabelSet(task);
        var construction = new ConstructionContext(labels, meter);
        List<Factor> factors = new AbstractionBuilder(task, construction, maxStates).Build();
        FactorCount = factors.Count;
        LargestFactor = factors.Select(factor => factor.Size).DefaultIfEmpty().Max();
        _factors = Tabulate(factors, construction);
        _budgetIndex = task.BudgetIndex;
        _isAdditive = task.Potentials is not null;
        _floor = Enumerable.Range(0, labels.Count).Any(label => labels.IsLive(label) && labels.PrimaryCosts[label] < 0) ? CostArithmetic.MinusInfinity : 0;
        _stack = new int[task.FinalCosts.Length];

        HashSet<int> covered = [.. _factors.SelectMany(factor => factor.Lookup.Variables)];
        _uncovered = [.. (task.Potentials ?? []).Index().Where(entry => entry.Item is not null && !covered.Contains(entry.Index)).Select(entry => (entry.Index, entry.Item!))];
    }

    /// <summary>More than one when the budget ended the merging.</summary>
    internal int FactorCount { get; }

    internal int LargestFactor { get; }

    /// <inheritdoc/>
    public long Estimate(ReadOnlySpan<int> state, ReadOnlySpan<long> budgets)
    {
        long budget = CostArithmetic.BudgetAt(budgets, _budgetIndex), total = _floor;

        // A tracked variable without a table can at best lose all its regret.
        foreach ((int variable, long[] potentials) in _uncovered)
            total -= potentials[state[variable]];
        foreach ((StateLookup lookup, DistanceTable distances) in _factors)
        {
            int image = lookup.Find(state, _stack);
            long cost = image < 0 ? CostArithmetic.Infinity : distances.CostAt(image, budget);
            if (cost == CostArithmetic.Infinity)
                return cost;
            if (!_isAdditive)
                total = Math.Max(total, cost);
            else
                total = Math.Min(total, cost) < -OspTask.MaxMagnitude ? CostArithmetic.MinusInfinity : CostArithmetic.Add(total, cost);
        }

        return total;
    }

    private static (StateLookup, DistanceTable)[] Tabulate(List<Factor> factors, ConstructionContext construction)
    {
        List<(StateLookup, DistanceTable)> tables = [];
        construction.Meter.StartTables();
        try
        {
            // The small ones first: they take next to no time, and the largest can use what is left.
            foreach (Factor factor in factors.Where(factor => factor.IsGoalRelevant || construction.Labels.HasNegativeCosts).OrderBy(factor => factor.TransitionCount))
                tables.Add((new StateLookup(factor.Map), new DistanceTable(factor, construction)));
        }
        catch (BudgetSpentException)
        {
            // Leaving a factor out only weakens the estimate.
        }

        return [.. tables];
    }
}
