using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.Scheduling;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

[TestFixture("ms-sd")]
[TestFixture("ms-sg")]
[TestFixture("lmcut")]
public class PaperHeuristicsTests(string name)
{
    [Test]
    public void Is_admissible_in_every_reachable_state_at_every_budget() => AssertAdmissibleAndInformed(Samples.Mixed(400));

    [Test]
    public void Is_admissible_with_62_bit_costs_and_utilities() =>
        AssertAdmissibleAndInformed(Samples.Mixed(150).Select(sample => (sample.Seed, Samples.Magnified(sample.Task))).Where(sample => sample.Item2.Bound != OspTask.NoBound));

    [Test]
    public void Never_overestimates_the_cost_to_a_hard_goal()
    {
        int informed = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            OspTask task = RandomTasks.Create(seed, TaskFeatures.HardGoal | ((TaskFeatures)(8 * seed) & (TaskFeatures.ConditionalEffects | TaskFeatures.Axioms)), 5);
            IMcfHeuristic heuristic = PaperHeuristics.CreateForCost(name, task, Samples.Ample);
            foreach (Reached reached in BruteForce.Reachable(task.Structure, task.InitialState, OspTask.NoBound))
            {
                long estimate = heuristic.Estimate(reached.State.AsSpan(), []);
                Reached? nearest = BruteForce.Reachable(task.Structure, reached.State, OspTask.NoBound).FirstOrDefault(end => TaskStructure.Holds(task.Goal, end.State.AsSpan()));
                Assert.That(estimate, Is.InRange(0, nearest?.Cost ?? IMcfHeuristic.Infinity), $"seed {seed}");
                informed += estimate is > 0 and < IMcfHeuristic.Infinity ? 1 : 0;
            }
        }

        Assert.That(informed, Is.GreaterThan(200));
    }

    [Test]
    public void A_cost_to_the_goal_past_64_bits_is_capped()
    {
        TaskStructure line = Samples.Graph(4, [], (0, 1, 0, []), (1, 2, 0, []), (2, 3, 0, []), (3, 4, 0, [])).Structure;
        var dear = new TaskStructure(line.Variables, [.. line.Operators.Select(step => new GroundOperator(step.Name, step.Preconditions, step.Effects, OspTask.MaxMagnitude))], []);
        var task = new OspTask(dear, [0], [], OspTask.NoBound, [new Fact(0, 4)]);

        Assert.That(PaperHeuristics.CreateForCost(name, task, Samples.Ample).Estimate([0], []), Is.EqualTo(OspTask.MaxMagnitude));
    }

    [Test]
    public void An_evaluation_allocates_nothing()
    {
        OspTask task = Samples.Tour(6, 5);
        IOspHeuristic bound = PaperHeuristics.Create(name, task, Samples.Ample);
        IMcfHeuristic cost = PaperHeuristics.CreateForCost(name, new OspTask(task.Structure, task.InitialState, [], OspTask.NoBound, [new Fact(2, 1), new Fact(3, 1)]), Samples.Ample);
        IReadOnlyList<Reached> states = BruteForce.Reachable(task.Structure, task.InitialState, task.Bound);

        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int index = 0; index < states.Count; index++)
            {
                bound.UpperBound(states[index].State.AsSpan(), task.Bound - states[index].Cost);
                cost.Estimate(states[index].State.AsSpan(), []);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.That(Allocated(), Is.Zero);
    }

    [Test]
    public void Construction_honours_the_token() =>
        Assert.Throws<OperationCanceledException>(() => PaperHeuristics.Create(name, Samples.Tour(5, 5), Samples.Ample with { Cancellation = new CancellationToken(true) }));

    [Test]
    public void A_hundred_thousand_operators_and_little_time_still_give_a_bound()
    {
        OspTask task = Samples.Tour(320, 1);
        IOspHeuristic heuristic = PaperHeuristics.Create(name, task, new BuildBudget(TimeSpan.FromMilliseconds(200), 1 << 28));

        Assert.That(heuristic.UpperBound(task.InitialState.AsSpan(), task.Bound), Is.InRange(9, task.MaxUtility));
    }

    private void AssertAdmissibleAndInformed(IEnumerable<(int Seed, OspTask Task)> samples)
    {
        int situations = 0, informed = 0;
        foreach ((int seed, OspTask task) in samples)
        {
            IOspHeuristic heuristic = PaperHeuristics.Create(name, task, Samples.Ample);
            foreach ((int[] state, long budget, long best) in Samples.Situations(task))
            {
                long bound = heuristic.UpperBound(state, budget);
                if (bound < best || bound > task.MaxUtility)
                    Assert.Fail($"seed {seed}, state {string.Join(' ', state)}, budget {budget}: {bound} is not between {best} and {task.MaxUtility}");
                situations++;
                informed += bound < task.MaxUtility ? 1 : 0;
            }
        }

        Assert.That(informed, Is.GreaterThan(situations / 3));
    }
}
