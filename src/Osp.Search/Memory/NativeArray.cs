using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Osp.Search.Memory;

/// <summary>A growable array in a <see cref="MemoryAccount"/>, which frees it at the latest. Keep it in a mutable field and never copy it.</summary>
internal unsafe struct NativeArray<T>(MemoryAccount account)
    where T : unmanaged
{
    /// <summary>Creates an array of zeros.</summary>
    public NativeArray(MemoryAccount account, long length)
        : this(account)
    {
        Resize(length);
        NativeMemory.Clear(Pointer, (nuint)(length * sizeof(T)));
    }

    public T* Pointer { get; private set; }

    public long Length { get; private set; }

    public readonly ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((ulong)index < (ulong)Length, "The index is outside the array.");
            return ref Pointer[index];
        }
    }

    public readonly Span<T> AsSpan(int length)
    {
        Debug.Assert(length <= Length, "The span is longer than the array.");
        return new Span<T>(Pointer, length);
    }

    /// <summary>Makes room for at least so many items, keeping those there are. New ones are undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long length)
    {
        if (length > Length)
            Resize(Math.Max(length, 2 * Length));
    }

    /// <summary>Changes the length, keeping the items that fit. New ones are undefined.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Resize(long length)
    {
        T* items = (T*)account.Allocate(Math.Max(1, length) * sizeof(T));
        NativeMemory.Copy(Pointer, items, (nuint)(Math.Min(length, Length) * sizeof(T)));
        Free();
        Pointer = items;
        Length = length;
    }

    public void Free()
    {
        if (Pointer != null)
            account.Free(Pointer);
        Pointer = null;
        Length = 0;
    }
}
