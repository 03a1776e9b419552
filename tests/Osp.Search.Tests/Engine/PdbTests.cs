using Osp.Model;
using Osp.Search.Pdbs;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class PdbTests
{
    [Test]
    public void The_bound_is_admissible_in_every_reachable_state_at_every_budget([Values(16, 200, 20_000)] int size, [Values] bool mutexes)
    {
        long informed = 0;
        for (int seed = 0; seed < 160; seed++)
        {
            OspTask task = seed % 4 == 0 ? Errands.Create(seed, places: 3, switches: 2, parcels: 1, bound: 7, unitCosts: seed % 8 == 0) : TaskVariants.Vary(RandomTasks.Mixed(seed, 5), seed);
            Evaluate(task, size, mutexes, (reached, budget, bound, passes) =>
            {
                long best = BruteForce.Solve(task, reached.State, budget)?.Utility ?? long.MinValue;
                Assert.That(bound, Is.GreaterThanOrEqualTo(best), $"seed {seed}");
                Assert.That(best == long.MinValue || passes(best - 1), $"seed {seed}");
                informed += bound < task.MaxUtility ? 1 : 0;
            });
        }

        Assert.That(informed, Is.GreaterThan(1000));
    }

    [Test]
    public void H2_mutexes_tighten_small_patterns()
    {
        long[] sums = [0, 0];
        for (int seed = 0; seed < 300; seed++)
        {
            for (int mutexes = 0; mutexes < 2; mutexes++)
                Evaluate(RandomTasks.Create(seed), 40, mutexes == 1, (_, _, bound, _) => sums[mutexes] += bound);
        }

        Assert.That(sums[1], Is.LessThan(sums[0]));
    }

    [Test]
    public void Mutex_groups_tighten_small_patterns()
    {
        long[] sums = [0, 0];
        for (int seed = 0; seed < 200; seed++)
        {
            Evaluate(RandomTasks.Create(seed), 200, mutexes: false, (_, _, bound, _) => sums[0] += bound);
            Evaluate(TaskVariants.WithMutexGroups(RandomTasks.Create(seed)), 200, mutexes: false, (_, _, bound, _) => sums[1] += bound);
        }

        Assert.That(sums[1], Is.LessThan(sums[0]));
    }

    [Test]
    public void A_pattern_of_the_whole_task_is_exact()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            OspTask task = Errands.Create(seed, places: 4, switches: 3, parcels: 1, bound: 8, unitCosts: true);
            Evaluate(task, 1_000_000, mutexes: false, (reached, budget, bound, passes) =>
            {
                Assert.That(bound, Is.EqualTo(BruteForce.Solve(task, reached.State, budget)!.Value.Utility), $"seed {seed}");
                Assert.That(bound == task.MaxUtility || !passes(bound), $"seed {seed}");
            });
        }
    }

    [Test]
    public void The_portable_extraction_gathers_the_masked_bits()
    {
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            (ulong value, ulong mask) = ((ulong)random.NextInt64() << 1, ((ulong)random.NextInt64() << 1) & ((ulong)random.NextInt64() << (round % 2)));
            ulong expected = Enumerable.Range(0, 64).Where(bit => ((mask >> bit) & 1) == 1).Select((bit, place) => ((value >> bit) & 1) << place).Aggregate(0UL, (all, one) => all | one);
            Assert.That(KeyPart.ExtractByRuns(value, mask), Is.EqualTo(expected));
        }
    }

    private static void Evaluate(OspTask task, int size, bool mutexes, Action<Reached, long, long, Func<long, bool>> check)
    {
        using var rig = new Rig(task);
        (TaskView view, Cutoff cutoff) = (rig.View, rig.Scope.Incumbent.Cutoff);
        Rig.Finish(mutexes ? view.Mutexes!.Compute() : []);
        var index = new AchieverIndex(view, cutoff.Bound, mutexes ? view.Mutexes : null);
        var finder = new SupportFinder(view, index);
        using var collection = new PdbCollection(view, rig.Scope.Memory, cutoff);
        Rig.Finish(collection.Build(index, [.. Enumerable.Range(0, task.Variables.Length).Select(finder.Find).OfType<ValuedVariable>()], size));

        using PdbEvaluator evaluator = collection.CreateEvaluator();
        var batch = new SuccessorBatch(view, rig.Scope.Memory);
        ulong[] state = new ulong[view.Words];
        foreach (Reached reached in BruteForce.Reachable(task.Structure, task.InitialState, task.Bound))
        {
            view.Layout.Pack(reached.State.AsSpan(), state);
            for (long budget = 0; budget <= Math.Min(task.Bound - reached.Cost, 8); budget++)
            {
                check(reached, budget, evaluator.UpperBound(state, 0, budget), threshold =>
                {
                    batch.Count = 0;
                    state.CopyTo(batch.Add(0, 0, 0));
                    evaluator.Score(batch, new Cutoff(threshold, budget), []);
                    return batch.Count == 1;
                });
            }
        }
    }
}
