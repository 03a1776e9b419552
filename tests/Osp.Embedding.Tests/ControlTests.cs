using Osp.Embedding.Tests.Courier;
using Osp.Embedding.Tests.Harbour;

namespace Osp.Embedding.Tests;

public class ControlTests
{
    /// <summary>With this, the city takes far longer than any test waits.</summary>
    private static readonly SolveOptions Blind = new() { Heuristic = "blind" };

    private static IEnumerable<TestCaseData> Limits =>
    [
        new(Blind with { TimeLimit = TimeSpan.FromMilliseconds(30) }, SolveStatus.Timeout),
        new(Blind with { NodeLimit = 2000 }, SolveStatus.NodeLimit),
        new(Blind with { MemoryLimit = 2 << 20 }, SolveStatus.Memory),
    ];

    [TestCaseSource(nameof(Limits))]
    public void A_stopped_search_gives_its_best_plan_and_its_gap(SolveOptions options, SolveStatus expected)
    {
        PlanResult result = City.Solve(options);
        using Replanner judge = City.CreatePlanner();

        Assert.That(result.Status, Is.EqualTo(expected));
        Assert.That(result.Gap, Is.GreaterThan(0).And.EqualTo(result.UpperBound - result.Utility));
        Assert.That(judge.Check(result.Plan.AsSpan()) is { IsValid: true } check && check.Utility == result.Utility);
    }

    [Test]
    public async Task Cancelling_ends_a_search_on_the_thread_pool_with_the_plan_so_far()
    {
        using var cancellation = new CancellationTokenSource();
        using Replanner planner = City.CreatePlanner(Blind);
        planner.Improved += (_, _) =>
        {
            if (planner.Utility > 0)
                cancellation.Cancel();
        };

        PlanResult result = await planner.SolveAsync(cancellation.Token);

        Assert.That((result.Status, result.Utility > 0), Is.EqualTo((SolveStatus.Cancelled, true)));
        Assert.That((await City.SolveAsync(Blind, cancellation.Token)).Status, Is.EqualTo(SolveStatus.Cancelled));
    }

    [Test]
    public void Better_plans_and_progress_come_in_the_present_utilities()
    {
        var reports = new Reports();
        List<decimal> found = [];
        using Replanner planner = Village.CreatePlanner(new() { Progress = reports });
        planner.Improved += (_, _) => found.Add(planner.Check(planner.Plan).Utility == planner.Utility ? planner.Utility : -1);
        planner.SetUtility(Courier.Facts.Delivered(Village.Medicine), 12.75m);

        planner.Solve();

        Assert.That(found, Is.Ordered.And.All.GreaterThanOrEqualTo(0));
        Assert.That(found[^1], Is.EqualTo(34.75m));
        Assert.That((reports.Last.Utility, reports.Last.UpperBound), Is.EqualTo(((decimal?)34.75m, 34.75m)));
    }

    [Test]
    public void Slices_reach_the_optimum_of_the_situation_that_they_began_with()
    {
        using Replanner planner = Village.CreatePlanner(Blind);
        Assert.That(() => planner.Advance(TimeSpan.Zero), Throws.InvalidOperationException);
        planner.Begin();
        planner.Budget = 0;
        planner.SetUtility(Courier.Facts.Delivered(Village.Eggs), 0.5m);

        int slices = 1;
        while (!planner.Advance(TimeSpan.Zero))
            slices++;

        Assert.That(slices, Is.GreaterThan(2));
        Assert.That((planner.IsOptimal, planner.Utility), Is.EqualTo((true, 34m)));
    }

