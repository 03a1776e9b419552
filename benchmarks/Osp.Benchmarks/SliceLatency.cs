using System.Diagnostics;
using Osp.Benchmarks.Courier;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>Times every 1 ms slice of a search while it grows from nothing to ten million states.</summary>
internal static class SliceLatency
{
    private const long States = 10_000_000;

    public static int Run(string heuristic)
    {
        // The first run is for the JIT. The second has a new planner, whose tables must all grow.
        Measure(heuristic, States / 20);
        var (times, stored) = Measure(heuristic, States);
        times.Sort();
        double Percentile(double share) => times[(int)Math.Ceiling(share * times.Count) - 1];

        Console.WriteLine($"{times.Count:N0} slices to {stored:N0} states with {heuristic}: {100.0 * times.Count(time => time <= 2) / times.Count:F2}% ended within 2 ms");
        Console.WriteLine($"median {Percentile(0.5):F2} ms, 99% {Percentile(0.99):F2} ms, 99.9% {Percentile(0.999):F2} ms, longest {times[^1]:F2} ms");
        if (stored < States)
            Console.Error.WriteLine("The search ended before it had stored ten million states.");
        return stored < States ? 1 : 0;
    }

    private static (List<double> Milliseconds, long Stored) Measure(string heuristic, long states)
    {
        using Replanner planner = City.CreatePlanner(new() { Heuristic = heuristic });
        planner.Budget *= 2;
        List<double> times = new(1 << 20);
        planner.Begin();
        for (bool ended = false; !ended && planner.Statistics.Stored < states;)
        {
            long start = Stopwatch.GetTimestamp();
            ended = planner.Advance(TimeSpan.FromMilliseconds(1));
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return (times, planner.Statistics.Stored);
    }
}
