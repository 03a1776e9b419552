using Osp.Model;
using Osp.Runtime;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Patterns;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed unsafe class PatternHeuristicTests
{
    [Test]
    public void The_bound_is_admissible_in_every_reachable_state_at_every_budget([Values(16, 200, 20_000)] int size)
    {
        long informed = 0;
        for (int seed = 0; seed < 160; seed++)
        {
            OspTask task = seed % 4 == 0 ? Errands.Create(seed, places: 3, switches: 2, parcels: 1, bound: 7, unitCosts: seed % 8 == 0) : RandomTasks.Mixed(seed, 5);
            Evaluate(task, size, (reached, budget, bound, passes) =>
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
    public void A_pattern_of_the_whole_task_is_exact()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            OspTask task = Errands.Create(seed, places: 4, switches: 3, parcels: 1, bound: 8, unitCosts: true);
            Evaluate(task, 1_000_000, (reached, budget, bound, passes) =>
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

    private static void Evaluate(OspTask task, int size, Action<Reached, long, long, Func<long, bool>> check)
    {
        var tables = new TableTask(task);
        using var memory = new MemoryAccount();
        var context = new SearchContext(task, new Kernel<TableTask>(tables), tables.EffectMasks, tables.StateDeltaCosts, memory);
        context.Begin();
        var index = new TaskIndex(context);
        var finder = new TargetFinder(context, index);
        using var heuristic = new PatternHeuristic(context);
        _ = heuristic.Build(index, [.. Enumerable.Range(0, task.Variables.Length).Select(finder.Find).OfType<Target>()], size).Count();
        var filter = new PatternFilter(context) { Heuristic = heuristic };
        var state = new NativeArray<ulong>(memory, context.Layout.Words);
        foreach (Reached reached in BruteForce.Reachable(task.Structure, task.InitialState, task.Bound))
        {
            context.Layout.Pack(reached.State.AsSpan(), state.AsSpan(context.Layout.Words));
            for (long budget = 0; budget <= Math.Min(task.Bound - reached.Cost, 8); budget++)
            {
                check(reached, budget, filter.UpperBound(state.Pointer, budget), threshold =>
                {
                    filter.Aim(threshold);
                    filter.Set(0, state.Pointer, budget, 0);
                    return filter.Evaluate(1) == 1;
                });
            }
        }
    }
}
