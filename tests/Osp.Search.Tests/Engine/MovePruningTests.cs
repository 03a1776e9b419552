using Osp.Model;
using Osp.Search.Dominance;
using Osp.Search.Engine;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class MovePruningTests
{
    private static readonly GroundName Name = new("x");

    /// <summary>An optimum could survive a lost state by luck, so each state of a sample is in turn made the only goal, at exactly its least cost.</summary>
    [Test]
    public void Every_state_is_still_reached_at_its_least_cost([Values(1, 3)] int threads)
    {
        long skipped = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            OspTask task = TaskOf(seed);
            var random = new Random(seed);
            foreach (Reached target in BruteForce.Reachable(task.Structure, task.InitialState, task.Bound).OrderBy(_ => random.Next()).Take(8))
            {
                using var rig = new Rig(new OspTask(task.Structure, task.InitialState, [], target.Cost, [.. target.State.Select((value, variable) => new Fact(variable, value))], task.Traits));
                BranchAndBound search = Begin(rig, threads);
                while (!rig.Scope.Incumbent.HasPlan && !search.Step())
                    continue;
                Assert.That(rig.ReplayIncumbent()?.Cost, Is.EqualTo(target.Cost), $"seed {seed}");
                skipped += rig.Scope.Control.Spared.Skipped;
            }
        }

        Assert.That(skipped, Is.GreaterThan(10_000));
    }

    [Test]
    public void It_stores_the_same_states_from_far_fewer_successors()
    {
        long[] generated = [0, 0];
        for (int seed = 0; seed < 300; seed++)
        {
            long[] stored = [0, 0];
            for (int prunes = 0; prunes < 2; prunes++)
            {
                using var rig = new Rig(TaskOf(seed));
                rig.CheckSearch(Begin(rig, 1, prunes == 1), seed);
                (stored[prunes], generated[prunes]) = (rig.Scope.Control.Stored, generated[prunes] + rig.Scope.Control.Generated);
            }

            Assert.That(stored[1], Is.EqualTo(stored[0]), $"seed {seed}");
        }

        Assert.That(generated[1], Is.LessThan(0.75 * generated[0]));
    }

    [Test]
    public void Dominance_may_join_at_any_moment([Values(1, 2)] int threads)
    {
        int bothActed = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            using var rig = new Rig(TaskOf(seed));
            using var worker = new DominanceWorker(rig.Scope);
            BranchAndBound search = Begin(rig, threads);
            bool isOver = false;
            for (int step = 0; step < seed % 17 && !isOver; step++)
                isOver = search.Step();
            Rig.Run(worker, long.MaxValue / 2);
            rig.CheckSearch(search, seed);
            bothActed += worker.Achievement.Count > 0 && rig.Scope.Control.Spared.Skipped > 0 ? 1 : 0;
        }

        Assert.That(bothActed, Is.GreaterThan(20));
    }

    [Test]
    public unsafe void It_skips_the_way_back_a_dearer_way_round_and_one_of_two_orders()
    {
        GroundOperator Walk(int from, int to, long cost) => new(Name, [new Fact(0, from)], [new Effect(new Fact(0, to))], cost);
        GroundOperator light = new(Name, [], [new Effect(new Fact(1, 1))], 1);
        GroundOperator[] operators = [light, Walk(0, 1, 2), Walk(1, 0, 2), Walk(1, 2, 2), Walk(0, 2, 3), Walk(1, 3, 2), Walk(0, 3, 4)];
        using var rig = new Rig(new OspTask(new TaskStructure([new([Name, Name, Name, Name]), new([Name, Name])], [.. operators], []), [0, 0], [], 9, []));
        var pruning = new MovePruning(rig.View, rig.Scope.Memory);
        pruning.Begin(isWanted: true);
        pruning.Build(1000);
        const ulong Walks = 0b1111110, AppliesAfterFirstWalk = 0b0101101;
        Assert.That((*pruning.After(0) & Walks, *pruning.After(1) & AppliesAfterFirstWalk), Is.EqualTo((0UL, 0b1101UL)));

        pruning.StopCommuting();
        pruning.Build(1000);
        Assert.That(*pruning.After(1) & AppliesAfterFirstWalk, Is.EqualTo(0b1100UL));
    }

    private static BranchAndBound Begin(Rig rig, int threads, bool prunesMoves = true)
    {
        var search = new BranchAndBound(rig.Scope);
        search.Aids.FirstInvestment = 0;
        search.Begin(new SearchPolicy(Threads: threads, PrunesMoves: prunesMoves));
        return search;
    }

    private static OspTask TaskOf(int seed) => TaskVariants.Vary(
        seed % 4 == 0 ? Errands.Create(seed, places: 4, switches: 3, parcels: 2, bound: 10, unitCosts: seed % 8 == 0) : RandomTasks.Create(seed, (TaskFeatures)(seed / 4 % 32), maxVariables: 8), seed);
}
