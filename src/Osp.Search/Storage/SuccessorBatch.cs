using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>A state on its way into the store. Its words follow it in memory.</summary>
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

/// <summary>Successors gathered so that their table probes can overlap.</summary>
internal sealed unsafe class SuccessorBatch(TaskView view, MemoryAccount account)
{
    private NativeArray<ulong> _records = new(account);
    private int _words = view.Words;

    public int Count { get; set; }

    /// <summary>The place of a successor; or of the next, for which there need be no room yet.</summary>
    public Successor* this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert(index >= 0 && index * Successor.Size(_words) <= _records.Length, "The index is outside the batch.");
            return (Successor*)(_records.Pointer + (index * Successor.Size(_words)));
        }
    }

    /// <summary>Empties the batch, for the states of the search that the view now describes.</summary>
    public void Reset() => (Count, _words) = (0, view.Words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Successor Header(int index) => ref *this[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> StateOf(int index)
    {
        Debug.Assert((index + 1) * Successor.Size(_words) <= _records.Length, "The index is outside the batch.");
        return new Span<ulong>(Successor.State(this[index]), _words);
    }

    /// <summary>Makes room for more successors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int more) => _records.Reserve((Count + (long)more) * Successor.Size(_words));

    /// <summary>Adds a successor, and returns the room for its state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Add(long cost, uint parent, int action)
    {
        Reserve(1);
        Header(Count) = new Successor { Cost = cost, Parent = parent, Operator = action };
        return StateOf(Count++);
    }

    /// <summary>Copies a successor to a place in this batch or another, for which there must be room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int index, SuccessorBatch target, int place)
    {
        Debug.Assert(target._words == _words && (place + 1) * Successor.Size(_words) <= target._records.Length, "The copy does not fit.");
        Successor* from = this[index], to = target[place];
        *to = *from;
        PackedState.Copy(Successor.State(from), Successor.State(to), _words);
    }

    /// <summary>Adds the start state.</summary>
    public void AddRoot() => view.Start.CopyTo(Add(0, NodeStore.NoParent, NodeStore.NoOperator));

    public void Free()
    {
        _records.Free();
        Count = 0;
    }
}
