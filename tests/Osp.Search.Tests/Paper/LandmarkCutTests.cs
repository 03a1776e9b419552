using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.LandmarkCut;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;
using Osp.Search.Scheduling;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

public class LandmarkCutTests
{
    [Test]
    public void Lies_between_h_max_and_h_plus([Values] bool conditionalEffects)
    {
        int aboveMax = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            OspTask source = RandomTasks.Create(seed, conditionalEffects ? TaskFeatures.ConditionalEffects : TaskFeatures.None, 5);
            IReadOnlyList<Reached> states = BruteForce.Reachable(source.Structure, source.InitialState, OspTask.NoBound);
            ImmutableArray<Fact> goal = [.. states[^1].State.Select((value, variable) => new Fact(variable, value))];
            var task = new McfTask(source.Structure, source.InitialState, goal, [.. source.Operators.Select(action => action.Cost)]);
            var heuristic = new LandmarkCutHeuristic(task);
            foreach (int[] state in states.Take(12).Select(reached => reached.State.ToArray()))
            {
                long estimate = heuristic.Estimate(state, []), max = HMax(task, state);
                Assert.That(estimate, Is.InRange(max, HPlus(task, state)), $"seed {seed}");
                aboveMax += estimate > max ? 1 : 0;
            }
        }

        Assert.That(aboveMax, Is.GreaterThan(300));
    }

    [Test]
    public void Without_a_bound_the_soft_goals_value_is_h_plus()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            OspTask task = RandomTasks.Create(seed, TaskFeatures.NoBound | TaskFeatures.NegativeUtilities, 3);
            McfTask softGoals = Reformulation.SoftGoals(task).Task;
            long bound = PaperHeuristics.Create("lmcut", task, Samples.Ample).UpperBound(task.InitialState.AsSpan(), task.Bound);
            Assert.That(task.MaxUtility - bound, Is.EqualTo(HPlus(softGoals, [.. softGoals.InitialState])), $"seed {seed}");
        }
    }

    [Test]
    public void The_closed_form_equals_the_rounds_on_the_soft_goals_task_as_written_out()
    {
        foreach ((int seed, OspTask task) in Samples.Mixed(300))
        {
            Reformulation reformulation = Reformulation.SoftGoals(task);
            IOspHeuristic rounds = reformulation.ToOspHeuristic(new LandmarkCutHeuristic(reformulation.Task)), closed = PaperHeuristics.Create("lmcut", task, Samples.Ample);
            Assert.That(Samples.Situations(task).Where(at => closed.UpperBound(at.State, at.Budget) != rounds.UpperBound(at.State, at.Budget)), Is.Empty, $"seed {seed}");
        }
    }

    [TestCase(5, ExpectedResult = 2)]
    [TestCase(4, ExpectedResult = 9)]
    [TestCase(0, ExpectedResult = IMcfHeuristic.Infinity)]
    public long Operators_beyond_the_budget_are_left_out(long budget) =>
        new LandmarkCutHeuristic(Samples.Graph(2, [5], (0, 1, 1, [3]), (1, 2, 1, [2]), (0, 2, 9, [1]))).Estimate([0], [budget]);

    [Test]
    public void Negative_costs_are_refused() =>
        Assert.Throws<ArgumentException>(() => _ = new LandmarkCutHeuristic(Samples.Graph(1, [], (0, 1, -1, []))));

    // A set of facts is a bit mask, with eight bits for each variable.
    private static ulong Mask(IEnumerable<Fact> facts) => facts.Aggregate(0UL, (mask, fact) => mask | (1UL << ((8 * fact.Variable) + fact.Value)));

    private static IEnumerable<Fact> Facts(int[] state) => state.Select((value, variable) => new Fact(variable, value));

    private static long HMax(McfTask task, int[] state)
    {
        Dictionary<Fact, long> costs = Facts(state).ToDictionary(fact => fact, _ => 0L);
        long Dearest(IEnumerable<Fact> facts) => facts.Select(fact => costs.GetValueOrDefault(fact, IMcfHeuristic.Infinity)).DefaultIfEmpty().Max();
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach ((int index, GroundOperator action) in task.Structure.Operators.Index())
            {
                foreach (Effect effect in action.Effects)
                {
                    long before = Dearest([.. action.Preconditions, .. effect.Conditions]);
                    if (before >= Dearest([effect.Fact]) - task.PrimaryCosts[index])
                        continue;
                    costs[effect.Fact] = before + task.PrimaryCosts[index];
                    changed = true;
                }
            }
        }

        return Dearest(task.Goal);
    }

    private static long HPlus(McfTask task, int[] state)
    {
        (ulong Needs, ulong Adds)[][] rules = [.. task.Structure.Operators.Select(action =>
            action.Effects.Select(effect => (Mask([.. action.Preconditions, .. effect.Conditions]), Mask([effect.Fact]))).ToArray())];
        ulong goal = Mask(task.Goal);
        HashSet<ulong> seen = [];
        for (PriorityQueue<ulong, long> open = new([(Mask(Facts(state)), 0L)]); open.TryDequeue(out ulong facts, out long cost);)
        {
            if ((goal & ~facts) == 0)
                return cost;
            if (!seen.Add(facts))
                continue;
            for (int action = 0; action < rules.Length; action++)
            {
                ulong after = rules[action].Aggregate(facts, (all, rule) => (rule.Needs & ~facts) == 0 ? all | rule.Adds : all);
                if (after != facts)
                    open.Enqueue(after, cost + task.PrimaryCosts[action]);
            }
        }

        return IMcfHeuristic.Infinity;
    }
}
