using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.MergeAndShrink;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;
using Osp.Search.Scheduling;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

public class MergeAndShrinkTests
{
    [Test]
    public void Definition6_is_exact_without_lossy_shrinking([Values("ms-sd", "ms-sg")] string name)
    {
        foreach ((int seed, OspTask task) in Samples.Plain(300))
        {
            IOspHeuristic heuristic = PaperHeuristics.Create(name, task, Samples.Ample);
            Assert.That(Samples.Situations(task).Where(at => heuristic.UpperBound(at.State, at.Budget) != at.Best), Is.Empty, $"seed {seed}");
        }
    }

    [Test]
    public void Definition6_is_exact_on_the_reformulated_tasks_as_written_out([Values] bool softGoals)
    {
        foreach ((int seed, OspTask task) in Samples.Plain(100, 4))
            AssertExact((softGoals ? Reformulation.SoftGoals(task) : Reformulation.StateDelta(task)).Task, seed);
    }

    [Test]
    public void Definition6_is_exact_for_any_costs_that_are_not_negative([Values(0, 1)] int secondaries)
    {
        for (int seed = 0; seed < 300; seed++)
            AssertExact(Samples.Mcf(seed, 0, secondaries), seed);
    }

    [Test]
    public void Minus_infinity_is_exactly_where_a_negative_cycle_is_within_reach()
    {
        HashSet<long> values = [];
        for (int seed = 0; seed < 400; seed++)
            values.UnionWith(AssertExact(Samples.Mcf(seed, -2, 0), seed).Situations.Select(at => at.Cost));

        Assert.That(values, Is.SupersetOf(new[] { IMcfHeuristic.MinusInfinity, -1, IMcfHeuristic.Infinity }));
    }

    [TestCase(2, ExpectedResult = 4)]
    [TestCase(9, ExpectedResult = IMcfHeuristic.MinusInfinity)]
    public long Step_II_discards_a_negative_cycle_beyond_the_bound(long bound)
    {
        McfTask task = Samples.Graph(2, [bound], (0, 1, 0, [3]), (1, 1, -1, [1]), (1, 2, 0, [0]), (0, 2, 4, [1]));
        return new MergeAndShrinkHeuristic(task, Samples.Ample).Estimate([0], [bound]);
    }

    [Test]
    public void Is_admissible_however_hard_it_shrinks_or_early_it_stops([Values] bool softGoals)
    {
        int unfinished = 0, lossy = 0;
        foreach ((int seed, OspTask task) in Samples.Mixed(250, 6))
        {
            Reformulation reformulation = softGoals ? Reformulation.SoftGoals(task) : Reformulation.StateDelta(task);
            List<(int[] State, long Budget, long Best)> situations = [.. Samples.Situations(task)];
            BuildBudget[] tight = [new(TimeSpan.Zero, 1 << 30), .. new[] { 0, 1500, 3000, 6000, 12000 }.Select(bytes => Samples.Ample with { MemoryBytes = bytes })];
            foreach ((BuildBudget budget, int maxStates) in new[] { 1, 2, 5, 16 }.Select(limit => (Samples.Ample, limit)).Concat(tight.Select(budget => (budget, 100))))
            {
                var abstraction = new MergeAndShrinkHeuristic(reformulation.Folded, new BuildMeter(budget), maxStates);
                IOspHeuristic heuristic = reformulation.FromFoldedHeuristic(abstraction);

                Assert.That(situations.Where(at => heuristic.UpperBound(at.State, at.Budget) < at.Best), Is.Empty, $"seed {seed}, {maxStates} states, {budget}");
                Assert.That(abstraction.LargestFactor, Is.LessThanOrEqualTo(Math.Max(maxStates, task.Variables.Max(variable => variable.Size))));
                unfinished += abstraction.FactorCount > 1 ? 1 : 0;
                lossy += abstraction.FactorCount == 1 && situations.Exists(at => heuristic.UpperBound(at.State, at.Budget) > at.Best) ? 1 : 0;
            }
        }

        Assert.That(Math.Min(unfinished, lossy), Is.GreaterThan(200));
    }

