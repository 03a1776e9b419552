using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.LandmarkCut;
using Osp.Search.MergeAndShrink;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

public class ReformulationTests
{
    [Test]
    public void Theorem1_a_soft_goals_plan_costs_M_less_its_utility() =>
        AssertPlansCorrespond(Samples.Mixed(300), Reformulation.SoftGoals, (reformulation, cost) => reformulation.Source.MaxUtility - cost);

    [Test]
    public void Theorem2_an_operators_change_of_utility_is_the_same_in_every_state()
    {
        foreach ((int seed, OspTask task) in Samples.Plain(200))
        {
            McfTask delta = Reformulation.StateDelta(task).Task;
            foreach (Reached reached in BruteForce.Reachable(delta.Structure, delta.InitialState, OspTask.NoBound))
            {
                int[] state = [.. reached.State], successor = [.. state];
                foreach (int action in Applicable(delta.Structure, state))
                {
                    delta.Structure.Apply(delta.Structure.Operators[action], state, successor);
                    Assert.That(delta.PrimaryCosts[action], Is.EqualTo(task.UtilityOf(state) - task.UtilityOf(successor)), $"seed {seed}");
                }
            }
        }
    }

    [Test]
    public void Theorem3_the_changes_along_a_path_add_up()
    {
        foreach ((int seed, OspTask task) in Samples.Plain(300))
        {
            McfTask delta = Reformulation.StateDelta(task).Task;
            foreach ((int[] path, int[] end) in Walk(delta.Structure, delta.InitialState, new Random(seed)))
                Assert.That(task.UtilityOf(task.InitialState.AsSpan()) - path.Sum(action => delta.PrimaryCosts[action]), Is.EqualTo(task.UtilityOf(end)), $"seed {seed}");
        }
    }

    [Test]
    public void Theorem4_a_state_delta_plan_costs_the_initial_utility_less_its_own() =>
        AssertPlansCorrespond(Samples.Plain(300), StateDelta, (reformulation, cost) => reformulation.Source.UtilityOf(reformulation.Source.InitialState.AsSpan()) - cost);

    [Test]
    public void Theorem4_holds_with_conditional_effects_and_axioms() =>
        AssertPlansCorrespond(Samples.Mixed(300), StateDelta, (reformulation, cost) => reformulation.UtilityOf(cost));

    [Test]
    public void Corollary1_the_three_tasks_have_the_same_optimal_plans([Values] bool softGoals)
    {
        foreach ((int seed, OspTask task) in Samples.Mixed(400))
        {
            Reformulation reformulation = Reformulate(task, softGoals);
            McfResult result = McfSolver.Solve(reformulation.Task);
            long? best = BruteForce.Solve(task)?.Utility;

            Assert.That(result.Status, Is.EqualTo(best is null ? McfStatus.Unsolvable : McfStatus.Optimal), $"seed {seed}");
            if (best is null)
                continue;
            Assert.That(BruteForce.Replay(task, reformulation.ToOspPlan(result.Plan))?.Utility, Is.EqualTo(best), $"seed {seed}");
            Assert.That(reformulation.UtilityOf(result.PrimaryCost), Is.EqualTo(best), $"seed {seed}");
        }
    }

    [TestCase(true, TestName = "Lemma1_the_wrapped_perfect_soft_goals_heuristic_is_perfect")]
    [TestCase(false, TestName = "Lemma2_the_wrapped_perfect_state_delta_heuristic_is_perfect")]
    public void The_wrapped_perfect_heuristic_is_perfect(bool softGoals)
    {
        foreach ((int seed, OspTask task) in Samples.Mixed(150, 4).Where(sample => sample.Task.Bound != OspTask.NoBound))
        {
            Reformulation reformulation = Reformulate(task, softGoals);
            IOspHeuristic perfect = reformulation.ToOspHeuristic(new McfOracle(reformulation.Task));
            Assert.That(Samples.Situations(task).Where(at => perfect.UpperBound(at.State, at.Budget) != at.Best), Is.Empty, $"seed {seed}");
        }
    }

    [TestCase(true, TestName = "Theorem5_any_admissible_soft_goals_heuristic_stays_admissible")]
    [TestCase(false, TestName = "Theorem6_any_admissible_state_delta_heuristic_stays_admissible")]
    public void Any_admissible_heuristic_stays_admissible(bool softGoals)
    {
        foreach ((int seed, OspTask task) in Samples.Mixed(150, 4).Where(sample => sample.Task.Bound != OspTask.NoBound))
        {
            Reformulation reformulation = Reformulate(task, softGoals);
            List<IMcfHeuristic> heuristics = [new Weakened(new McfOracle(reformulation.Task), new Random(seed)), new MergeAndShrinkHeuristic(reformulation.Task, Samples.Ample, 12)];
            if (softGoals)
                heuristics.Add(new LandmarkCutHeuristic(reformulation.Task));
            List<IOspHeuristic> wrapped = heuristics.ConvertAll(reformulation.ToOspHeuristic);
            Assert.That(Samples.Situations(task).Where(at => wrapped.Exists(heuristic => heuristic.UpperBound(at.State, at.Budget) < at.Best)), Is.Empty, $"seed {seed}");
        }
    }

