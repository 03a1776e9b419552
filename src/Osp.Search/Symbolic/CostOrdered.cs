namespace Osp.Search.Symbolic;

/// <summary>Look-ups in lists that are sorted by rising cost.</summary>
internal static class CostOrdered
{
    /// <summary>The index of the last item that costs at most <paramref name="cost"/>, or -1.</summary>
    public static int LastUpTo<T>(ReadOnlySpan<T> items, long cost, Func<T, long> costOf)
    {
        int low = 0, high = items.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = costOf(items[middle]) <= cost ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }
}