    [Test]
    public void Is_admissible_with_negative_costs_and_several_bounds([Values(3, 1000)] int maxStates, [Values(4000, 1 << 30)] int bytes)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            McfTask task = Samples.Mcf(seed, -1, 1 + (seed % 2), TaskFeatures.HardGoal | TaskFeatures.ConditionalEffects);
            var heuristic = new MergeAndShrinkHeuristic(task, Samples.Ample with { MemoryBytes = bytes }, maxStates);
            Assert.That(new McfOracle(task).Situations.Where(at => heuristic.Estimate(at.State, at.Budgets) > at.Cost), Is.Empty, $"seed {seed}");
        }
    }

    [Test]
    public void Label_reduction_and_bisimulation_count_interchangeable_goals()
    {
        // 2^40 states, in which only the number of switches that are on matters.
        IEnumerable<int> all = Enumerable.Range(0, 40);
        var structure = new TaskStructure(
            [.. all.Select(_ => new Variable([null, null]))],
            [.. all.Select(index => new GroundOperator(new GroundName("on"), [new Fact(index, 0)], [new Effect(new Fact(index, 1))], 1))],
            []);
        var task = new OspTask(structure, [.. new int[40]], [.. all.Select(index => new Reward(new GroundName("lit"), 3, new Fact(index, 1)))], 25, []);
        Reformulation reformulation = Reformulation.SoftGoals(task);

        var abstraction = new MergeAndShrinkHeuristic(reformulation.Folded, new BuildMeter(Samples.Ample), 1000);

        Assert.That(abstraction.LargestFactor, Is.LessThan(100));
        Assert.That(reformulation.FromFoldedHeuristic(abstraction).UpperBound(new int[40], 17), Is.EqualTo(51));
    }

    [Test]
    public void Components_of_the_causal_graph_come_in_topological_order()
    {
        static GroundOperator Link(int from, int to) => new(new GroundName("link"), [new Fact(from, 0)], [new Effect(new Fact(to, 1))], 1);
        var structure = new TaskStructure([.. Enumerable.Repeat(new Variable([null, null]), 4)], [Link(3, 1), Link(1, 2), Link(2, 1), Link(2, 0)], []);

        int[] components = CausalComponents.Of(structure, new BuildMeter(Samples.Ample));

        Assert.That(components[1], Is.EqualTo(components[2]).And.GreaterThan(components[3]).And.LessThan(components[0]));
    }

    [Test]
    public void DFP_picks_the_pair_that_shares_a_label_closest_to_the_goal()
    {
        var construction = new ConstructionContext(new LabelSet(new FoldedTask(Samples.Graph(1, [], (0, 1, 1, []), (0, 1, 1, [])))), new BuildMeter(Samples.Ample));
        static Factor With(bool isGoalRelevant, params (int Label, int Rank)[] labels) => new(
            StateMap.Atomic(0, 3), 0, new long[3], new long[3], [0, 1, 2], [.. labels.Select(entry => new LabelGroup([entry.Label], [Transitions.Pack(0, entry.Rank)], 0, 0))], isGoalRelevant);

        Assert.That(new DfpSelector(construction).Select([With(true, (0, 2), (1, 1)), With(false, (0, 0)), With(false, (0, 0), (1, 0))]), Is.EqualTo((0, 2)));
    }

    private static McfOracle AssertExact(McfTask task, int seed)
    {
        var heuristic = new MergeAndShrinkHeuristic(task, Samples.Ample);
        var oracle = new McfOracle(task);
        Assert.That(oracle.Situations.Where(at => heuristic.Estimate(at.State, at.Budgets) != at.Cost), Is.Empty, $"seed {seed}");
        return oracle;
    }
}