    [Test]
    public void A_warm_planner_allocates_nothing()
    {
        using Replanner planner = Storm.CreatePlanner();
        var shortCut = new Sail(Storm.Coal, Constants.Sea, Storm.North);
        Func<PlanStep, bool> notFromSea = step => step is not Sail(_, var from, _) || from != Constants.Sea;
        int improvements = 0;
        planner.Improved += (_, _) => improvements++;

        decimal Play()
        {
            decimal total = 0;
            for (int round = 0; round < 24; round++)
            {
                planner.Reset();
                planner.Start[Harbour.Facts.Channel(Constants.Sea, Storm.North)] = round % 2 == 0;
                planner.SetUtility(Harbour.Facts.Busy(Storm.Lock), round * 0.25m);
                planner.Budget = 3 + (round % 7);
                if (round % 3 == 0)
                    planner.Forbid(shortCut);
                if (round % 4 == 0)
                    planner.Require(Harbour.Facts.Unloaded(round % 8 == 0 ? Storm.Grain : Storm.Coal));
                if (round % 3 == 1)
                    planner.SetCost(shortCut, round * 0.125m);
                planner.StepFilter = round % 5 == 0 ? notFromSea : null;
                planner.Solve();
                total += planner.Check(planner.Plan).Utility;
                foreach (PlanStep step in planner.Plan)
                    planner.Budget -= planner.Start.Apply(step);
                planner.Begin();
                while (!planner.Advance(TimeSpan.Zero))
                    total += planner.Gap ?? 0;
            }

            return total;
        }

        decimal first = Play();
        long before = GC.GetAllocatedBytesForCurrentThread();
        decimal second = Play();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.That((allocated, second, improvements > 48), Is.EqualTo((0L, first, true)));
    }

    [Test]
    public void A_long_search_with_the_step_bound_allocates_nothing_the_second_time()
    {
        using Replanner planner = City.CreatePlanner(new() { Heuristic = "step", NodeLimit = 300_000 });

        // The first comparison of two situations in a process makes the runtime create its default comparers.
        planner.Begin();
        planner.Solve();

        long before = GC.GetAllocatedBytesForCurrentThread();
        SolveStatus status = planner.Solve();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.That((status, allocated), Is.EqualTo((SolveStatus.NodeLimit, 0L)));
    }

    [Test]
    public void Planners_on_several_threads_do_not_disturb_each_other()
    {
        static decimal[] Sweep(int offset)
        {
            using Replanner planner = Village.CreatePlanner();
            return [.. Enumerable.Range(0, 30).Select(step =>
            {
                planner.Budget = (2 * step) + offset;
                planner.Solve();
                return planner.Utility;
            })];
        }

        Assert.That(ParallelEnumerable.Range(0, 4).AsOrdered().WithDegreeOfParallelism(4).Select(Sweep).ToArray(), Is.EqualTo(Enumerable.Range(0, 4).Select(Sweep).ToArray()));
    }

    [Test]
    public void Use_after_dispose_throws_and_a_copied_result_lives_on()
    {
        Replanner planner = Calm.CreatePlanner();
        planner.Solve();
        PlanResult result = planner.ToResult();
        planner.Dispose();
        planner.Dispose();

        foreach (Action use in (Action[])[() => planner.Solve(), planner.Begin, () => _ = planner.Plan.Length, () => _ = planner.Status, () => planner.Budget = 1, () => planner.Explain()])
            Assert.That(() => use(), Throws.TypeOf<ObjectDisposedException>());
        Assert.That(result.Plan, Has.Length.EqualTo(3));
    }

    [Test]
    public async Task A_search_under_way_refuses_another_and_ends_when_its_planner_is_disposed()
    {
        Replanner planner = City.CreatePlanner(Blind);
        Task<PlanResult> search = planner.SolveAsync();
        Assert.That(() => planner.Solve(), Throws.InvalidOperationException.With.Message.Contains("already searching"));

        planner.Dispose();

        Assert.That(await search.ContinueWith(ended => ended.Exception?.InnerException, TaskScheduler.Default), Is.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void An_explanation_that_is_stopped_claims_nothing_unproven()
    {
        using Replanner planner = City.CreatePlanner(new() { NodeLimit = 1 });

        Assert.That(planner.Explain().LeftOut.Select(omission => omission.Reason), Is.Not.Empty.And.All.EqualTo(OmissionReason.Undecided));
    }

    private sealed class Reports : IProgress<SearchProgress>
    {
        public SearchProgress Last { get; private set; }

        public void Report(SearchProgress value) => Last = value;
    }
}
