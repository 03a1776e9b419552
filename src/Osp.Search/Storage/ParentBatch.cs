using System.Runtime.CompilerServices;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>A stored state about to be expanded.</summary>
internal unsafe struct Parent
{
    public ulong* State;
    public long Cost;
    public uint Id;

    /// <summary>The operator that led to it, as <see cref="MovePruning"/> remembers it.</summary>
    public ushort Operator;
}

/// <summary>Parents gathered so that they can be filtered and expanded together.</summary>
internal sealed unsafe class ParentBatch(TaskView view, MemoryAccount account)
{
    public const int Capacity = 256;

    private NativeArray<Parent> _parents = new(account, Capacity);

    public int Count { get; set; }

    /// <summary>Whether <see cref="MovePruning"/> may rely on them to generate what it has skipped elsewhere. Then only a bound may drop one.</summary>
    public bool AreReliedOn { get; set; }

    public Span<Parent> All => _parents.AsSpan(Count);

    public ReadOnlySpan<ulong> StateOf(int index) => new(All[index].State, view.Words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong* state, long cost, uint id, ushort action = MovePruning.None) => _parents[Count++] = new Parent { State = state, Cost = cost, Id = id, Operator = action };

    public void Free() => _parents.Free();
}
