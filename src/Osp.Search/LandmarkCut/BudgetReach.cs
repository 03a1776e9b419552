using Osp.Search.MultiCost;

namespace Osp.Search.LandmarkCut;

/// <summary>The facts and rules whose h^max under the secondary cost is within a budget. No plan within the budget uses any other.</summary>
internal sealed class BudgetReach
{
    private const int Fired = -1;

    private readonly RelaxedTask _task;
    private readonly IndexLists _consumers;
    private readonly int[] _preconditionCounts;
    private readonly int[] _missing;
    private readonly long[] _costs;
    private readonly long[] _cheapestUse;
    private readonly bool[] _isWanted;
    private readonly int _wantedCount;
    private readonly CostHeap _heap;
    private int _unreached;

    /// <summary>Prepares explorations that stop once all of <paramref name="wanted"/> is reached; null to explore everything.</summary>
    public BudgetReach(RelaxedTask task, IEnumerable<int>? wanted)
    {
        _task = task;
        _consumers = task.Preconditions.Invert(task.FactCount, task.ActionRuleCount);
        _preconditionCounts = task.PreconditionCounts(task.ActionRuleCount);
        _missing = new int[task.ActionRuleCount];
        _costs = new long[task.FactCount];
        _heap = new CostHeap(task.FactCount);
        _cheapestUse = new long[task.FactCount];
        for (int fact = 0; fact < task.FactCount; fact++)
        {
            _cheapestUse[fact] = CostArithmetic.Infinity;
            foreach (int rule in _consumers[fact])
                _cheapestUse[fact] = Math.Min(_cheapestUse[fact], task.SecondaryCosts[rule]);
        }

        // No rule here reaches the goal fact, so wanting it means never stopping early.
        _isWanted = new bool[task.FactCount];
        foreach (int fact in wanted ?? [RelaxedTask.Goal])
            _isWanted[fact] = fact != RelaxedTask.Always;
        _wantedCount = _isWanted.Count(isWanted => isWanted);
    }

    public bool Reaches(int fact) => _costs[fact] != CostArithmetic.Infinity;

    public bool Affords(int rule) => _missing[rule] == Fired;

    public void Explore(ReadOnlySpan<int> state, long budget)
    {
        int[] firstFacts = _task.FirstFacts;
        _preconditionCounts.CopyTo(_missing.AsSpan());
        _costs.AsSpan().Fill(CostArithmetic.Infinity);
        _costs[RelaxedTask.Always] = 0;
        _unreached = _wantedCount;
        for (int variable = 0; variable < firstFacts.Length; variable++)
        {
            int fact = firstFacts[variable] + state[variable];
            _costs[fact] = 0;
            _unreached -= _isWanted[fact] ? 1 : 0;
        }

        Expand(RelaxedTask.Always, budget);
        for (int variable = 0; variable < firstFacts.Length; variable++)
        {
            int fact = firstFacts[variable] + state[variable];
            if (_cheapestUse[fact] <= budget)
                Expand(fact, budget);
        }

        while (_unreached > 0 && _heap.TryTake(out int fact))
            Expand(fact, budget);
        _heap.Clear();
    }

    private void Expand(int fact, long budget)
    {
        int[] missing = _missing;
        long[] costs = _costs;
        long start = costs[fact];
        foreach (int rule in _consumers[fact])
        {
            if (--missing[rule] != 0)
                continue;
            long cost = start + _task.SecondaryCosts[rule];
            if (cost > budget)
                continue;
            missing[rule] = Fired;
            foreach (int effect in _task.Effects[rule])
            {
                if (cost >= costs[effect])
                    continue;
                if (costs[effect] == CostArithmetic.Infinity && _isWanted[effect])
                    _unreached--;
                costs[effect] = cost;

                // The last layer is the widest, and nothing can follow it.
                if (_cheapestUse[effect] <= budget - cost)
                    _heap.Offer(effect, cost);
            }
        }
    }
}
