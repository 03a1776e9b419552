using System.Runtime.InteropServices;

namespace Osp.Bench.Processes;

/// <summary>The system calls that <see cref="System.Diagnostics.Process"/> lacks.</summary>
internal static unsafe partial class Linux
{
    private const int SigKill = 9, NoHang = 1, SetChildSubreaper = 36, UsageOfChildren = -1;
    private const int SetDescriptorFlags = 2, SetStatusFlags = 4, SetOwner = 8, SetSignal = 10, CloseOnExec = 1, Async = 0x2000;

    /// <summary>Makes sure that no descendant can get away from this process, or outlive it.</summary>
    public static void TakeChargeOfDescendants()
    {
        // Orphans become our children instead of init's, so even a daemon stays in the tree.
        _ = prctl(SetChildSubreaper, 1, 0, 0, 0);

        // In a session of its own, this process survives a signal to the benchmark's whole group, and can clear up.
        // Should it be killed itself, the kernel closes the pipe's write end and tells the read end's owner, our group,
        // with SIGKILL. Descendants keep the read end open by inheriting it.
        int* ends = stackalloc int[2];
        if (setsid() < 0 || pipe(ends) < 0)
            return;
        _ = fcntl(ends[1], SetDescriptorFlags, CloseOnExec);
        _ = fcntl(ends[0], SetOwner, -Environment.ProcessId);
        _ = fcntl(ends[0], SetSignal, SigKill);
        _ = fcntl(ends[0], SetStatusFlags, Async);
    }

    public static void Kill(int process) => _ = kill(process, SigKill);

    public static void ReapChildren()
    {
        while (waitpid(-1, null, NoHang) > 0)
        {
        }
    }

    /// <summary>The user and system time of all descendants that have ended.</summary>
    public static double ChildrenCpuSeconds()
    {
        // struct rusage: two timevals, then fourteen longs.
        nint* usage = stackalloc nint[18];
        _ = getrusage(UsageOfChildren, usage);
        return usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6);
    }

    [LibraryImport("libc")]
    private static partial int prctl(int option, nint first, nint second, nint third, nint fourth);

    [LibraryImport("libc")]
    private static partial int setsid();

    [LibraryImport("libc")]
    private static partial int pipe(int* ends);

    [LibraryImport("libc")]
    private static partial int fcntl(int descriptor, int command, nint argument);

    [LibraryImport("libc")]
    private static partial int kill(int process, int signal);

    [LibraryImport("libc")]
    private static partial int waitpid(int process, int* status, int options);

    [LibraryImport("libc")]
    private static partial int getrusage(int who, nint* usage);
}
