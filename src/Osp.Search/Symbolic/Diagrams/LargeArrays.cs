using System.Runtime.InteropServices;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

/// <summary>Work on large arrays in pieces, with a checkpoint between them, since a gigabyte takes longer than a slice of time.</summary>
internal static class LargeArrays
{
    public const int Piece = 1 << 16;

    public static void Clear<T>(in NativeArray<T> array, Action checkpoint)
        where T : unmanaged
    {
        for (long start = 0; start < array.Length; start += Piece)
        {
            MemoryMarshal.CreateSpan(ref array[start], (int)Math.Min(Piece, array.Length - start)).Clear();
            checkpoint();
        }
    }

    /// <summary>Moves an array to <paramref name="old"/> and puts a new one of undefined items in its place. Both stay in fields, for disposal at a checkpoint.</summary>
    public static void Replace<T>(ref NativeArray<T> array, ref NativeArray<T> old, long length, MemoryAccount account)
        where T : unmanaged
    {
        var fresh = new NativeArray<T>(account);
        fresh.Resize(length);
        (old, array) = (array, fresh);
    }
}
