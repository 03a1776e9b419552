using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Symbolic;
using Osp.Search.Tasks;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Symbolic;

/// <summary>Symbolic search against brute force on seeded random tasks.</summary>
public class SymbolicSearchTests
{
    private static readonly SymbolicOptions Eager = new() { HeadStart = 0, UsesThreads = false };

    private static readonly Dictionary<string, SymbolicOptions> Configurations = new()
    {
        ["default"] = new() { UsesThreads = false },
        ["backward at once"] = Eager,
        ["mostly backward"] = Eager with { BackwardWeight = 1000 },
        ["no mutexes, one order"] = Eager with { Mutexes = false, Reorder = false },
        ["binary digits"] = Eager with { Radix = 2 },
        ["tiny tables"] = Eager with { BackwardWeight = 20, Radix = 3, WordsBeforeCollection = 0, MaxComputedEntries = 16, StepsBetweenCheckpoints = 1 },
    };

    private static readonly List<(int Seed, OspTask Task, Outcome? Best)> Solved = [];

    private static readonly Lazy<List<(int Seed, OspTask Task, long Weight, long? Best)>> NetCases = new(() => [.. Enumerable.Range(0, 400).Select(NetCase)]);

    private static IEnumerable<string> Names => Configurations.Keys;

    [TestCaseSource(nameof(Names))]
    public void Finds_the_cheapest_plan_of_the_best_utility(string configuration)
    {
        SymbolicOptions options = Configurations[configuration];
        var runs = new SymbolicRuns();
        foreach ((int seed, OspTask task, Outcome? best) in Cases(500))
            Assert.That(runs.Solve(task, options, _ => long.MinValue), Is.EqualTo(best), $"seed {seed}");
        if (options.HeadStart == 0)
            Assert.That((runs.BackwardPrunings > 0, runs.MutexPrunings > 0), Is.EqualTo((true, options.Mutexes)));
    }

    [TestCaseSource(nameof(Names))]
    public void Finds_the_best_net_benefit(string configuration)
    {
        var runs = new SymbolicRuns();
        foreach ((int seed, OspTask task, long weight, long? best) in NetCases.Value)
        {
            long incumbent = seed % 3 == 0 ? (best ?? 0) - (seed % 4) : long.MinValue;
            Outcome? found = runs.Solve(task, Configurations[configuration] with { CostWeight = weight }, _ => incumbent);
            Assert.That(found?.Utility, Is.EqualTo(best > incumbent ? best : null), $"seed {seed}");
        }

        if (Configurations[configuration].HeadStart == 0)
            Assert.That((runs.BackwardPrunings > 0, runs.MutexPrunings > 0), Is.EqualTo((true, Configurations[configuration].Mutexes)));
    }

    [Test]
    public void Net_benefit_without_a_bound_is_pruned_backward_under_a_rising_incumbent()
    {
        var runs = new SymbolicRuns();
        foreach ((int seed, OspTask task, long weight, long? best) in NetCases.Value.Where(item => item.Task.Bound == OspTask.NoBound))
        {
            long top = (best ?? 0) - 1;
            SymbolicOptions options = Eager with { CostWeight = weight, StepsBetweenCheckpoints = 1 };
            Assert.That(runs.Solve(task, options, slice => Math.Min(top, top - (12 * weight) + (weight * slice / 4)), deadline: 0)?.Utility, Is.EqualTo(best), $"seed {seed}");
        }

        Assert.That(runs.BackwardPrunings, Is.Positive);
    }

    [Test]
    public void Shared_mutexes_are_asked_for_only_when_mutexes_are_on([Values] bool mutexes, [Values] bool exist)
    {
        var runs = new SymbolicRuns();
        int requests = 0;
        foreach ((int seed, OspTask task, Outcome? best) in Cases(60))
        {
            H2Mutexes? Share()
            {
                requests++;
                return exist ? new H2Mutexes(task, new FactNumbering(task.Variables)) : null;
            }

            Assert.That(runs.Solve(task, Eager with { Mutexes = mutexes, SharedMutexes = Share }, _ => long.MinValue), Is.EqualTo(best), $"seed {seed}");
        }

        Assert.That((requests > 0, runs.MutexPrunings > 0), Is.EqualTo((mutexes, mutexes && exist)));
    }

    [TestCaseSource(nameof(Names))]
    public void Beats_an_incumbent_exactly_when_that_is_possible(string configuration)
    {
        foreach ((int seed, OspTask task, Outcome? best) in Cases(1000).Skip(500))
        {
            long incumbent = (best?.Utility ?? 0) - (seed % 3);
            Assert.That(Solve(task, Configurations[configuration], _ => incumbent), Is.EqualTo(best?.Utility > incumbent ? best : null), $"seed {seed}");
        }
    }

