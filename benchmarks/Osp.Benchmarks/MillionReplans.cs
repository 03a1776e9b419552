using System.Diagnostics;
using Osp.Benchmarks.Courier;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>Replans a million times from a random start, budget, fee and closed road, and shows the memory along the way.</summary>
internal static class MillionReplans
{
    private const int Rounds = 10, ReplansInRound = 100_000;

    public static int Run()
    {
        var random = new Random(1);
        Place[] places = [Village.Depot, Village.Bakery, Village.School, Village.Mill, Village.Clinic, Village.Farm];
        Parcel[] parcels = [Village.Medicine, Village.Books, Village.Flour, Village.Cake, Village.Eggs];
        Drive[] drives = [.. places.SelectMany(from => places, (from, to) => new Drive(Village.Van, from, to))];
        using Replanner planner = Village.CreatePlanner();

        Console.WriteLine("  Replans  Allocated (B)  Native (B)  Working set (KB)  Mean utility  Mean time (us)");
        for (int round = 1; round <= Rounds; round++)
        {
            var (allocatedBefore, start, utility) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp(), 0m);
            for (int replan = 0; replan < ReplansInRound; replan++)
            {
                planner.Reset();
                planner.Start[Facts.VanAt(Village.Van, Village.Depot)] = false;
                planner.Start[Facts.VanAt(Village.Van, places[random.Next(places.Length)])] = true;
                planner.SetUtility(Facts.Delivered(parcels[random.Next(parcels.Length)]), random.Next(1, 80) * 0.25m);
                planner.Forbid(drives[random.Next(drives.Length)]);
                planner.Budget = random.Next(10, 40);
                planner.Solve();
                utility += planner.Utility;
            }

            var (allocated, time) = (GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, Stopwatch.GetElapsedTime(start));
            Console.WriteLine(
                $"{round * ReplansInRound,9:N0}  {allocated,13:N0}  {planner.Statistics.MemoryBytes,10:N0}  {Environment.WorkingSet >> 10,16:N0}  {utility / ReplansInRound,12:F2}  {time.TotalMicroseconds / ReplansInRound,14:F1}");
        }

        return 0;
    }
}
