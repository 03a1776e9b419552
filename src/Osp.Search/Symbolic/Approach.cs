using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The archived set of the states that are at most so far from a better plan's end.</summary>
internal readonly record struct Reach(long Cost, int Set);

/// <summary>What a backward sweep knew at one moment. It never changes.</summary>
/// <remarks>
/// A reachable state with at most <paramref name="Settled"/> left to spend, which the sweep has not met within that,
/// leads to no plan better than the incumbent. That stays true as the incumbent rises.
/// </remarks>
/// <param name="Incumbent">The sweep started from the states better than this.</param>
/// <param name="Settled">The cost up to which it is complete.</param>
/// <param name="Reaches">By rising cost. Later approaches may share the array, and write only past <paramref name="Count"/>.</param>
/// <param name="Count">The reaches in use.</param>
internal sealed record Approach(long Incumbent, long Settled, Reach[] Reaches, int Count)
{
    public int Within(long budget)
    {
        int low = 0, high = Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Reaches[middle].Cost <= budget ? (middle + 1, high) : (low, middle);
        }

        return low == 0 ? Forest.Empty : Reaches[low - 1].Set;
    }

    public Approach With(Reach reach)
    {
        Reach[] reaches = Reaches;
        if (Count == reaches.Length)
            Array.Resize(ref reaches, (2 * Count) + 4);
        reaches[Count] = reach;
        return this with { Reaches = reaches, Count = Count + 1 };
    }
}
