using Osp.Model;
using Osp.Search.LocalSearch;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class LocalSearchTests
{
    [Test]
    public void Its_plans_are_valid_and_on_small_tasks_nearly_always_the_best()
    {
        (int improvable, int optimal) = (0, 0);
        for (int seed = 0; seed < 400; seed++)
        {
            OspTask task = seed % 8 == 0 ? Errands.Create(seed, places: 6, switches: 5, parcels: 2, bound: 12) : RandomTasks.Mixed(seed, 8);
            using var rig = new Rig(task);
            long? best = BruteForce.Solve(task)?.Utility, empty = rig.ReplayIncumbent()?.Utility;
            using (var search = new LocalSearchWorker(rig.Scope))
                Rig.Run(search, 10_000);

            improvable += best == empty ? 0 : 1;
            optimal += rig.ReplayIncumbent()?.Utility == best && best != empty ? 1 : 0;
        }

        Assert.That(improvable, Is.GreaterThan(200));
        Assert.That(optimal, Is.GreaterThan(0.95 * improvable));
    }

    [Test]
    public void It_returns_all_its_memory()
    {
        using var rig = new Rig(Errands.Huge());
        long before = rig.Scope.Memory.Used;
        using (var search = new LocalSearchWorker(rig.Scope))
        {
            Rig.Run(search, 50_000);
            Assert.That(rig.Scope.Memory.Used, Is.GreaterThan(before));
        }

        Assert.That(rig.Scope.Memory.Used, Is.EqualTo(before));
    }

    [Test]
    public void It_goes_on_when_the_stored_states_have_filled_the_memory()
    {
        long Utility(Techniques without)
        {
            using Planner planner = Planner.Create(Errands.Huge(), new SolveOptions { Without = without, MemoryLimit = 1 << 20 });
            Assert.That(planner.Solve(), Is.EqualTo(SolveStatus.Memory));
            return planner.Utility;
        }

        Assert.That(Utility(~Techniques.LocalSearch), Is.GreaterThan(2 * Utility(~Techniques.None)));
    }

    [Test]
    public void Each_lane_has_the_additive_costs_of_its_own_state()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            OspTask task = seed % 2 == 0 ? Errands.Create(seed, places: 20, switches: 5, parcels: 2, bound: 9, unitCosts: true) : TaskVariants.Widen(RandomTasks.Create(seed, TaskFeatures.UnitCosts, maxVariables: 12), seed);
            using var rig = new Rig(task);
            var rules = new WeightedRelaxation(rig.View, task.Bound);
            Rig.Finish(rules.Build());
            using var costs = new AdditiveCosts(rig.View, rig.Scope.Memory, rules);
            costs.Initialize();
            var random = new Random(seed);
            int[][] states = [.. Enumerable.Range(0, 1 + (seed % AdditiveCosts.States)).Select(_ => task.Variables.Select(variable => random.Next(variable.Size)).ToArray())];
            ulong[] packed = new ulong[rig.View.Words];
            costs.Begin();
            for (int lane = 0; lane < states.Length; lane++)
            {
                rig.View.Layout.Pack(states[lane], packed);
                costs.Add(lane, packed);
            }

            Assert.That(Enumerable.Range(0, 100).Any(_ => costs.TrySettle()));

            for (int lane = 0; lane < states.Length; lane++)
                Assert.That(Enumerable.Range(0, rig.View.Facts.Count).Select(fact => costs.Cost(fact, lane)), Is.EqualTo(ByFixedPoint(rules, rig.View.Facts, states[lane])), $"seed {seed}");
        }
    }

    private static int[] ByFixedPoint(WeightedRelaxation rules, FactNumbering numbering, int[] state)
    {
        int[] costs = [.. Enumerable.Repeat<int>(AdditiveCosts.Unreachable, numbering.Count)], facts = rules.Facts.ToArray();
        foreach ((int variable, int value) in state.Index())
            costs[numbering.First(variable) + value] = 0;
        for (long before = long.MaxValue; costs.Sum() < before;)
        {
            before = costs.Sum();
            foreach (Rule rule in rules.Rules)
            {
                int sum = (int)AdditiveCosts.Unit + facts[rule.First..rule.FirstEffect].Sum(fact => costs[fact]);
                foreach (int fact in facts[rule.FirstEffect..rule.End])
                    costs[fact] = Math.Min(costs[fact], sum);
            }
        }

        return costs;
    }
}
