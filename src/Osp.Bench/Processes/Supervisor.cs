using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace Osp.Bench.Processes;

/// <summary>
/// The process between the benchmark and its planners, one for each job. It takes a request a line on standard input,
/// runs it under its limits, and answers in a line. A process that is killed cannot clear up, but its pipes close:
/// at the end of its input the supervisor kills the run and removes the working folder.
/// </summary>
internal static class Supervisor
{
    public static int Serve(CancellationToken signalled)
    {
        if (OperatingSystem.IsLinux())
            Linux.TakeChargeOfDescendants();

        // Neither is disposed: the reader may use them until the process ends.
        CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(signalled);
        BlockingCollection<string> requests = [];
        new Thread(() =>
        {
            using StreamReader input = new(Console.OpenStandardInput());
            while (input.ReadLine() is { } line)
                requests.Add(line, CancellationToken.None);
            stop.Cancel();
        })
        { IsBackground = true }.Start();

        DirectoryInfo scratch = Directory.CreateTempSubdirectory("osp-bench-");
        try
        {
            using StreamWriter output = new(Console.OpenStandardOutput()) { AutoFlush = true };
            string folder = Path.Combine(scratch.FullName, "run");
            output.WriteLine(folder);
            foreach (string line in requests.GetConsumingEnumerable(stop.Token))
            {
                if (Directory.Exists(folder))
                    Directory.Delete(folder, recursive: true);
                Directory.CreateDirectory(folder);
                ProcessOutcome outcome = Run(JsonSerializer.Deserialize(line, BenchJson.Default.ProcessRequest)!, folder, stop.Token);
                output.WriteLine(JsonSerializer.Serialize(outcome, BenchJson.Default.ProcessOutcome));
            }
        }
        catch (Exception error) when (error is OperationCanceledException or JsonException)
        {
            // The benchmark has ended, perhaps in the middle of a line.
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        return BenchExit.Success;
    }

    private static ProcessOutcome Run(ProcessRequest request, string folder, CancellationToken stop)
    {
        using Process process = new();
        process.StartInfo = new ProcessStartInfo(request.Command[0], request.Command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        double? cpuBefore = CpuSeconds();
        Stopwatch clock = Stopwatch.StartNew();
        Stream input;
        try
        {
            input = request.Stdin is null ? Stream.Null : File.OpenRead(request.Stdin);
            process.Start();
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            return new ProcessOutcome(Ending.NotStarted, Error: error.Message);
        }

        OutputTail output = new(process.StandardOutput.BaseStream), errors = new(process.StandardError.BaseStream);
        Stream pipe = process.StandardInput.BaseStream;
        new Thread(() => Feed(input, pipe)) { IsBackground = true }.Start();

        (Ending ending, long peak) = Watch(process, request, clock, stop);
        double wall = clock.Elapsed.TotalSeconds;
        ProcessTree.Kill(process);
        stop.ThrowIfCancellationRequested();
        return new ProcessOutcome(ending, process.ExitCode, wall, CpuSeconds() - cpuBefore, peak, output.Finish(), errors.Finish());
    }

    private static (Ending Ending, long PeakBytes) Watch(Process process, ProcessRequest request, Stopwatch clock, CancellationToken stop)
    {
        long peak = 0;
        for (int pause = 5; !process.WaitForExit(pause) && !stop.IsCancellationRequested; pause = Math.Min(2 * pause, 50))
        {
            peak = Math.Max(peak, ProcessTree.ResidentBytes(process));
            if (peak > request.Bytes)
                return (Ending.KilledForMemory, peak);
            if (clock.Elapsed.TotalSeconds > request.Seconds)
                return (Ending.KilledForTime, peak);
        }

        return (Ending.Exited, peak);
    }

    private static void Feed(Stream input, Stream pipe)
    {
        try
        {
            using (input)
            using (pipe)
                input.CopyTo(pipe);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The planner need not read all of its input.
        }
    }

    private static double? CpuSeconds() => OperatingSystem.IsLinux() ? Linux.ChildrenCpuSeconds() : null;
}
