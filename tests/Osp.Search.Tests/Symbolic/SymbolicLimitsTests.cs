using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic;
using Osp.Testing;

namespace Osp.Search.Tests.Symbolic;

/// <summary>Symbolic search on tasks beyond brute force, and where it is stopped or refuses.</summary>
public class SymbolicLimitsTests
{
    private static readonly GroundName Name = new("x");

    [Test]
    public void Solves_a_knapsack_of_more_states_than_can_be_listed()
    {
        var random = new Random(1);
        (long Cost, long Utility)[] items = [.. Enumerable.Range(0, 60).Select(_ => (random.NextInt64(1, 5), random.NextInt64(1, 20)))];
        long[] best = new long[61];
        foreach ((long cost, long utility) in items)
        {
            for (long budget = 60; budget >= cost; budget--)
                best[budget] = Math.Max(best[budget], best[budget - cost] + utility);
        }

        OspTask task = Switches(items, bound: 60);
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(task, account);
        search.Advance(long.MaxValue, long.MinValue);

        Assert.That(BruteForce.Replay(task, search.Plan), Is.EqualTo(new Outcome(best[60], Array.IndexOf(best, best[60]))));
        Assert.That(search.IsFinished);
        Assert.That(search.Layers.Sum(layer => layer.States), Is.GreaterThan(1e12));
    }

    [Test]
    public void Reports_the_states_of_each_layer()
    {
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(Switches([.. Enumerable.Repeat((1L, 1L), 6)], bound: 3), account);
        search.Advance(long.MaxValue, long.MinValue);

        Assert.That(search.Layers.Select(layer => (layer.Cost, layer.States)), Is.EqualTo(new[] { (0L, 1.0), (1L, 6.0), (2L, 15.0), (3L, 20.0) }));
        Assert.That(search.CompleteCost, Is.EqualTo(3));
    }

    [TestCase(0)]
    [TestCase(20_000)]
    public void Any_number_of_variables_fits_the_stack(int variables)
    {
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(Switches([.. Enumerable.Range(0, variables).Select(index => (1L, index + 1L))], bound: 1), account);
        search.Advance(long.MaxValue, long.MinValue);

        Assert.That((search.IsFinished, search.Utility), Is.EqualTo((true, (long)variables)));
    }

    [TestCase(32, 1)]
    [TestCase(33, 1)]
    [TestCase(1100, 0)]
    [TestCase(1100, 2)]
    public void A_variable_may_have_many_values(int size, long cost)
    {
        ImmutableArray<GroundOperator> steps = [.. Enumerable.Range(1, size - 1).Select(value => new GroundOperator(Name, [new Fact(0, value - 1)], [new Effect(new Fact(0, value))], cost))];
        ImmutableArray<Reward> rewards = [.. Enumerable.Range(0, size).Select(value => new Reward(Name, value, new Fact(0, value)))];
        var task = new OspTask(new TaskStructure([new Variable([.. new GroundName?[size]])], steps, []), [0], rewards, 100, []);
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(task, account, new SymbolicOptions { HeadStart = 0, UsesThreads = false });
        search.Advance(long.MaxValue, long.MinValue);

        Assert.That(BruteForce.Replay(task, search.Plan), Is.EqualTo(BruteForce.Solve(task)));
    }

    [Test]
    public void Under_any_memory_limit_it_ends_with_the_optimum_or_a_valid_plan()
    {
        int finished = 0, stoppedWithPlan = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            OspTask task = RandomTasks.Create(seed, maxVariables: 10);
            using var account = new MemoryAccount { Limit = 200 * seed };
            using var search = new SymbolicSearch(task, account, new SymbolicOptions { HeadStart = 0, MaxComputedEntries = 256, UsesThreads = seed % 16 == 0 });
            search.Advance(long.MaxValue, long.MinValue);

            Assert.That((search.IsOutOfMemory, account.Used), Is.EqualTo((!search.IsFinished, 0L)), $"seed {seed}");
            Outcome? expected = search.IsFinished ? BruteForce.Solve(task) : search.HasPlan ? BruteForce.Solve(task, task.InitialState, search.Cost) : null;
            Assert.That(search.HasPlan ? BruteForce.Replay(task, search.Plan) : null, Is.EqualTo(expected), $"seed {seed}");
            finished += search.IsFinished ? 1 : 0;
            stoppedWithPlan += search.IsOutOfMemory && search.HasPlan ? 1 : 0;
        }

        Assert.That(new[] { finished, stoppedWithPlan }, Has.All.GreaterThan(10));
    }

    [Test]
    public void Disposal_after_any_slice_returns_all_memory([Values] bool usesThreads)
    {
        OspTask task = Switches([.. Enumerable.Repeat((1L, 1L), 20)], bound: 10);
        for (int slices = 0; slices < (usesThreads ? 400 : 60); slices += usesThreads ? 57 : 3)
        {
            using var account = new MemoryAccount();
            using (var search = new SymbolicSearch(task, account, new SymbolicOptions { HeadStart = 0, StepsBetweenCheckpoints = usesThreads ? 16 : 1, UsesThreads = usesThreads }))
            {
                for (int slice = 0; slice < slices; slice++)
                    search.Advance(0, long.MinValue);
                Assert.That(search.IsFinished, Is.False);
            }

            Assert.That(account.Used, Is.Zero);
        }
    }

    [Test]
    public void Without_threads_the_largest_task_that_it_takes_fits_a_small_stack()
    {
        var options = new SymbolicOptions { UsesThreads = false, HeadStart = 0, Mutexes = false, BackwardWeight = 1000 };
        OspTask Task(int variables) => Switches([.. Enumerable.Range(0, variables).Select(index => (index % 2L, index < 4 ? 1L : 0))], bound: 1);
        Outcome? outcome = null;
        var thread = new Thread(() => outcome = new SymbolicRuns().Solve(Task(768), options, _ => long.MinValue), maxStackSize: 768 << 10);
        thread.Start();
        thread.Join();

        Assert.That(outcome, Is.EqualTo(new Outcome(3, 1)));
        Assert.That(SymbolicSearch.WhyNot(Task(769), options), Does.Contain("Without threads"));
        Assert.That(SymbolicSearch.WhyNot(Task(769)), Is.Null);
    }

    [Test]
    public void Says_why_it_cannot_take_a_task()
    {
        OspTask plain = Switches([.. Enumerable.Repeat((1L, 1L), 11)], bound: 1);
        ImmutableArray<Effect> flips = [.. Enumerable.Range(0, 11).Select(variable => new Effect(new Fact(variable, 1), new Fact((variable + 1) % 11, 0)))];
        var conditional = new OspTask(new TaskStructure(plain.Variables, [new GroundOperator(Name, [], flips, 1)], []), plain.InitialState, [], 1, []);

        Assert.That(SymbolicSearch.WhyNot(plain), Is.Null);
        Assert.That(SymbolicSearch.WhyNot(conditional), Does.Contain("(x)"));
        Assert.That(SymbolicSearch.WhyNot(RandomTasks.Create(0, TaskFeatures.Axioms)), Does.Contain("derived predicates"));
    }

    /// <summary>Independent variables, each with one operator that earns its utility.</summary>
    private static OspTask Switches((long Cost, long Utility)[] items, long bound) => new(
        new TaskStructure(
            [.. items.Select(_ => new Variable([null, Name]))],
            [.. items.Select((item, index) => new GroundOperator(Name, [], [new Effect(new Fact(index, 1))], item.Cost))],
            []),
        [.. new int[items.Length]],
        [.. items.Select((item, index) => new Reward(Name, item.Utility, new Fact(index, 1)))],
        bound,
        []);
}
