using Osp.Model;
using Osp.Runtime;
using Osp.Search.Heuristics;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>An edit that leaves a task as easy as it was must leave the counted work about as it was.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class CliffTests
{
    private const int Seeds = 4;
    private const long Huge = 1_000_000_000;

    private static readonly GroundName Name = new("x");
    private static readonly Lazy<(long Utility, long Work)[]> Plain = new(() => [.. Enumerable.Range(0, Seeds).Select(seed => Solve(TaskOf(seed)))]);

    private static readonly Dictionary<string, (Func<OspTask, int, OspTask> Edit, Func<long, long> Optimum)> Edits = new()
    {
        ["costs rescaled"] = ((task, _) => WithCosts(task, cost => cost * Huge, task.Bound * Huge), best => best),
        ["costs perturbed"] = ((task, seed) => WithCosts(task, Jitter(seed), (task.Bound * 1000) + 500), best => best),
        ["utilities rescaled"] = ((task, _) => new OspTask(task.Structure, task.InitialState, [.. task.Rewards.Select(reward => new Reward(reward.Name, reward.Value * Huge, reward.Fact))], task.Bound, []), best => best * Huge),
        ["a large penalty"] = ((task, _) => WithSwitch(task, cost: 1, -Huge), best => best),
        ["a large utility"] = ((task, _) => WithSwitch(task, cost: 0, Huge), best => best + Huge),
        ["a large utility out of reach"] = ((task, _) => WithSwitch(task, task.Bound + 1, Huge), best => best),
        ["padded"] = (TaskVariants.Widen, best => best),
    };

    private static IEnumerable<string> Names => Edits.Keys;

    [TestCaseSource(nameof(Names))]
    public void An_edit_costs_at_most_a_few_times_the_work(string name)
    {
        (long Utility, long Work)[] edited = [.. Enumerable.Range(0, Seeds).Select(seed => Solve(Edits[name].Edit(TaskOf(seed), seed)))];
        Assert.That(edited.Select(result => result.Utility), Is.EqualTo(Plain.Value.Select(result => Edits[name].Optimum(result.Utility))));
        Assert.That(edited.Sum(result => result.Work), Is.LessThan(3 * Plain.Value.Sum(result => result.Work)));
    }

    [Test]
    public void The_tasks_are_hard_enough_for_the_tables_to_matter() =>
        Assert.That(Enumerable.Range(0, Seeds).Sum(seed => Solve(TaskOf(seed), Techniques.Patterns).Work), Is.GreaterThan(6 * Plain.Value.Sum(result => result.Work)));

    [Test]
    public void A_plan_that_improves_at_every_step_takes_linear_work([Values] bool tradesOff)
    {
        // Tracing a link is the only call of Applicable that is no expansion, so the calls count both.
        const int Length = 6000;
        ImmutableArray<GroundOperator> steps = [.. Enumerable.Range(0, Length).Select(value => new GroundOperator(new GroundName($"step{value}"), [new Fact(0, value)], [new Effect(new Fact(0, value + 1))], 1))];
        ImmutableArray<Reward> rewards = [.. Enumerable.Range(0, Length + 1).Select(value => new Reward(Name, value, new Fact(0, value)))];
        var task = new OspTask(new TaskStructure([new Variable([.. new GroundName?[Length + 1]])], steps, []), [0], rewards, Length - 1, []);
        var counting = new CountingTask(new TableTask(task), [0]);
        using Planner planner = Planner.Create(task, counting, new SolveOptions { TradeOff = tradesOff, Heuristic = HeuristicNames.Step });

        Assert.That((planner.Solve(), BruteForce.Replay(task, planner.Plan.ToArray())), Is.EqualTo((SolveStatus.Optimal, new Outcome(Length - 1, Length - 1))));
        Assert.That(counting.Calls[0], Is.LessThan(30 * Length));
        Assert.That(planner.Curve.Where((_, index) => index % 1000 == 0).Select(point => (point.Cost, point.Utility, point.Plan.Length)), Is.EqualTo(Enumerable.Range(0, tradesOff ? 6 : 0).Select(index => (1000L * index, 1000L * index, 1000 * index))));
    }

    private static OspTask TaskOf(int seed) => Errands.Create(seed, places: 12, switches: 14, parcels: 3, bound: 18, unitCosts: true);

    private static (long Utility, long Work) Solve(OspTask task, Techniques without = Techniques.None)
    {
        const Techniques Bounds = Techniques.StepBound | Techniques.Patterns | Techniques.Mutexes | Techniques.Beam;
        using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 2000, Without = ~Bounds | without });
        Assert.That(planner.Solve(), Is.EqualTo(SolveStatus.Optimal));
        return (planner.Utility, planner.Statistics.Generated);
    }

    private static Func<long, long> Jitter(int seed)
    {
        var random = new Random(seed);
        return cost => (cost * 1000) + random.Next(-2, 3);
    }

    private static OspTask WithCosts(OspTask task, Func<long, long> cost, long bound) => new(
        new TaskStructure(task.Variables, [.. task.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, cost(action.Cost)))], []), task.InitialState, task.Rewards, bound, []);

    /// <summary>Adds a variable with a utility, which an operator sets where the walker starts.</summary>
    private static OspTask WithSwitch(OspTask task, long cost, long utility)
    {
        var fact = new Fact(task.Variables.Length, 1);
        var structure = new TaskStructure(task.Variables.Add(new Variable([null, Name])), task.Operators.Add(new GroundOperator(Name, [new Fact(0, 0)], [new Effect(fact)], cost)), []);
        return new OspTask(structure, task.InitialState.Add(0), task.Rewards.Add(new Reward(Name, utility, fact)), task.Bound, []);
    }

    private readonly record struct CountingTask(TableTask Tables, long[] Calls) : IPackedTask
    {
        public int Words => Tables.Words;

        public ReadOnlySpan<ulong> EffectMasks => Tables.EffectMasks;

        public ReadOnlySpan<long> StateDeltaCosts => Tables.StateDeltaCosts;

        public int Applicable(ref ulong state, ref int operators)
        {
            Calls[0]++;
            return Tables.Applicable(ref state, ref operators);
        }
    }
}
