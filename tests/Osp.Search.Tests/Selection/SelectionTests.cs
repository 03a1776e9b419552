using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Decomposition;
using Osp.Search.Scheduling;
using Osp.Search.Selection;
using Osp.Search.Tasks;
using Osp.Search.Tests.Decomposition;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Selection;

[Parallelizable(ParallelScope.All)]
public sealed class SelectionTests
{
    [Test]
    public void Sets_of_operators_give_the_optimum_and_the_least_cost([Values] bool hasFlaws, [Values] bool hasCosts)
    {
        (int solved, int acted) = (0, 0);
        for (int seed = 0; seed < 200; seed++)
        {
            OspTask task = RandomChoices.Create(seed, hasFlaws);
            task = hasCosts ? RandomCosts.Mixed(task, seed) : task;
            solved += WorkerAlone.Solves(Hire, task, seed) ? 1 : 0;
            acted += seed < 30 && WorkerAlone.ActsInPortfolio(Techniques.Selection, task, seed) ? 1 : 0;
        }

        Assert.That(solved, Is.GreaterThan(10));
        Assert.That(acted, Is.Positive);
    }

    [Test]
    public void General_tasks_are_solved_or_declined()
    {
        int solved = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            OspTask task = seed % 2 == 0 ? RandomTasks.Mixed(seed, 2) : RandomCosts.Mixed(RandomTasks.Mixed(seed, 3), seed);
            solved += WorkerAlone.Solves(Hire, task, seed) ? 1 : 0;
        }

        Assert.That(solved, Is.GreaterThan(10));
    }

    [Test]
    public void Coverage_and_knapsacks_are_proven_in_any_unit([Values(1, 100_000_000_000_037)] long unit)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            foreach ((OspTask task, Outcome best) in new[] { RandomChoices.Coverage(seed, sets: 14, unit), SideBySide.Knapsack(seed, groups: 10, hasVolume: seed % 2 == 0, unit) })
                Assert.That(WorkerAlone.Solves(Hire, task, seed, best), $"seed {seed}");
        }
    }

    [Test]
    public void A_task_without_either_structure_grants_them_nothing()
    {
        using var rig = new Rig(new OspTask(
            new TaskStructure([new Variable([null, null])], [.. Enumerable.Range(0, 2).Select(value => new GroundOperator(new GroundName($"to{value}"), [], [new Effect(new Fact(0, value))], 1))], []), [0], [], 3, []));
        using (var selection = new SelectionWorker(rig.Scope))
        using (var decomposition = new DecompositionWorker(rig.Scope))
        {
            var standing = new Standing(Objective.MostUtility, 1, 1, 100, 100, 0, 0, 3, 1, 1);
            new SelectionPace(selection).Review(standing);
            new DecompositionPace(decomposition).Review(standing);
            Assert.That((selection.HasWork, decomposition.HasWork), Is.EqualTo((false, false)));
        }
    }

    private static Worker Hire(SearchScope scope) => new SelectionWorker(scope);
}
