using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Symbolic;
using Osp.Search.Tasks;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Symbolic;

/// <summary>Symbolic search against brute force on seeded random tasks.</summary>
public class SymbolicSearchTests
{
    private static readonly SymbolicOptions Eager = new() { HeadStart = 0 };

    private static readonly Dictionary<string, SymbolicOptions> Configurations = new()
    {
        ["default"] = new(),
        ["backward at once"] = Eager,
        ["mostly backward"] = Eager with { BackwardWeight = 1000 },
        ["no mutexes, one order"] = Eager with { Mutexes = false, Reorder = false },
        ["binary digits"] = Eager with { Radix = 2 },
        ["tiny tables"] = Eager with { BackwardWeight = 20, Radix = 3, WordsBeforeCollection = 0, MaxComputedEntries = 16, StepsBetweenCheckpoints = 1 },
    };

    private static readonly List<(int Seed, OspTask Task, Outcome? Best)> Solved = [];

    private static IEnumerable<string> Names => Configurations.Keys;

    [TestCaseSource(nameof(Names))]
    public void Finds_the_cheapest_plan_of_the_best_utility(string configuration)
    {
        foreach ((int seed, OspTask task, Outcome? best) in Cases(1000))
            Assert.That(Solve(task, Configurations[configuration], _ => long.MinValue), Is.EqualTo(best), $"seed {seed}");
    }

    [TestCaseSource(nameof(Names))]
    public void Beats_an_incumbent_exactly_when_that_is_possible(string configuration)
    {
        foreach ((int seed, OspTask task, Outcome? best) in Cases(2000).Skip(1000))
        {
            long incumbent = (best?.Utility ?? 0) - (seed % 3);
            Assert.That(Solve(task, Configurations[configuration], _ => incumbent), Is.EqualTo(best?.Utility > incumbent ? best : null), $"seed {seed}");
        }
    }

    [Test]
    public void Tiny_slices_with_a_rising_incumbent_lose_nothing()
    {
        SymbolicOptions options = Eager with { StepsBetweenCheckpoints = 16, WordsBeforeCollection = 0 };
        foreach ((int seed, OspTask task, Outcome? best) in Cases(60))
        {
            long top = (best?.Utility ?? 0) - 1;
            Assert.That(Solve(task, options, slice => Math.Min(top, top - 12 + (slice / 16)), deadline: 0), Is.EqualTo(best), $"seed {seed}");
        }
    }

    [TestCase(1.0)]
    [TestCase(50.0)]
    public void Both_directions_may_run_at_once(double backwardWeight)
    {
        SymbolicOptions options = Eager with { StepsBetweenCheckpoints = 4, WordsBeforeCollection = 0, BackwardWeight = backwardWeight };
        int mostThreads = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            OspTask task = Errands.Create(seed, places: 6, switches: 5, parcels: 2, bound: 8 + (seed % 9), unitCosts: seed % 2 == 0);
            using var account = new MemoryAccount();
            using var search = new SymbolicSearch(task, account, options);
            while (!search.IsFinished)
            {
                mostThreads = Math.Max(mostThreads, search.StartBeside(2, long.MaxValue, long.MinValue));
                search.EndBy(0);
            }

            Assert.That((BruteForce.Replay(task, search.Plan), account.Used), Is.EqualTo((BruteForce.Solve(task), 0L)), $"seed {seed}");
        }

        Assert.That(mostThreads, Is.EqualTo(2));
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
                    Solved.Add((seed, task, BruteForce.Solve(task)));
            }

            return Solved[..count];
        }
    }

    private static OspTask Magnify(OspTask task, Random random)
    {
        const long Unit = 1L << 53;
        long Large(long value) => value == 0 ? 0 : (value * Unit) + random.NextInt64(3);
        ImmutableArray<GroundOperator> operators = [.. task.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, Large(action.Cost)))];
        ImmutableArray<Reward> rewards = [.. task.Rewards.Select(reward => new Reward(reward.Name, Large(reward.Value), reward.Fact, reward.IsAlwaysTrue))];
        return new OspTask(new TaskStructure(task.Variables, operators, []), task.InitialState, rewards, task.Bound == OspTask.NoBound ? task.Bound : Large(task.Bound), task.Goal);
    }

    /// <summary>Runs to the end, and checks that the plan does what the search says of it.</summary>
    private static Outcome? Solve(OspTask task, SymbolicOptions options, Func<int, long> incumbentAt, long deadline = long.MaxValue)
    {
        using var account = new MemoryAccount();
        using var search = new SymbolicSearch(task, account, options);
        for (int slice = 0; !search.IsFinished && !search.IsOutOfMemory; slice++)
            search.Advance(deadline, incumbentAt(slice));
        Assert.That((search.IsFinished, account.Used), Is.EqualTo((true, 0L)));
        if (!search.HasPlan)
            return null;
        var outcome = new Outcome(search.Utility, search.Cost);
        Assert.That(BruteForce.Replay(task, search.Plan), Is.EqualTo(outcome));
        return outcome;
    }
}
