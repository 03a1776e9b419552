using System.Buffers;
using System.Runtime.InteropServices;

namespace System;

/// <summary>Methods of spans, lists and sequences that came after .NET Standard 2.1.</summary>
internal static class Net8Extensions
{
    public static bool Contains<T>(this ReadOnlySpan<T> span, T value)
        where T : IEquatable<T> => span.IndexOf(value) >= 0;

    public static bool ContainsAnyExcept<T>(this ReadOnlySpan<T> span, T value)
        where T : IEquatable<T>
    {
        foreach (T item in span)
        {
            if (!item.Equals(value))
                return true;
        }

        return false;
    }

    public static bool ContainsAnyExceptInRange(this ReadOnlySpan<int> span, int least, int most)
    {
        foreach (int item in span)
        {
            if (item < least || item > most)
                return true;
        }

        return false;
    }

    public static void Sort<T>(this Span<T> span, Comparison<T>? comparison = null)
    {
        T[] copy = ArrayPool<T>.Shared.Rent(span.Length);
        span.CopyTo(copy);
        Array.Sort(copy, 0, span.Length, comparison is null ? null : Comparer<T>.Create(comparison));
        copy.AsSpan(0, span.Length).CopyTo(span);
        ArrayPool<T>.Shared.Return(copy, clearArray: true);
    }

    public static void AddRange<T>(this List<T> list, ReadOnlySpan<T> items)
    {
        foreach (T item in items)
            list.Add(item);
    }

    public static void CopyTo<T>(this List<T> list, Span<T> destination) => CollectionsMarshal.AsSpan(list).CopyTo(destination);

    public static IOrderedEnumerable<T> Order<T>(this IEnumerable<T> items, IComparer<T>? comparer = null) => items.OrderBy(static item => item, comparer);

    public static IEnumerable<T> DistinctBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> key) => items.GroupBy(key).Select(static group => group.First());

    public static IEnumerable<(TFirst First, TSecond Second)> Zip<TFirst, TSecond>(this IEnumerable<TFirst> first, IEnumerable<TSecond> second) =>
        first.Zip(second, static (left, right) => (left, right));

    public static float NextSingle(this Random random) => random.Next(1 << 24) / (float)(1 << 24);

    public static void Shuffle<T>(this Random random, Span<T> items)
    {
        for (int i = 0; i < items.Length - 1; i++)
        {
            int other = random.Next(i, items.Length);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    public static void AddBytes(this ref HashCode hash, ReadOnlySpan<byte> bytes)
    {
        foreach (byte item in bytes)
            hash.Add(item);
    }
}
