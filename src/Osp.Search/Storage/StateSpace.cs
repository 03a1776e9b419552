using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>What any search on single states needs: the task, memory to store states in, and the code that makes successors.</summary>
internal sealed class StateSpace(TaskView view, MemoryAccount memory, Kernel kernel)
{
    public TaskView View => view;

    public MemoryAccount Memory => memory;

    /// <summary>Any thread may replace it by one for the same task, also in the middle of a search.</summary>
    public Kernel Kernel
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    } = kernel;

    /// <summary>Set once a solve has run long enough to pay for testing many states at once.</summary>
    public PreconditionTrie? Trie
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    /// <summary>With so many parents a batch is tested at once, whatever that costs. Tests lower it.</summary>
    public long AlwaysSliced { get; set; } = long.MaxValue;
}
