using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Osp.Search.Memory;

/// <summary>Owns every native block of one planner and holds their sum under a limit. Threads may allocate at once.</summary>
internal sealed unsafe class MemoryAccount : IDisposable
{
    /// <summary>Room for what the runtime allocates between two looks at the process.</summary>
    private const long ProcessMargin = 24 << 20;

    private const long LargeBlock = 1 << 20;

    /// <summary>Room for the blocks of a search of millions of states, so that a warm planner's list of them need not grow.</summary>
    private const int UsualBlocks = 128;

    private readonly Lock _lock = new();
    private readonly Dictionary<nint, long> _blocks = new(UsualBlocks);
    private long _elsewhere;

    ~MemoryAccount() => FreeAll();

    /// <summary>The most that the blocks may take together.</summary>
    public long Limit { get; set; } = long.MaxValue;

    /// <summary>The most that the whole process may take.</summary>
    public long? ProcessLimit { get; set; }

    /// <summary>False for a search in short slices: the first touch of a huge page can take longer than a slice.</summary>
    public bool WantsHugePages { get; set; } = true;

    public long Used { get; private set; }

    /// <summary>What may still be allocated.</summary>
    public long Available
    {
        get
        {
            if (ProcessLimit is not { } process)
                return Limit - Used;

            // Untouched blocks hide part of the rest of the process, so the largest reading stands.
            _elsewhere = Math.Max(_elsewhere, Environment.WorkingSet - Used);
            return Math.Min(Limit, process - _elsewhere - ProcessMargin) - Used;
        }
    }

    /// <summary>A block aligned to a cache line, with undefined contents.</summary>
    /// <exception cref="MemoryLimitException">The block does not fit.</exception>
    public void* Allocate(long bytes)
    {
        long room = bytes;
        return Allocate(bytes, ref room);
    }

    /// <summary>The same with room to <see cref="Extend"/> it, where addresses cost nothing until they are touched.</summary>
    /// <param name="bytes">What counts against the limit for now.</param>
    /// <param name="room">The size that it should be able to reach, and then the size that it can.</param>
    public void* Allocate(long bytes, ref long room)
    {
        lock (_lock)
        {
            Check(bytes);
            room = room > bytes && bytes >= HugePages.Size && HugePages.IsAvailable ? Math.Max(bytes, Math.Min(room, Limit - Used)) : bytes;
            void* block = TryAllocate(room);
            if (block == null && (room == bytes || (block = TryAllocate(room = bytes)) == null))
                throw new MemoryLimitException();
            if (WantsHugePages)
                HugePages.Request(block, room);
            _blocks.Add((nint)block, bytes);
            Used += bytes;
            return block;
        }
    }

    /// <summary>Takes more of a block's room into use.</summary>
    /// <exception cref="MemoryLimitException">It does not fit.</exception>
    public void Extend(void* block, long more)
    {
        lock (_lock)
        {
            Check(more);
            _blocks[(nint)block] += more;
            Used += more;
        }
    }

    public void Free(void* block)
    {
        lock (_lock)
        {
            if (!_blocks.Remove((nint)block, out long bytes))
                return;
            HugePages.Release(block, bytes);
            NativeMemory.AlignedFree(block);
            Used -= bytes;
        }
    }

    /// <summary>For an owner with a finalizer of its own, which must stop the readers of the blocks before they are freed.</summary>
    [SuppressMessage("Usage", "CA1816", Justification = "The owner disposes the account, also when it is finalized.")]
    public void LeaveToOwner() => GC.SuppressFinalize(this);

    public void Dispose()
    {
        FreeAll();
        GC.SuppressFinalize(this);
    }

    private static void* TryAllocate(long bytes)
    {
        try
        {
            return NativeMemory.AlignedAlloc((nuint)bytes, bytes >= HugePages.Size ? HugePages.Size : 64u);
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    private void Check(long bytes)
    {
        if (bytes > (bytes >= LargeBlock ? Available : Limit - Used))
            throw new MemoryLimitException();
    }

    private void FreeAll()
    {
        foreach (nint block in _blocks.Keys)
            NativeMemory.AlignedFree((void*)block);
        _blocks.Clear();
        Used = 0;
    }
}
