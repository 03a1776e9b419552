using System.Runtime.CompilerServices;

namespace Osp.Search.Memory;

internal static unsafe class Prefetch
{
    /// <summary>Starts loading the cache line at a valid address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line(void* address)
    {
#if NET
        if (System.Runtime.Intrinsics.X86.Sse.IsSupported)
        {
            System.Runtime.Intrinsics.X86.Sse.Prefetch0(address);
            return;
        }
#endif
        _ = Volatile.Read(ref *(byte*)address);
    }
}
