using System.Diagnostics;
using System.Globalization;

namespace Osp.Cli.Supervision;

/// <summary>The memory of the whole process.</summary>
internal static class ProcessMemory
{
    private const string HeapLimit = "GCHeapHardLimit";
    private const long ResultBytes = 8 << 20;

    /// <summary>Four fifths of the machine's memory, or of the container's. The runtime's threshold is nine tenths of it.</summary>
    public static long DefaultLimit => GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes / 9 * 8;

    public static long Peak => (OperatingSystem.IsLinux() ? PeakOnLinux() : null) ?? PeakAnywhere();

    /// <summary>Makes the collector work within what the limit leaves it, and throw rather than grow past that.</summary>
    public static void CapManagedHeap(long processLimit)
    {
        const long RuntimeGrowth = 16 << 20, SmallestHeap = 16 << 20;
        long cap = Math.Max(processLimit - Environment.WorkingSet - RuntimeGrowth - ResultBytes, SmallestHeap);
        if (cap + ResultBytes >= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            return;
        AppContext.SetData(HeapLimit, (ulong)cap);
        if (Refresh())
            AppContext.SetData(HeapLimit, (ulong)(cap + ResultBytes));
    }

    /// <summary>Lifts the cap by what was held back. The new cap is already set down, since a full heap could not box it.</summary>
    public static void MakeRoomForResult() => Refresh();

    /// <summary>Between phases, gives the system back the garbage of the last, if it is enough to matter to the next.</summary>
    public static void ReleaseGarbage(long processLimit)
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > processLimit / 16)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private static bool Refresh()
    {
        try
        {
            GC.RefreshMemoryLimit();
            return true;
        }
        catch (InvalidOperationException)
        {
            // The heap is larger already, or the platform has no such cap. The watchdog's readings still hold the limit.
            return false;
        }
    }

    /// <summary>Much quicker to load than <see cref="Process"/>.</summary>
    private static long? PeakOnLinux()
    {
        const string Status = "/proc/self/status", Label = "VmHWM:";
        if (!File.Exists(Status))
            return null;
        ReadOnlySpan<char> text = File.ReadAllText(Status);
        if (text.IndexOf(Label) is not (>= 0 and int start))
            return null;
        text = text[(start + Label.Length)..];
        return long.Parse(text[..text.IndexOf('k')], CultureInfo.InvariantCulture) << 10;
    }

    private static long PeakAnywhere()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
    }
}
