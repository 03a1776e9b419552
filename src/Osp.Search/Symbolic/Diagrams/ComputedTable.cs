using System.Runtime.CompilerServices;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

internal enum Operation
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

/// <summary>Remembers results of operations, forgetting the older of two that collide. Keep it in a mutable field.</summary>
internal unsafe struct ComputedTable(MemoryAccount account, Action checkpoint)
{
    public const int OperandBits = 30;
    public const int EntryBytes = 16;

    private NativeArray<Entry> _entries = new(account);
    private NativeArray<Entry> _old = new(account);
    private int _shift;

    public readonly long Length => _entries.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Key(Operation operation, int first, int second) =>
        ((ulong)operation << (2 * OperandBits)) | ((ulong)(uint)first << OperandBits) | (uint)second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(ulong key, out long result)
    {
        Entry* entry = Slot(key);
        result = entry->Result;
        return entry->Key == key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(ulong key, long result) => *Slot(key) = new Entry(key, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(ulong key) => Memory.Prefetch.Line(Slot(key));

    /// <summary>Changes to a power of two of entries, at least two, keeping what it knows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resize(long length)
    {
        Blocks.Replace(ref _entries, ref _old, length, account);
        _shift = 64 - (int)long.Log2(length);
        Clear();
        for (long index = 0; index < _old.Length; index++)
        {
            Entry entry = _old.Pointer[index];
            if (entry.Key != 0)
                *Slot(entry.Key) = entry;
            if (index % Blocks.Piece == 0)
                checkpoint();
        }

        _old.Free();
    }

    public readonly void Clear() => Blocks.Clear(_entries, checkpoint);

    public void Free()
    {
        _entries.Free();
        _old.Free();
    }

    // The top bits choose the slot, so that resizing writes in sequence.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Entry* Slot(ulong key) => _entries.Pointer + (((key ^ (key >> 37)) * 0x9E3779B97F4A7C15) >> _shift);

    private readonly record struct Entry(ulong Key, long Result);
}
