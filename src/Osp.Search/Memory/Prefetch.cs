using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Osp.Search.Memory;

internal static unsafe class Prefetch
{
    /// <summary>Starts loading the cache line at a valid address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
        else
            _ = Volatile.Read(ref *(byte*)address);
    }
}
