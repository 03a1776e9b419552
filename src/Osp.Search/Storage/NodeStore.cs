using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Search.Memory;

namespace Osp.Search.Storage;

/// <summary>
/// The stored states, numbered in order of arrival. A node is its state, its parent's id and, unless its place
/// implies it, its cost in as few bytes as the bound needs. The operator is not kept: a plan finds it again.
/// </summary>
internal sealed unsafe class NodeStore(MemoryAccount account)
{
    public const uint NoParent = uint.MaxValue;
    public const int NoOperator = -1;

    private readonly PagedArray _pages = new(account);

    public uint Count { get; set; }

    /// <summary>The bits of the word after the parent that hold the cost; 0 when none is stored.</summary>
    public ulong CostMask { get; private set; }

    /// <summary>The words of a node before its parent.</summary>
    public int Words { get; private set; }

    public PagedArray.View Records => _pages.Records;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref uint Parent(byte* node, int words) => ref *(uint*)(node + (words * sizeof(ulong)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Cost(byte* node, int words, ulong mask) => (long)(Unsafe.ReadUnaligned<ulong>(CostAddress(node, words)) & mask);

    /// <summary>Sets the cost of the newest node. The write runs on into the unused room after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InitializeCost(byte* node, int words, long cost) => Unsafe.WriteUnaligned(CostAddress(node, words), cost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ReplaceCost(byte* node, int words, ulong mask, long cost) =>
        Unsafe.WriteUnaligned(CostAddress(node, words), (Unsafe.ReadUnaligned<ulong>(CostAddress(node, words)) & ~mask) | (ulong)cost);

    /// <summary>Empties the store, for states of so many words and for costs up to <paramref name="maxCost"/>, or for no costs.</summary>
    public void Reset(int words, long? maxCost)
    {
        Words = words;

        // A shortened cost is the low bytes of a word, which come first only on a little-endian machine.
        int bytes = maxCost is not { } most ? 0 : BitConverter.IsLittleEndian ? (BitOperations.Log2((ulong)most) / 8) + 1 : sizeof(ulong);
        CostMask = bytes == 0 ? 0 : ulong.MaxValue >> (64 - (8 * bytes));
        _pages.Reset((words * sizeof(ulong)) + sizeof(uint) + bytes);
        Count = 0;
    }

    public void Reserve(long more) => _pages.Reserve(Count + more);

    public void Free()
    {
        _pages.Free();
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* CostAddress(byte* node, int words) => node + (words * sizeof(ulong)) + sizeof(uint);
}
