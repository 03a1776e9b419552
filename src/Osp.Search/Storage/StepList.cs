using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>A parent that is being expanded, with all that its steps need of it.</summary>
internal unsafe struct Origin
{
    public ulong* State;

    /// <summary>A bit for each operator that <see cref="MovePruning"/> rules out here.</summary>
    public ulong* Redundant;
    public long Cost;
    public long Budget;
    public Worth Worth;
    public uint Id;
}

/// <summary>The applicable operators of a batch. A step is one word: an operator, and the place of its <see cref="Origin"/>.</summary>
internal sealed unsafe class StepList(MemoryAccount account)
{
    private NativeArray<ulong> _steps = new(account);

    public ulong* First => _steps.Pointer;

    public int Count { get; set; }

    public ulong* End
    {
        get => First + Count;
        set
        {
            Debug.Assert(value >= First && value <= First + _steps.Length, "The end is outside the list.");
            Count = (int)(value - First);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(int action, int origin) => ((ulong)(uint)action << 32) | (uint)origin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint OperatorOf(ulong step) => (nint)(step >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint OriginOf(ulong step) => (uint)step;

    /// <summary>Makes room for more steps, and returns the place of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* Reserve(long more)
    {
        _steps.Reserve(Count + more);
        return End;
    }

    public void Free()
    {
        _steps.Free();
        Count = 0;
    }
}
