using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Symbolic;

/// <summary>Orders variables so that those which an operator links are close, by local search on their squared distances (Kissmann and Edelkamp 2011).</summary>
internal sealed class VariableOrder
{
    private const int Starts = 8;

    // Bounds on the work, in links: for listing them, and for one search.
    private const int MaxPairs = 4096;
    private const long MaxVisits = 20_000_000;

    private readonly int[][] _neighbours;
    private readonly Action _checkpoint;

    public VariableOrder(OspTask task, Action checkpoint)
    {
        _checkpoint = checkpoint;
        var linked = new HashSet<int>[task.Variables.Length];
        for (int variable = 0; variable < linked.Length; variable++)
            linked[variable] = [];
        foreach (GroundOperator action in task.Operators)
        {
            checkpoint();
            if (action.Cost > task.Bound || (long)action.Effects.Length * (action.Effects.Length + action.Preconditions.Length) > MaxPairs)
                continue;
            foreach (Effect effect in action.Effects)
            {
                foreach (Fact fact in action.Preconditions)
                    Link(fact.Variable, effect.Fact.Variable);
                foreach (Fact fact in effect.Conditions)
                    Link(fact.Variable, effect.Fact.Variable);
                foreach (Effect other in action.Effects)
                    Link(other.Fact.Variable, effect.Fact.Variable);
            }
        }

        _neighbours = Array.ConvertAll(linked, static set => set.ToArray());

        void Link(int first, int second)
        {
            if (first != second && linked[first].Add(second))
                linked[second].Add(first);
        }
    }

    /// <summary>The best of a few local optima: one from the task's own order, the others from random ones.</summary>
    public int[] Search()
    {
        var random = new Random(0);
        int[] order = [.. Enumerable.Range(0, _neighbours.Length)], best = order;
        double least = double.MaxValue;
        long visits = MaxVisits;
        for (int start = 0; start < Starts && visits > 0; start++)
        {
            order = [.. order];
            if (start > 0)
                random.Shuffle(order);
            double length = Descend(order, ref visits);
            if (length < least)
                (least, best) = (length, order);
        }

        return best;
    }

    // With the sum of each variable's neighbours' positions at hand, the gain of a swap takes constant time.
    [MethodImpl(Jit.AggressiveOptimization)]
    private double Descend(int[] order, ref long visits)
    {
        int count = order.Length;
        long[] sums = new long[count];
        int[] markedBy = new int[count];
        Array.Fill(markedBy, -1);
        for (int position = 0; position < count; position++)
            Shift(order[position], position, sums);

        for (bool improved = true; improved && visits > 0;)
        {
            improved = false;
            for (int high = 0; high < count && visits > 0; high++)
            {
                _checkpoint();
                visits -= count - high;
                MarkNeighbours(order[high], markedBy);
                for (int low = high + 1; low < count; low++)
                {
                    int upper = order[high], lower = order[low];
                    long distance = low - high;
                    long change = ((long)(_neighbours[upper].Length - _neighbours[lower].Length) * (low + high)) - (2 * (sums[upper] - sums[lower]));
                    if (change + (markedBy[lower] == upper ? 2 * distance : 0) >= 0)
                        continue;
                    (order[high], order[low], improved) = (lower, upper, true);
                    Shift(upper, distance, sums);
                    Shift(lower, -distance, sums);
                    MarkNeighbours(lower, markedBy);
                    visits -= _neighbours[upper].Length + _neighbours[lower].Length;
                }
            }
        }

        double length = 0;
        for (int position = 0; position < count; position++)
            length += (double)position * (((long)_neighbours[order[position]].Length * position) - sums[order[position]]);
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shift(int variable, long distance, long[] sums)
    {
        foreach (int neighbour in _neighbours[variable])
            sums[neighbour] += distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkNeighbours(int variable, int[] markedBy)
    {
        foreach (int neighbour in _neighbours[variable])
            markedBy[neighbour] = variable;
    }
}