    [Test]
    public void Tiny_slices_with_a_rising_incumbent_lose_nothing([Values] bool usesThreads)
    {
        SymbolicOptions options = Eager with { StepsBetweenCheckpoints = 16, WordsBeforeCollection = 0, UsesThreads = usesThreads };
        foreach ((int seed, OspTask task, Outcome? best) in Cases(usesThreads ? 12 : 200))
        {
            long top = (best?.Utility ?? 0) - 1;
            Assert.That(Solve(task, options, slice => Math.Min(top, top - 12 + (slice / 16)), deadline: 0), Is.EqualTo(best), $"seed {seed}");
        }
    }

    [Test]
    public void Utilities_and_costs_may_need_all_their_bits()
    {
        foreach ((int seed, OspTask small, _) in Cases(500))
        {
            OspTask task = Magnify(small, new Random(seed));
            Outcome? best = BruteForce.Solve(task);
            long incumbent = seed % 2 == 0 ? long.MinValue : (best?.Utility ?? 0) - 1;
            Assert.That(Solve(task, Eager, _ => incumbent), Is.EqualTo(best), $"seed {seed}");
            if (seed % 3 == 0)
                Assert.That(Solve(task, Eager with { CostWeight = 1 }, _ => long.MinValue)?.Utility, Is.EqualTo(SymbolicRuns.BestNetValue(task, 1)), $"seed {seed}");
        }
    }

    [Test]
    public void Facts_of_a_reachable_state_are_never_mutex()
    {
        int mutexes = 0;
        foreach ((int seed, OspTask task, _) in Cases(300))
        {
            var pairs = new H2Mutexes(task, new FactNumbering(task.Variables));
            Rig.Finish(pairs.Compute());
            bool AllMayHold(IEnumerable<Fact> facts) => facts.All(first => facts.All(second => first.Variable > second.Variable || pairs.MayHold(first, second)));
            Assert.That(BruteForce.Reachable(task.Structure, task.InitialState, task.Bound).All(reached => AllMayHold(reached.State.Select((value, variable) => new Fact(variable, value)))), $"seed {seed}");
            mutexes += AllMayHold(Enumerable.Range(0, task.Variables.Length).Select(variable => new Fact(variable, 0))) ? 0 : 1;
        }

        Assert.That(mutexes, Is.Positive);
    }

    private static List<(int Seed, OspTask Task, Outcome? Best)> Cases(int count)
    {
        lock (Solved)
        {
            for (int seed = Solved.Count == 0 ? 0 : Solved[^1].Seed + 1; Solved.Count < count; seed++)
            {
                var features = (TaskFeatures)new Random(~seed).Next(64) & ~TaskFeatures.Axioms & ~(seed % 4 == 0 ? 0 : TaskFeatures.NoBound);
                OspTask task = RandomTasks.Create(seed, features, maxVariables: 5 + (seed % 5));
                if (SymbolicSearch.WhyNot(task) is null)
                    Solved.Add((seed, seed % 2 == 0 ? task : TaskVariants.Vary(task, seed), BruteForce.Solve(task)));
            }

            return Solved[..count];
        }
    }

    // Errands have long plans. Utilities of up to 10,000 units make the backward search round them, and none make it classical planning.
    private static (int Seed, OspTask Task, long Weight, long? Best) NetCase(int seed)
    {
        var random = new Random(seed);
        OspTask plain = seed % 4 == 0 ? Errands.Create(seed, places: 4, switches: 3, parcels: 2, bound: 6 + (seed % 9)) : Cases(400)[seed].Task;
        long unit = random.GetItems<long>([0, 1, 3, 10_000], 1)[0], weight = random.NextInt64(1, 3 + unit);
        ImmutableArray<Reward> rewards = [.. plain.Rewards.Select(reward => new Reward(reward.Name, (reward.Value * unit) + random.NextInt64(unit), reward.Fact, reward.IsAlwaysTrue))];
        ImmutableArray<Fact> goal = seed % 8 == 0 ? [.. plain.Rewards.TakeLast(2).Select(reward => reward.Fact!.Value)] : plain.Goal;
        var task = new OspTask(plain.Structure, plain.InitialState, rewards, random.Next(2) == 0 ? OspTask.NoBound : plain.Bound, goal);
        return (seed, task, weight, SymbolicRuns.BestNetValue(task, weight));
    }

    private static OspTask Magnify(OspTask task, Random random)
    {
        const long Unit = 1L << 53;
        long Large(long value) => value == 0 ? 0 : (value * Unit) + random.NextInt64(3);
        ImmutableArray<GroundOperator> operators = [.. task.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, Large(action.Cost)))];
        ImmutableArray<Reward> rewards = [.. task.Rewards.Select(reward => new Reward(reward.Name, Large(reward.Value), reward.Fact, reward.IsAlwaysTrue))];
        return new OspTask(new TaskStructure(task.Variables, operators, []), task.InitialState, rewards, task.Bound == OspTask.NoBound ? task.Bound : Large(task.Bound), task.Goal);
    }

    private static Outcome? Solve(OspTask task, SymbolicOptions options, Func<int, long> incumbentAt, long deadline = long.MaxValue) =>
        new SymbolicRuns().Solve(task, options, incumbentAt, deadline);
}
