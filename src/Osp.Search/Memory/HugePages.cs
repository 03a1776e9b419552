using System.Runtime.InteropServices;

namespace Osp.Search.Memory;

/// <summary>Advice to Linux about large blocks. Elsewhere, and if the kernel declines, it has no effect.</summary>
internal static unsafe class HugePages
{
    public const uint Size = 2 << 20;

    private const int DontNeed = 4;
    private const int UseHugePages = 14;

    private static readonly delegate* unmanaged[Cdecl]<void*, nuint, int, int> Advise = FindAdvise();

    public static bool IsAvailable => Advise != null && IntPtr.Size == sizeof(long);

    /// <summary>A random probe into a large table misses the TLB as well as the cache unless its pages are huge.</summary>
    public static void Request(void* block, long bytes) => AdviseWholePages(block, bytes, UseHugePages);

    /// <summary>The C allocator may keep a freed block resident, which the memory limit would count against the search.</summary>
    public static void Release(void* block, long bytes) => AdviseWholePages(block, bytes, DontNeed);

    private static void AdviseWholePages(void* block, long bytes, int advice)
    {
        if (Advise != null && bytes >= Size && (nuint)block % Size == 0)
            _ = Advise(block, (nuint)(bytes - (bytes % Size)), advice);
    }

    private static delegate* unmanaged[Cdecl]<void*, nuint, int, int> FindAdvise()
    {
#if NET
        bool wanted = OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("OSP_HUGE_PAGES") != "0";
        return wanted && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged[Cdecl]<void*, nuint, int, int>)address
            : null;
#else
        return null;
#endif
    }
}
