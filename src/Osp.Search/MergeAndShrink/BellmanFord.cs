using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>Step III under primary costs of either sign: each state's distance to the goal, minus infinity where a path to it can take in a negative cycle.</summary>
/// <remarks>A cycle among the states' best successors is negative. Looking for one now and then finds it long before the usual count of rounds would.</remarks>
internal sealed class BellmanFord(Graph reversed, long[] exitCosts, BuildMeter meter)
{
    private readonly long[] _distances = [.. exitCosts];
    private readonly int[] _successors = [.. exitCosts.Select(_ => -1)];

    public long[] Run()
    {
        long[] distances = _distances;
        bool[] isQueued = Array.ConvertAll(distances, distance => distance != CostArithmetic.Infinity);
        Queue<int> queue = new(Enumerable.Range(0, distances.Length).Where(state => isQueued[state]));
        for (long scans = 1; queue.TryDequeue(out int state); scans++)
        {
            isQueued[state] = false;
            meter.Spend(reversed[state].Length);
            foreach ((int before, int set) in reversed[state])
            {
                if (distances[state] == CostArithmetic.MinusInfinity)
                    break;
                long distance = CostArithmetic.Add(distances[state], reversed.Sets[set].Primary);
                if (distance >= distances[before])
                    continue;
                distances[before] = distance;
                _successors[before] = state;
                if (distance < -OspTask.MaxMagnitude)
                    Condemn(before);
                if (!isQueued[before])
                    queue.Enqueue(before);
                isQueued[before] = true;
            }

            if (scans % distances.Length == 0)
                CondemnCycles();
        }

        return distances;
    }

    private void CondemnCycles()
    {
        int[] walks = new int[_distances.Length];
        for (int start = 0; start < walks.Length; start++)
        {
            int state = start;
            for (; state >= 0 && walks[state] == 0; state = _successors[state])
                walks[state] = start + 1;
            if (state >= 0 && walks[state] == start + 1)
                Condemn(state);
        }
    }

    /// <summary>Gives minus infinity to a state and to all that lead to it.</summary>
    private void Condemn(int origin)
    {
        _distances[origin] = CostArithmetic.MinusInfinity;
        for (Stack<int> open = new([origin]); open.TryPop(out int state);)
        {
            _successors[state] = -1;
            meter.Spend(reversed[state].Length);
            foreach ((int before, _) in reversed[state])
            {
                if (_distances[before] != CostArithmetic.MinusInfinity)
                    open.Push(before);
                _distances[before] = CostArithmetic.MinusInfinity;
            }
        }
    }
}
