using System.Runtime.CompilerServices;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>Transitions that cost the same.</summary>
internal readonly record struct ArcSet(long[] Transitions, long Secondary, long Primary = 0);

/// <summary>A factor's transitions by state, for shortest paths. One instance is filled again and again, to spare the collector.</summary>
internal sealed class Graph(BuildMeter meter)
{
    private int[] _starts = [];
    private (int State, int Set)[] _arcs = [];

    public int Size { get; private set; }

    public ArcSet[] Sets { get; private set; } = [];

    public ReadOnlySpan<(int State, int Set)> this[int state] => _arcs.AsSpan(_starts[state], _starts[state + 1] - _starts[state]);

    /// <summary>The secondary distance of each state from <paramref name="initial"/>; then the graph holds, reversed, the arcs that can be taken within the bound.</summary>
    public long[] Reverse(int size, ArcSet[] sets, int initial, long bound)
    {
        Size = size;
        Sets = sets;
        Fill(null, bound);
        long[] distances = Distances(state => state == initial, bound);
        Fill(distances, bound);
        return distances;
    }

    /// <summary>Dijkstra's algorithm under the secondary cost; infinity past the bound.</summary>
    public long[] Distances(Func<int, bool> isOrigin, long bound)
    {
        ArcSet[] sets = Sets;
        long[] distances = new long[Size];
        var heap = new CostHeap(Size);
        for (int state = 0; state < Size; state++)
        {
            if (isOrigin(state))
                heap.Offer(state, 0);
            else
                distances[state] = CostArithmetic.Infinity;
        }

        while (heap.TryTake(out int state))
        {
            long start = distances[state];
            ReadOnlySpan<(int State, int Set)> arcs = this[state];
            meter.Spend(arcs.Length);
            foreach ((int next, int set) in arcs)
            {
                long distance = start + sets[set].Secondary;
                if (distance < distances[next] && distance <= bound)
                    heap.Offer(next, distances[next] = CostArithmetic.Add(distance, 0));
            }
        }

        return distances;
    }

    /// <summary>Forward without <paramref name="reached"/>, backward with it. A loop matters only at a negative cost.</summary>
    private void Fill(long[]? reached, long bound)
    {
        int[] next = _starts = new int[Size + 2];
        int near = reached is null ? 32 : 0, far = 32 - near;
        foreach (ArcSet set in Sets)
        {
            meter.Spend(set.Transitions.Length);
            foreach (long transition in set.Transitions)
            {
                if (Counts(transition, set, reached, bound))
                    next[(int)(transition >> near) + 2]++;
            }
        }

        for (int state = 2; state < next.Length; state++)
            next[state] += next[state - 1];
        if (_arcs.Length < next[^1])
            _arcs = GC.AllocateUninitializedArray<(int, int)>(next[^1] + (next[^1] / 4));
        (int State, int Set)[] arcs = _arcs;
        for (int index = 0; index < Sets.Length; index++)
        {
            ArcSet set = Sets[index];
            meter.Spend(set.Transitions.Length);
            foreach (long transition in set.Transitions)
            {
                if (Counts(transition, set, reached, bound))
                    arcs[next[(int)(transition >> near) + 1]++] = ((int)(transition >> far), index);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Counts(long transition, ArcSet set, long[]? reached, long bound) =>
        (Transitions.Source(transition) != Transitions.Target(transition) || set.Primary < 0)
        && (reached is null || reached[Transitions.Source(transition)] <= bound - set.Secondary);
}
