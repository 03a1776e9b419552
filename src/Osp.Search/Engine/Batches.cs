using System.Runtime.CompilerServices;
using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Storage;

namespace Osp.Search.Engine;

/// <summary>A state about to be expanded.</summary>
internal unsafe struct Parent
{
    public ulong* State;
    public long Cost;
    public uint Id;
}

/// <summary>A state on its way into the store. Its packed words follow it in memory.</summary>
internal struct Successor
{
    public long Cost;
    public uint Parent;
    public int Operator;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe ulong* State(Successor* successor) => (ulong*)(successor + 1);

    /// <summary>The size with the state, in words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Size(int words) => 2 + words;
}

/// <summary>A successor being looked up in the state table.</summary>
internal unsafe struct Probe
{
    public Successor* Successor;
    public ulong Hash;
    public Bucket* Home;

    /// <summary>The stored node that is most likely the same state.</summary>
    public byte* Suspect;
}

/// <summary>A plan that beat the incumbent when it was generated: the path to a parent, and one more operator.</summary>
internal readonly record struct Find(uint Parent, int Operator, long Cost, long Utility);

/// <summary>A node that is new, or cheaper than it was.</summary>
internal readonly record struct Opened(uint Node, long Cost);

/// <summary>Successors gathered so that their table probes can overlap.</summary>
internal sealed unsafe class SuccessorBatch(MemoryAccount account, int words)
{
    private NativeArray<ulong> _records = new(account);

    public int Count { get; set; }

    public Successor* this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Successor*)(_records.Pointer + (index * Successor.Size(words)));
    }

    /// <summary>Makes room for more successors and returns the place of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Successor* Reserve(int more)
    {
        _records.Reserve((Count + (long)more) * Successor.Size(words));
        return this[Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int index, Successor* target)
    {
        *target = *this[index];
        PackedState.Copy(Successor.State(this[index]), Successor.State(target), words);
    }

    /// <summary>Adds the start state.</summary>
    public void AddRoot(ulong* state)
    {
        Successor* root = Reserve(1);
        *root = new Successor { Parent = NodeStore.NoParent };
        PackedState.Copy(state, Successor.State(root), words);
        Count++;
    }

    public void Free()
    {
        _records.Free();
        Count = 0;
    }
}
