using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Decomposition;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Decomposition;

[Parallelizable(ParallelScope.All)]
public sealed class DecompositionTests
{
    [Test]
    public void Independent_parts_give_the_optimum_the_least_cost_and_the_curve([Values] bool hasLink, [Values] bool hasCosts)
    {
        (int solved, int curves, int acted) = (0, 0, 0);
        for (int seed = 0; seed < 100; seed++)
        {
            OspTask task = SideBySide.Create(seed, hasLink);
            task = hasCosts ? RandomCosts.Mixed(task, seed) : task;
            solved += WorkerAlone.Solves(Hire, task, seed) ? 1 : 0;
            curves += seed % 3 == 0 && WorkerAlone.DrawsCurve(Hire, task, seed) ? 1 : 0;
            acted += seed < 30 && WorkerAlone.ActsInPortfolio(Techniques.Decomposition, task, seed) ? 1 : 0;
        }

        Assert.That(solved, Is.GreaterThan(20));
        Assert.That(curves, Is.GreaterThan(7));
        Assert.That(acted, Is.GreaterThan(2));
    }

    [Test]
    public void General_tasks_are_solved_or_declined()
    {
        int solved = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            OspTask task = seed % 2 == 0 ? RandomTasks.Mixed(seed, 2) : RandomCosts.Mixed(RandomTasks.Mixed(seed, 2), seed);
            solved += WorkerAlone.Solves(Hire, task, seed) ? 1 : 0;
        }

        Assert.That(solved, Is.GreaterThan(5));
    }

    [Test]
    public void Knapsacks_are_proven_in_any_unit([Values] bool hasVolume, [Values(1, 1_000_000_000_000_037 / 8)] long unit)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            (OspTask task, Outcome best) = SideBySide.Knapsack(seed, groups: 24, hasVolume, unit);
            Assert.That(WorkerAlone.Solves(Hire, task, seed, best), $"seed {seed}");
        }
    }

    [Test]
    public void A_large_knapsack_is_proven_in_the_first_turn()
    {
        (OspTask task, Outcome best) = SideBySide.Knapsack(1, groups: 200, hasVolume: false);
        using Planner planner = Planner.Create(task, new SolveOptions { NodeLimit = 200_000 });
        planner.Solve();
        Oracle.Check(planner, task, best, 1);
        Assert.That(planner.Report().Find(report => report.Technique == Techniques.Decomposition)?.Achievement.Text, Does.EndWith("the proof"));
    }

    private static Worker Hire(SearchScope scope) => new DecompositionWorker(scope);
}
