using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Osp.Bench.Processes;

/// <summary>
/// A run and all that it started. A supervisor has one run at a time, so on Linux that is every descendant of this
/// process. Elsewhere memory is that of the first process, and only processes that still have their parent are found.
/// </summary>
internal static class ProcessTree
{
    private static readonly bool CanList = File.Exists($"/proc/self/task/{Environment.ProcessId}/children");

    /// <summary>The sum of resident memory now, or one process's peak if that is more.</summary>
    public static long ResidentBytes(Process run)
    {
        if (!CanList)
        {
            try
            {
                run.Refresh();
                return run.WorkingSet64;
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                return 0;
            }
        }

        long sum = 0, peak = 0;
        foreach (int process in Descendants(Environment.ProcessId))
        {
            string status = UnlessGone(() => File.ReadAllText($"/proc/{process}/status"), "");
            sum += Bytes(status, "\nVmRSS:");
            peak = Math.Max(peak, Bytes(status, "\nVmHWM:"));
        }

        return Math.Max(sum, peak);
    }

    public static void Kill(Process run)
    {
        run.Kill(entireProcessTree: !CanList);
        run.WaitForExit();

        // A process can fork while its parent is being killed, hence the loop; one stuck in the kernel cannot die, hence the end.
        for (int round = 0; CanList && round < 5000 && Descendants(Environment.ProcessId).ToArray() is { Length: > 0 } rest; round++)
        {
            Array.ForEach(rest, Linux.Kill);
            Thread.Sleep(2);
            Linux.ReapChildren();
        }
    }

    private static IEnumerable<int> Descendants(int parent) =>
        UnlessGone(() => Directory.GetDirectories($"/proc/{parent}/task"), [])
            .SelectMany(thread => UnlessGone(() => File.ReadAllText($"{thread}/children"), "").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(child => int.Parse(child, CultureInfo.InvariantCulture))
            .SelectMany(child => Descendants(child).Prepend(child));

    private static long Bytes(string status, string key)
    {
        int start = status.IndexOf(key, StringComparison.Ordinal);
        if (start < 0)
            return 0;
        ReadOnlySpan<char> rest = status.AsSpan(start + key.Length);
        return long.Parse(rest[..rest.IndexOf('k')], CultureInfo.InvariantCulture) << 10;
    }

    private static T UnlessGone<T>(Func<T> read, T fallback)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return fallback;
        }
    }
}
