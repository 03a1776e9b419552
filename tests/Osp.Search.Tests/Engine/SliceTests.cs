using System.Runtime.CompilerServices;
using Osp.Search.Heuristics;
using Osp.Search.Memory;

namespace Osp.Search.Tests.Engine;

public sealed class SliceTests
{
    [Test]
    public void A_heuristic_that_is_built_between_slices_finds_the_optimum(
        [Values(HeuristicNames.LandmarkCut, HeuristicNames.MergeAndShrinkStateDelta, HeuristicNames.MergeAndShrinkSoftGoals)] string heuristic)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            using Planner planner = Planner.Create(Errands.Create(seed, places: 6, switches: 5, parcels: 2, bound: 14), new SolveOptions { Heuristic = heuristic });

            // This construction is for another situation, and is dropped.
            planner.Advance(TimeSpan.Zero);
            planner.Situation.Bound += 2;
            for (planner.Begin(); planner.Advance(TimeSpan.FromMilliseconds(3)) == SolveStatus.Running;)
                Assert.That(planner.HasPlan);
            Oracle.Check(planner, planner.Situation.ToTask(), seed);
        }
    }

    [Test]
    public void A_planner_that_is_dropped_in_mid_search_frees_its_memory_and_its_thread()
    {
        MemoryAccount memory = DropPlanner();
        GC.Collect();
        GC.WaitForPendingFinalizers();

        // The finalizer frees the memory only after the thread has ended.
        Assert.That(memory.Used, Is.Zero);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static MemoryAccount DropPlanner()
    {
        Planner planner = Planner.Create(Errands.Huge(), new SolveOptions { FirstInvestment = 1, Without = ~Techniques.Symbolic });
        for (planner.Begin(); !planner.Report().Exists(report => report.Technique == Techniques.Symbolic);)
            Assert.That(planner.Advance(TimeSpan.FromMilliseconds(100)), Is.EqualTo(SolveStatus.Running));
        Assert.That(planner.Memory.Used, Is.Positive);
        return planner.Memory;
    }
}
