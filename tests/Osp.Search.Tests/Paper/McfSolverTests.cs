using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.LandmarkCut;
using Osp.Search.MergeAndShrink;
using Osp.Search.MultiCost;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

public class McfSolverTests
{
    private const TaskFeatures Everything = TaskFeatures.HardGoal | TaskFeatures.ConditionalEffects | TaskFeatures.Axioms;

    [Test]
    public void Definition1_the_solver_agrees_with_brute_force([Values(0, -2)] int lowest, [Range(0, 3)] int secondaries)
    {
        HashSet<McfStatus> seen = [];
        for (int seed = 0; seed < 120; seed++)
        {
            McfTask task = Samples.Mcf(seed, lowest, secondaries, seed % 2 == 0 ? Everything : TaskFeatures.HardGoal);
            long optimum = new McfOracle(task).Optimum;
            IMcfHeuristic?[] heuristics = [null, new MergeAndShrinkHeuristic(task, Samples.Ample, 8), lowest < 0 ? null : new LandmarkCutHeuristic(task)];
            foreach (McfResult result in heuristics.Select(heuristic => McfSolver.Solve(task, heuristic)))
            {
                seen.Add(result.Status);
                long value = result.Status switch
                {
                    McfStatus.Unsolvable => IMcfHeuristic.Infinity,
                    McfStatus.NegativeCycle => IMcfHeuristic.MinusInfinity,
                    _ => result.PrimaryCost,
                };
                Assert.That(value, Is.EqualTo(optimum), $"seed {seed}");
                if (result.Status != McfStatus.Unsolvable)
                    Assert.That(McfOracle.Replay(task, result.Plan), Is.EqualTo(result.PrimaryCost), $"seed {seed}");
                if (result.Status == McfStatus.NegativeCycle)
                    Assert.That(McfOracle.Replay(task, [.. result.Plan[..result.Cycle.End], .. result.Plan[result.Cycle.Start..]]), Is.LessThan(result.PrimaryCost), $"seed {seed}");
            }
        }

        Assert.That(seen, Does.Contain(McfStatus.Optimal).And.Contain(McfStatus.Unsolvable));
        if (lowest < 0 && secondaries < 2)
            Assert.That(seen, Does.Contain(McfStatus.NegativeCycle));
    }

    [Test]
    public void A_dearer_path_is_kept_when_it_spares_another_budget()
    {
        McfResult result = McfSolver.Solve(Samples.Graph(2, [5, 5], (0, 1, 1, [1, 4]), (0, 1, 3, [4, 1]), (1, 2, 1, [1, 3])));

        Assert.That(result.Plan, Is.EqualTo(new[] { 1, 2 }));
        Assert.That(result.SecondaryCosts, Is.EqualTo(new[] { 5, 4 }));
    }

    [Test]
    public void A_negative_cycle_is_taken_as_often_as_its_bound_allows() =>
        Assert.That(McfSolver.Solve(Samples.Graph(1, [7], (0, 0, -3, [2]), (0, 1, 1, [1]))).PrimaryCost, Is.EqualTo(-8));

    [Test]
    public void A_secondary_cost_without_a_bound_limits_no_cycle()
    {
        McfResult result = McfSolver.Solve(Samples.Graph(2, [OspTask.NoBound], (0, 1, 0, [1]), (1, 1, -3, [2]), (1, 2, 1, [1])));

        Assert.That(result.Status, Is.EqualTo(McfStatus.NegativeCycle));
        Assert.That(result.Plan[result.Cycle], Is.EqualTo(new[] { 1 }));
    }

    [Test]
    public void A_negative_cycle_from_which_the_goal_is_too_far_does_not_count() =>
        Assert.That(McfSolver.Solve(Samples.Graph(2, [3], (0, 1, 0, [2]), (1, 1, -1, [0]), (1, 2, 0, [2]), (0, 2, 5, [1]))).PrimaryCost, Is.EqualTo(5));

    [Test]
    public void A_sum_past_64_bits_is_an_error() =>
        Assert.Throws<OverflowException>(() => McfSolver.Solve(Samples.Graph(1, [9], (0, 0, -OspTask.MaxMagnitude, [1]), (0, 1, 0, [0]))));

    [Test]
    public void Cancellation_ends_the_search() =>
        Assert.Throws<OperationCanceledException>(() => McfSolver.Solve(Samples.Graph(1, [], (0, 1, 1, [])), null, new CancellationToken(true)));

    [Test]
    public void A_limit_leaves_a_valid_plan_and_a_true_bound([Values(McfStatus.NodeLimit, McfStatus.Memory)] McfStatus limit)
    {
        OspTask errands = Engine.Errands.Huge();
        var task = new McfTask(
            errands.Structure,
            errands.InitialState,
            [],
            [.. errands.Operators.Select((action, index) => action.Name.Symbol == "walk" ? 1L : -(index % 3))],
            new SecondaryCost([.. errands.Operators.Select(action => action.Cost + 1)], 90),
            new SecondaryCost([.. errands.Operators.Select((_, index) => index % 4L)], 70));
        List<McfProgress> reports = [];
        var options = new McfOptions { NodeLimit = limit == McfStatus.NodeLimit ? 3000 : null, MemoryLimit = limit == McfStatus.Memory ? 300_000 : null, Progress = new Recorder(reports) };
        McfResult result = McfSolver.SolveWithin(task, options);
        Assert.That((result.Status, result.HasPlan, McfOracle.Replay(task, result.Plan)), Is.EqualTo((limit, true, (long?)result.PrimaryCost)));
        Assert.That(result.LowerBound, Is.LessThan(result.PrimaryCost));
        Assert.That((reports[^1].PrimaryCost, reports[^1].LowerBound), Is.EqualTo(((long?)result.PrimaryCost, result.LowerBound)));
    }

    [Test]
    public void A_malformed_task_is_refused()
    {
        TaskStructure structure = Samples.Graph(1, [], (0, 1, 1, [])).Structure;

        Assert.Throws<ArgumentException>(() => _ = new McfTask(structure, [2], [], [1]));
        Assert.Throws<ArgumentException>(() => _ = new McfTask(structure, [0], [new Fact(1, 0)], [1]));
        Assert.Throws<ArgumentException>(() => _ = new McfTask(structure, [0], [], [1, 1]));
        Assert.Throws<ArgumentException>(() => _ = new McfTask(structure, [0], [], [1], new SecondaryCost([], 1)));
        Assert.Throws<ArgumentException>(() => _ = new SecondaryCost([-1], 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => _ = new SecondaryCost([1], -1));
    }

    private sealed class Recorder(List<McfProgress> reports) : IProgress<McfProgress>
    {
        public void Report(McfProgress value) => reports.Add(value);
    }
}