    [Test]
    public void Normalisation_splits_operators_on_utility_variables_only()
    {
        Variable ternary = new([null, null, null]);
        var set = new GroundOperator(new GroundName("set"), [], [new Effect(new Fact(0, 2)), new Effect(new Fact(1, 2))], 1);
        var task = new OspTask(new TaskStructure([ternary, ternary], [set], []), [0, 0], [Worth(1, 1, 4), Worth(1, 2, 1)], 1, []);

        McfTask delta = Reformulation.StateDelta(task).Task;

        Assert.That(delta.Structure.Operators.Select(action => action.Preconditions.Single()), Is.EqualTo(new Fact[] { new(1, 0), new(1, 1), new(1, 2) }));
        Assert.That(delta.PrimaryCosts, Is.EqualTo(new[] { -1, 3, 0 }));
    }

    [Test]
    public void An_operator_that_sets_many_utility_variables_is_not_multiplied_out()
    {
        IEnumerable<int> all = Enumerable.Range(0, 60);
        var setAll = new GroundOperator(new GroundName("set-all"), [], [.. all.Select(variable => new Effect(new Fact(variable, 1)))], 1);
        var task = new OspTask(new TaskStructure([.. all.Select(_ => new Variable([null, null]))], [setAll], []), [.. new int[60]], [.. all.Select(variable => Worth(variable, 1, 2))], 1, []);

        Reformulation delta = Reformulation.StateDelta(task);

        Assert.That(delta.Task.Structure.Operators, Has.Length.LessThan(400));
        Assert.That(delta.UtilityOf(McfSolver.Solve(delta.Task).PrimaryCost), Is.EqualTo(120));
    }

    private static Reward Worth(int variable, int value, long utility) => new(new GroundName("fact"), utility, new Fact(variable, value));

    private static Reformulation StateDelta(OspTask task) => Reformulation.StateDelta(task);

    private static Reformulation Reformulate(OspTask task, bool softGoals) => softGoals ? Reformulation.SoftGoals(task) : StateDelta(task);

    private static int[] Applicable(TaskStructure structure, int[] state) =>
        [.. Enumerable.Range(0, structure.Operators.Length).Where(action => TaskStructure.Holds(structure.Operators[action].Preconditions, state))];

    /// <summary>Each prefix of a random path, with the state it ends in.</summary>
    private static IEnumerable<(int[] Path, int[] End)> Walk(TaskStructure structure, ImmutableArray<int> start, Random random)
    {
        List<int> path = [];
        int[] state = [.. start];
        yield return ([], [.. state]);
        while (path.Count < 12 && Applicable(structure, state) is [_, ..] applicable)
        {
            path.Add(applicable[random.Next(applicable.Length)]);
            structure.Apply(structure.Operators[path[^1]], [.. state], state);
            yield return ([.. path], [.. state]);
        }
    }

    /// <summary>Both directions: paths of the source are plans exactly when their images are, and plans of the reformulation map back.</summary>
    private static void AssertPlansCorrespond(IEnumerable<(int Seed, OspTask Task)> samples, Func<OspTask, Reformulation> reformulate, Func<Reformulation, long, long> utilityOf)
    {
        int mappedBack = 0;
        foreach ((int seed, OspTask task) in samples)
        {
            Reformulation reformulation = reformulate(task);
            var random = new Random(seed);
            long? Utility(IReadOnlyList<int> plan) => McfOracle.Replay(reformulation.Task, plan) is { } cost ? utilityOf(reformulation, cost) : null;

            foreach ((int[] path, _) in Walk(task.Structure, task.InitialState, random))
                Assert.That(Utility(reformulation.ToMcfPlan(path)), Is.EqualTo(BruteForce.Replay(task, path)?.Utility), $"seed {seed}");
            foreach ((int[] path, _) in Enumerable.Range(0, 5).SelectMany(_ => Walk(reformulation.Task.Structure, reformulation.Task.InitialState, random)))
            {
                if (Utility(path) is not { } utility)
                    continue;
                Assert.That(BruteForce.Replay(task, reformulation.ToOspPlan(path))?.Utility, Is.EqualTo(utility), $"seed {seed}");
                mappedBack++;
            }
        }

        Assert.That(mappedBack, Is.GreaterThan(500));
    }

    private sealed class Weakened(IMcfHeuristic perfect, Random random) : IMcfHeuristic
    {
        public long Estimate(ReadOnlySpan<int> state, ReadOnlySpan<long> budgets) =>
            random.Next(10) == 0 ? IMcfHeuristic.MinusInfinity : perfect.Estimate(state, budgets) - random.Next(3);
    }
}
