using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

internal enum MddOperation
{
    Union = 1,
    Intersection,
    Difference,
    Image,
    Closure,
    Loss,
    Count,
    Export,
    Restriction,
}

/// <summary>The computed table: it remembers results of operations, forgetting the older of two that collide. Keep it in a mutable field.</summary>
internal unsafe struct ComputedTable(MemoryAccount account, Action checkpoint)
{
    public const int OperandBits = 30;
    public const int EntryBytes = 16;

    private NativeArray<CachedResult> _entries = new(account);
    private NativeArray<CachedResult> _old = new(account);
    private int _shift;

    public readonly long Length => _entries.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Key(MddOperation operation, int first, int second)
    {
        Debug.Assert((uint)(first | second) >> OperandBits == 0, "An operand does not fit the key.");
        return ((ulong)operation << (2 * OperandBits)) | ((ulong)(uint)first << OperandBits) | (uint)second;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(ulong key, out long result)
    {
        CachedResult* entry = Slot(key);
        result = entry->Result;
        return entry->Key == key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(ulong key, long result) => *Slot(key) = new CachedResult(key, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(ulong key) => Memory.Prefetch.Line(Slot(key));

    /// <summary>Changes to a power of two of entries, at least two, keeping what it knows.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public void Resize(long length)
    {
        Debug.Assert(length >= 2 && long.IsPow2(length), "A hash could fall outside the table.");
        LargeArrays.Replace(ref _entries, ref _old, length, account);
        _shift = 64 - (int)long.Log2(length);
        Clear();
        for (long index = 0; index < _old.Length; index++)
        {
            CachedResult entry = _old[index];
            if (entry.Key != 0)
                *Slot(entry.Key) = entry;
            if (index % LargeArrays.Piece == 0)
                checkpoint();
        }

        _old.Free();
    }

    public readonly void Clear() => LargeArrays.Clear(_entries, checkpoint);

    public void Free()
    {
        _entries.Free();
        _old.Free();
    }

    // The top bits choose the slot, so that resizing writes in sequence.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly CachedResult* Slot(ulong key) => _entries.Pointer + (((key ^ (key >> 37)) * 0x9E3779B97F4A7C15) >> _shift);

    private readonly record struct CachedResult(ulong Key, long Result);
}
