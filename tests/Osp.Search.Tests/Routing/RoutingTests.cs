using Osp.Model;
using Osp.Search.Routing;
using Osp.Search.Tasks;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Routing;

public sealed class RoutingTests
{
    private const int Seeds = 12;

    [Test]
    public void Tours_alone_are_valid_and_nearly_always_optimal([Values] RouteFamily family)
    {
        (int acted, int optimal) = (0, 0);
        for (int seed = 0; seed < Seeds; seed++)
        {
            OspTask task = RandomRoutes.Create(family, 7, seed);
            using var rig = new Rig(task);
            using var worker = new RoutingWorker(rig.Scope);
            Rig.Run(worker, 30_000);
            if (worker.Achievement.Count == 0)
                continue;
            Assert.That(worker.Leads, $"The replay of seed {seed} fell short of the model.");
            (acted, optimal) = (acted + 1, optimal + (rig.ReplayIncumbent()?.Utility == Oracle.Solve(task)?.Utility ? 1 : 0));
        }

        Assert.That(acted, Is.GreaterThanOrEqualTo(Seeds * 2 / 3));
        Assert.That(optimal, Is.GreaterThanOrEqualTo(acted - 1));
    }

    [Test]
    public void The_same_work_gives_the_same_plan_however_it_is_granted()
    {
        OspTask task = RandomRoutes.Create(RouteFamily.Courier, 30, 1);
        int[] PlanAfter(int grants)
        {
            using var rig = new Rig(task);
            using var worker = new RoutingWorker(rig.Scope);
            for (int grant = 1; grant <= grants; grant++)
                Rig.Run(worker, (100_000 * grant / grants) - worker.Work);
            return rig.Scope.Incumbent.Plan.ToArray();
        }

        Assert.That(PlanAfter(7), Is.EqualTo(PlanAfter(1)).And.Length.GreaterThan(10));
    }

    [Test]
    public void Threads_add_searches_to_that_of_one_thread()
    {
        OspTask task = RandomRoutes.Create(RouteFamily.Patrol, 40, 1);
        long UtilityOn(int threads)
        {
            using var rig = new Rig(task);
            using var worker = new RoutingWorker(rig.Scope) { MostThreads = threads };
            rig.Scope.Control.HasThreads = true;
            Rig.Run(worker, 60_000);
            Assert.That(worker.TimeBeside > TimeSpan.Zero, Is.EqualTo(threads > 1));
            return rig.ReplayIncumbent()!.Value.Utility;
        }

        Assert.That(UtilityOn(3), Is.GreaterThanOrEqualTo(UtilityOn(1)));
    }

    [Test]
    public void A_trade_off_gets_plans_at_many_budgets()
    {
        OspTask task = RandomRoutes.Create(RouteFamily.Patrol, 30, 2);
        using var rig = new Rig(task);
        rig.Scope.Incumbent.Reset(Objective.TradeOff);
        using var worker = new RoutingWorker(rig.Scope);
        Rig.Run(worker, 300_000);

        Assert.That(rig.Scope.Incumbent.Curve.Points.Select(point => 4 * point.Cost / (task.Bound + 1)).Distinct().Count(), Is.EqualTo(4));
        foreach (var point in rig.Scope.Incumbent.Curve.Points)
            Assert.That(BruteForce.Replay(task, point.Plan), Is.EqualTo(new Outcome(point.Utility, point.Cost)));
    }

    [Test]
    public void Unstructured_tasks_are_given_up_at_once_and_none_gets_a_wrong_plan()
    {
        int givenUp = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            using var rig = new Rig(seed % 2 == 0 ? RandomTasks.Mixed(seed) : RandomCosts.Mixed(RandomTasks.Mixed(seed), seed));
            using var worker = new RoutingWorker(rig.Scope);
            Rig.Run(worker, 5000);
            givenUp += worker is { HasGivenUp: true, Work: < 500 } ? 1 : 0;
            if (worker.Achievement.Count > 0)
                rig.ReplayIncumbent();
        }

        Assert.That(givenUp, Is.GreaterThan(390));
    }

    [Test]
    public void Without_memory_for_the_paths_it_stops_and_keeps_none()
    {
        using var rig = new Rig(RandomRoutes.Create(RouteFamily.Patrol, 30, 1));
        long before = rig.Scope.Memory.Used;
        rig.Scope.Memory.Limit = before + 10_000;
        using var worker = new RoutingWorker(rig.Scope);
        Rig.Run(worker, 100_000);

        Assert.That((worker.IsOutOfMemory, worker.HasWork, rig.Scope.Memory.Used), Is.EqualTo((true, false, before)));
    }

    [Test]
    public void The_automatic_search_takes_tours_and_still_proves_the_optimum()
    {
        int acted = 0;
        for (int seed = 0; seed < 18; seed++)
        {
            OspTask task = RandomRoutes.Create((RouteFamily)(seed % 9), 7, seed);
            using var planner = Planner.Create(task, new SolveOptions { FirstInvestment = 2, Threads = 1, Without = Techniques.Beam | Techniques.LocalSearch | Techniques.Selection | Techniques.Decomposition });
            planner.Solve();
            Oracle.Check(planner, task, seed);
            acted += Acting.Count(planner, Techniques.Routing);
        }

        Assert.That(acted, Is.Positive);
    }
}
