using System.Runtime.CompilerServices;
using Osp.Runtime;

namespace Osp.Search.Storage;

/// <summary>
/// The loops that touch every state. Each call handles a batch, so the virtual call that picks the task's
/// instantiation is paid once for hundreds of states. A kernel has no state, so one can replace another mid-search.
/// </summary>
internal abstract unsafe class Kernel
{
    /// <summary>Lists the operators whose preconditions hold, forbidden ones included, in room for one more than there are; returns their number.</summary>
    public abstract int Applicable(ReadOnlySpan<ulong> state, Span<int> operators);

    /// <summary>Appends the parents' successors to the batch, and offers those that are better plans.</summary>
    public abstract void Expand(Expansion work);

    /// <summary>Stores the new states without labels, updates those reached more cheaply, and lists both. Room for all must be reserved.</summary>
    public abstract int Insert(Successor* successors, int count, NodeStore store, StateTable table, Opened* opened);

    /// <summary>Enters the next nodes into a table that is being rebuilt.</summary>
    public abstract void Index(NodeStore store, StateTable table, uint count);
}

/// <remarks>These loops skip the JIT's tiers, which a search of a second cannot wait for. Others do not, so that they can be precompiled.</remarks>
[SkipLocalsInit]
internal sealed partial class Kernel<TTask>(TTask task) : Kernel
    where TTask : struct, IPackedTask
{
    private TTask _task = task;

    public override int Applicable(ReadOnlySpan<ulong> state, Span<int> operators) => _task.Applicable(ref Unsafe.AsRef(in state[0]), ref operators[0]);
}
