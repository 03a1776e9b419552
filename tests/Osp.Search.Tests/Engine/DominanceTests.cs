using Osp.Model;
using Osp.Search.Dominance;
using Osp.Search.Engine;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class DominanceTests
{
    [Test]
    public void A_covering_value_is_worth_at_least_as_much_in_any_state_with_any_budget()
    {
        int pairs = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            OspTask task = seed % 8 == 0 ? Errands.Create(seed, places: 3, switches: 2, parcels: 1, bound: 6) : RandomTasks.Create(seed, (TaskFeatures)(seed % (seed % 3 == 0 ? 16 : 8)), maxVariables: 5);
            using var rig = new Rig(task);
            var simulation = new DominanceSimulation(rig.View);
            Rig.Finish(simulation.Refine());
            var random = new Random(seed);
            for (int round = 0; round < 40; round++)
            {
                ImmutableArray<int> worse = [.. task.Variables.Select(variable => random.Next(variable.Size))];
                (int variable, long budget) = (random.Next(worse.Length), random.Next(7));
                int value = random.Next(task.Variables[variable].Size);
                if (value == worse[variable] || !simulation.Covers(variable, value, worse[variable]))
                    continue;
                pairs++;
                long Worth(ImmutableArray<int> state) => BruteForce.Solve(task, state, budget)?.Utility ?? long.MinValue;
                Assert.That(Worth(worse.SetItem(variable, value)), Is.GreaterThanOrEqualTo(Worth(worse)), $"seed {seed}");
            }
        }

        Assert.That(pairs, Is.GreaterThan(500));
    }

    [Test]
    public void Dropping_dominated_states_keeps_the_optimum_and_saves_work([Values(1, 2)] int threads)
    {
        long[] expanded = [0, 0];
        for (int seed = 0; seed < 500; seed++)
        {
            OspTask task = seed % 10 == 0 ? Errands.Create(seed, places: 5, switches: 4, parcels: 2, bound: 9, unitCosts: seed % 20 == 0)
                : seed % 10 == 1 ? new Twins(seed).Task : RandomTasks.Create(seed, (TaskFeatures)(seed % (seed % 3 == 0 ? 32 : 8)), maxVariables: 8);
            task = TaskVariants.Vary(task, seed);
            for (int dominates = 0; dominates < 2; dominates++)
            {
                using var rig = new Rig(task);
                using var worker = new DominanceWorker(rig.Scope);
                if (dominates == 1)
                    Rig.Run(worker, long.MaxValue / 2);
                var search = new BranchAndBound(rig.Scope);
                search.Begin(new SearchPolicy(Threads: threads));
                rig.CheckSearch(search, seed);
                expanded[dominates] += rig.Scope.Control.Expanded;
            }
        }

        Assert.That(expanded[1], Is.LessThan(0.8 * expanded[0]));
    }

    [Test]
    public void Values_that_cover_each_other_do_not_drop_each_other()
    {
        GroundName name = new("x");
        GroundOperator Step(Fact precondition, Fact effect) => new(name, [precondition], [new Effect(effect)], 1);
        Variable[] variables = [new([name, name, name]), new([name, name])];
        GroundOperator[] operators = [Step(new(0, 0), new(0, 1)), Step(new(0, 0), new(0, 2)), Step(new(0, 1), new(1, 1)), Step(new(0, 2), new(1, 1))];
        using var rig = new Rig(new OspTask(new TaskStructure([.. variables], [.. operators], []), [0, 0], [new Reward(name, 5, new Fact(1, 1))], 2, []));
        var simulation = new DominanceSimulation(rig.View);
        Rig.Finish(simulation.Refine());
        using var worker = new DominanceWorker(rig.Scope);
        Rig.Run(worker, 1000);
        var search = new BranchAndBound(rig.Scope);
        search.Begin(new SearchPolicy(Threads: 1));
        rig.CheckSearch(search, 0);

        Assert.That(simulation.Covers(0, 1, 2) && simulation.Covers(0, 2, 1));
        Assert.That((rig.Scope.Incumbent.Utility, rig.Scope.Control.Expanded), Is.EqualTo((5L, 2L)));
    }
}
