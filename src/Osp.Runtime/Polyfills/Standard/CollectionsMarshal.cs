using System.Runtime.CompilerServices;

namespace System.Runtime.InteropServices;

internal static class CollectionsMarshal
{
    public static Span<T> AsSpan<T>(List<T>? list) => list is null ? default : Unsafe.As<ListFields<T>>(list).Items.AsSpan(0, list.Count);

    public static void SetCount<T>(List<T> list, int count)
    {
        if (count < list.Count)
            list.RemoveRange(count, list.Count - count);
        while (list.Count < count)
            list.Add(default!);
    }

    /// <summary>The array is a list's first field in every runtime that implements .NET Standard 2.1.</summary>
    private sealed class ListFields<T>
    {
        public T[] Items = null!;
    }
}
