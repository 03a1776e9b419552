using System.Diagnostics;
using System.Runtime.InteropServices;
using Osp.Cli.Shell;
using Osp.Pddl;

namespace Osp.Cli.Supervision;

/// <summary>
/// Runs a command's work on a thread of its own, and holds it to the time and memory limits and to Ctrl-C.
/// It cancels the work first. Work that does not notice in time, such as a long JIT compilation, is left behind.
/// </summary>
/// <param name="timeLimit">From now.</param>
/// <param name="memoryLimit">In bytes, for the whole process; by default most of what the machine or container has.</param>
internal sealed class Watchdog(TimeSpan? timeLimit = null, long? memoryLimit = null)
{
    private const long MemoryMargin = 8 << 20;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20), Grace = TimeSpan.FromMilliseconds(400);

    private readonly long _start = Stopwatch.GetTimestamp();
    private volatile bool _signalled;
    private TimeSpan _signalledAt;

    /// <summary>False when the tool is hosted in another program, whose heap and signals are not ours to govern.</summary>
    public static bool OwnsProcess { get; set; }

    public long MemoryLimit { get; } = memoryLimit ?? ProcessMemory.DefaultLimit;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public TimeSpan? TimeLeft => timeLimit - Elapsed is { } left ? TimeSpan.FromTicks(Math.Max(left.Ticks, 0)) : null;

    /// <summary>Why the work was cancelled, if it was.</summary>
    public StopReasons Reasons { get; private set; }

    /// <summary>Runs a command that has no partial result, and gives its exit code.</summary>
    public int Run(Limits limits, Func<CancellationToken, int> command)
    {
        int exitCode = 0;
        if (TryRun(limits, cancellation => exitCode = command(cancellation)))
            return exitCode;
        throw Reasons.HasFlag(StopReasons.Memory)
            ? new CommandException(ExitCode.TranslationOutOfMemory, $"Stopped at the memory limit of {Format.Megabytes(MemoryLimit)}.")
            : new CommandException(ExitCode.TranslationOutOfTime, Reasons.HasFlag(StopReasons.Time) ? "Stopped at the time limit." : "Interrupted.");
    }

    /// <summary>False when the work did not return; <see cref="Reasons"/> then says why. Its other exceptions pass through.</summary>
    /// <param name="limits">They decide the size of the stack.</param>
    /// <param name="work">The work.</param>
    /// <param name="onTick">Called on this thread, many times a second, while the work runs.</param>
    public bool TryRun(Limits limits, Action<CancellationToken> work, Action? onTick = null)
    {
        if (OwnsProcess)
            ProcessMemory.CapManagedHeap(MemoryLimit);
        var worker = new Worker(limits, work);
        if (OwnsProcess)
            CatchSignals();

        Watch(worker, onTick);

        // Work that succeeds can leave the heap as full as work that is stopped.
        if (OwnsProcess && (Reasons != StopReasons.None || GC.GetTotalMemory(forceFullCollection: false) > MemoryMargin))
            ProcessMemory.MakeRoomForResult();
        if (Reasons != StopReasons.None && !Stop(worker))
            return false;
        return worker.Returned();
    }

    /// <summary>Runs work that may be given up, such as salvaging an answer after a stop.</summary>
    public static void TryBriefly(Limits limits, TimeSpan time, Action<CancellationToken> work)
    {
        var worker = new Worker(limits, work);
        if (worker.Join(time))
            worker.Returned();
        else
            worker.Cancel();
    }

    private void Watch(Worker worker, Action? onTick)
    {
        try
        {
            while (Reasons == StopReasons.None && !worker.Join(Tick))
            {
                Reasons = Look();
                onTick?.Invoke();
            }
        }
        catch (OutOfMemoryException)
        {
            // When the work has filled the heap, any thread may be the one to find it full.
            Reasons |= StopReasons.Memory;
        }

        if (worker.RanOutOfMemory)
            Reasons |= StopReasons.Memory;
    }

    private StopReasons Look() =>
        (_signalled ? StopReasons.Signal : 0)
        | (Elapsed >= timeLimit ? StopReasons.Time : 0)
        | (Environment.WorkingSet > MemoryLimit - MemoryMargin ? StopReasons.Memory : 0);

    /// <summary>Cancels the work and gives it a moment to end, unless it goes on to pass the memory limit.</summary>
    private bool Stop(Worker worker)
    {
        worker.Cancel();
        for (TimeSpan end = Elapsed + Grace; !worker.Join(Tick / 4);)
        {
            if (Environment.WorkingSet > MemoryLimit)
                Reasons |= StopReasons.Memory;
            else if (Elapsed < end)
                continue;
            return false;
        }

        return true;
    }

    /// <summary>For the rest of the process, so that a signal cannot cut short the writing of the result. A later one can.</summary>
    private void CatchSignals()
    {
        foreach (PosixSignal signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM])
            GCHandle.Alloc(PosixSignalRegistration.Create(signal, OnSignal));
    }

    private void OnSignal(PosixSignalContext context)
    {
        // One Ctrl-C can arrive twice in quick succession, from the terminal and from a parent that forwards it.
        if (!_signalled)
            _signalledAt = Elapsed;
        context.Cancel = Elapsed - _signalledAt < TimeSpan.FromSeconds(1);
        _signalled = true;
    }
}
