using System.Runtime.InteropServices;

namespace Osp.Bench.Results;

/// <summary>Where a run took place, and how many ran side by side.</summary>
internal sealed record Machine(string Host, string Processor, int Cores, long MemoryBytes, string System, string Runtime, int Jobs)
{
    public static Machine Describe(int jobs) => new(
        Environment.MachineName,
        ProcessorName() ?? RuntimeInformation.OSArchitecture.ToString(),
        Environment.ProcessorCount,
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
        RuntimeInformation.OSDescription,
        RuntimeInformation.FrameworkDescription,
        jobs);

    private static string? ProcessorName() => File.Exists("/proc/cpuinfo")
        ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[^1].Trim()
        : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
}
