namespace System.Runtime.InteropServices;

internal static unsafe class NativeMemory
{
    /// <summary>The block's real address is kept in the word before the aligned one. More than a cache line is only for huge pages, which cannot be asked for here.</summary>
    public static void* AlignedAlloc(nuint bytes, nuint alignment)
    {
        alignment = alignment < 64 ? alignment : 64;
        nint block = Marshal.AllocHGlobal((nint)(bytes + alignment + (nuint)sizeof(nint)));
        var aligned = (nint*)(((nuint)block + (nuint)sizeof(nint) + alignment - 1) & ~(alignment - 1));
        aligned[-1] = block;
        return aligned;
    }

    public static void AlignedFree(void* block) => Marshal.FreeHGlobal(((nint*)block)[-1]);

    public static void Clear(void* block, nuint bytes) => Fill(block, bytes, 0);

    public static void Copy(void* source, void* target, nuint bytes) => Buffer.MemoryCopy(source, target, bytes, bytes);

    public static void Fill(void* block, nuint bytes, byte value)
    {
        for (ulong done = 0; done < bytes; done += int.MaxValue)
            new Span<byte>((byte*)block + done, (int)Math.Min(bytes - done, int.MaxValue)).Fill(value);
    }
}
