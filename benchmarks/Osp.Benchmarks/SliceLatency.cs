using System.Diagnostics;
using Osp.Benchmarks.Courier;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>Times 1 ms slices of searches that grow from nothing, each until it ends or has ten million states.</summary>
internal static class SliceLatency
{
    private const long States = 10_000_000;
    private const int Slices = 6000;

    public static int Run(string heuristic)
    {
        // The first run is for the JIT.
        Measure(heuristic, Slices / 2);
        List<double> times = Measure(heuristic, Slices);
        times.Sort();
        double Percentile(double share) => times[(int)Math.Ceiling(share * times.Count) - 1];

        Console.WriteLine($"{times.Count:N0} slices with {heuristic}: {100.0 * times.Count(time => time <= 2) / times.Count:F2}% ended within 2 ms");
        Console.WriteLine($"median {Percentile(0.5):F2} ms, 99% {Percentile(0.99):F2} ms, 99.9% {Percentile(0.999):F2} ms, longest {times[^1]:F2} ms");
        return 0;
    }

    private static List<double> Measure(string heuristic, int slices)
    {
        List<double> times = new(slices);
        while (times.Count < slices)
        {
            // A new planner, whose tables must all grow.
            using Replanner planner = City.CreatePlanner(new() { Heuristic = heuristic });
            planner.Budget *= 1.4m;
            planner.Begin();
            for (bool ended = false; !ended && planner.Statistics.Stored < States && times.Count < slices;)
            {
                long start = Stopwatch.GetTimestamp();
                ended = planner.Advance(TimeSpan.FromMilliseconds(1));
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }
        }

        return times;
    }
}
