using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>
/// Step III: Dijkstra's algorithm backward from the goal states, under the primary cost. A state is settled again whenever a dearer path
/// needs less budget, so the first value of a state is the paper's, and the later ones make it exact at every budget.
/// </summary>
/// <remarks>With negative costs, Bellman-Ford runs first. Measured from its distances, the floors, no arc is negative (Johnson 1977).</remarks>
internal sealed class ParetoSearch(Graph reversed, long[] floors, long[] spendable)
{
    // An entry in an array that is being doubled, and as much again for the buffers that merging has left.
    private const int BytesPerEntry = 144;

    private readonly PriorityQueue<int, ParetoPoint> _open = new();
    private readonly List<(int State, long Budget, long Cost)> _found = [];
    private readonly long[] _settledBudgets = Array.ConvertAll(floors, _ => CostArithmetic.Infinity);

    // One queued entry of each state, which spares the queue most of those it dominates.
    private readonly ParetoPoint[] _queued = Array.ConvertAll(floors, _ => new ParetoPoint(CostArithmetic.Infinity, CostArithmetic.Infinity));

    /// <summary>The undominated pairs of budget and cost, each state's by rising cost.</summary>
    public static List<(int State, long Budget, long Cost)> Run(Factor factor, ArcSet[] sets, ConstructionContext construction)
    {
        long bound = construction.Labels.Bound;
        long[] fromStart = construction.Graph.Reverse(factor.Size, sets, factor.Initial, bound);
        long[] floors = sets.Any(set => set.Primary < 0) ? new BellmanFord(construction.Graph, factor.ExitCosts, construction.Meter).Run() : new long[factor.Size];
        var search = new ParetoSearch(construction.Graph, floors, Array.ConvertAll(fromStart, spent => bound - spent));
        return search.Run(factor.ExitCosts, construction.Meter);
    }

    private List<(int State, long Budget, long Cost)> Run(long[] exitCosts, BuildMeter meter)
    {
        for (int state = 0; state < floors.Length; state++)
        {
            if (floors[state] == CostArithmetic.MinusInfinity)
                Settle(state, 0, CostArithmetic.MinusInfinity);
            else if (exitCosts[state] != CostArithmetic.Infinity)
                Offer(state, 0, exitCosts[state]);
        }

        ArcSet[] sets = reversed.Sets;
        long[] settledBudgets = _settledBudgets;
        while (_open.TryDequeue(out int state, out ParetoPoint entry))
        {
            if (entry.Budget >= settledBudgets[state])
                continue;
            if (!meter.HasTimeAfter(16 + reversed[state].Length) || (long)BytesPerEntry * (_found.Count + _open.Count - floors.Length) > meter.FreeBytes)
            {
                SettleRest(entry.Excess);
                break;
            }

            long cost = floors[state] + entry.Excess;
            Settle(state, entry.Budget, cost);
            foreach ((int before, int set) in reversed[state])
            {
                long budget = entry.Budget + sets[set].Secondary;
                if (budget < settledBudgets[before] && budget <= spendable[before])
                    Offer(before, budget, CostArithmetic.Add(cost, sets[set].Primary));
            }
        }

        return _found;
    }

    private void Offer(int state, long budget, long cost)
    {
        var entry = new ParetoPoint(cost - floors[state], budget);
        ref ParetoPoint queued = ref _queued[state];
        if (queued.Excess <= entry.Excess && queued.Budget <= budget)
            return;
        if (queued.Budget >= _settledBudgets[state] || entry.CompareTo(queued) < 0)
            queued = entry;
        _open.Enqueue(state, entry);
    }

    private void Settle(int state, long budget, long cost)
    {
        _settledBudgets[state] = budget;
        _found.Add((state, budget, cost));
    }

    /// <summary>Stops early: whatever is not settled yet exceeds its floor by at least as much as the last entry.</summary>
    private void SettleRest(long excess)
    {
        for (int state = 0; state < floors.Length; state++)
        {
            if (_settledBudgets[state] > 0 && floors[state] != CostArithmetic.Infinity)
                Settle(state, 0, (long)Math.Min((decimal)floors[state] + excess, OspTask.MaxMagnitude));
        }
    }

    /// <summary>A path to the goal: its primary cost above the floor, and its secondary cost.</summary>
    private readonly record struct ParetoPoint(long Excess, long Budget) : IComparable<ParetoPoint>
    {
        public int CompareTo(ParetoPoint other) => Excess != other.Excess ? Excess.CompareTo(other.Excess) : Budget.CompareTo(other.Budget);
    }
}
