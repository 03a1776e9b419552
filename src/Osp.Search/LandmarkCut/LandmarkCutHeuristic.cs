using Osp.Search.Heuristics;
using Osp.Search.MultiCost;

namespace Osp.Search.LandmarkCut;

/// <summary>LM-cut (Helmert and Domshlak 2009) on the primary cost, over the operators that the first bounded secondary cost leaves within reach.</summary>
/// <remarks>An evaluation allocates nothing, so an instance serves one thread at a time.</remarks>
public sealed class LandmarkCutHeuristic : IMcfHeuristic
{
    private readonly RelaxedTask _task;
    private readonly int _budgetIndex;
    private readonly BudgetReach? _reach;
    private readonly CutFinder? _cuts;

    /// <summary>Prepares the heuristic.</summary>
    /// <exception cref="ArgumentException">A primary cost is negative.</exception>
    public LandmarkCutHeuristic(McfTask task, CancellationToken cancellation = default)
        : this(new FoldedTask(task), cancellation)
    {
    }

    internal LandmarkCutHeuristic(FoldedTask task, CancellationToken cancellation)
    {
        if (task.Task.PrimaryCosts.Any(cost => cost < 0))
            throw new ArgumentException("LM-cut needs primary costs that are not negative: use the soft-goals reformulation.", nameof(task));
        _task = new RelaxedTask(task, cancellation);
        _budgetIndex = task.BudgetIndex;
        if (task.Task.PrimaryCosts.All(cost => cost == 0))
        {
            _reach = new BudgetReach(_task, _task.HardGoal.Concat(_task.Choices.Select(choices => choices[0].Fact)));
        }
        else
        {
            _reach = _budgetIndex < 0 ? null : new BudgetReach(_task, wanted: null);
            _cuts = new CutFinder(_task);
        }
    }

    /// <inheritdoc/>
    public long Estimate(ReadOnlySpan<int> state, ReadOnlySpan<long> budgets)
    {
        _reach?.Explore(state, CostArithmetic.BudgetAt(budgets, _budgetIndex));
        return _cuts?.Estimate(state, _reach) ?? CheapestChoices(_reach!);
    }

    /// <summary>When only collecting costs anything, each cut is one variable's collecting rules, and the rounds come to this sum.</summary>
    private long CheapestChoices(BudgetReach reach)
    {
        foreach (int fact in _task.HardGoal)
        {
            if (!reach.Reaches(fact))
                return CostArithmetic.Infinity;
        }

        long total = 0;
        foreach ((int Fact, long Cost)[] choices in _task.Choices)
        {
            int choice = 0;
            while (!reach.Reaches(choices[choice].Fact))
                choice++;
            total += choices[choice].Cost;
        }

        return total;
    }
}
