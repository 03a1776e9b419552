using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.MultiCost;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

/// <summary>Seeded tasks, and the situations in which a heuristic may be asked about them.</summary>
internal static class Samples
{
    public static BuildBudget Ample { get; } = new(Timeout.InfiniteTimeSpan, 1L << 32);

    public static IEnumerable<(int Seed, OspTask Task)> Mixed(int count, int maxVariables = 5) =>
        Enumerable.Range(0, count).Select(seed => (seed, RandomTasks.Mixed(seed, maxVariables)));

    /// <summary>Tasks that projections represent exactly: no conditional effects, no axioms.</summary>
    public static IEnumerable<(int Seed, OspTask Task)> Plain(int count, int maxVariables = 5) => Enumerable.Range(0, count).Select(seed =>
        (seed, RandomTasks.Create(seed, (TaskFeatures)seed & (TaskFeatures.UnitCosts | TaskFeatures.NegativeUtilities | TaskFeatures.HardGoal), maxVariables)));

    /// <summary>Every reachable state at every budget that can be left there, with the best utility from it.</summary>
    public static IEnumerable<(int[] State, long Budget, long Best)> Situations(OspTask task) =>
        from reached in BruteForce.Reachable(task.Structure, task.InitialState, task.Bound)
        let ends = BruteForce.Reachable(task.Structure, reached.State, task.Bound - reached.Cost).Where(end => TaskStructure.Holds(task.Goal, end.State.AsSpan())).ToList()
        from budget in Budgets(task.Bound, reached.Cost)
        select (reached.State.ToArray(), budget, ends.Where(end => end.Cost <= budget).Select(end => task.UtilityOf(end.State.AsSpan())).DefaultIfEmpty(IOspHeuristic.NoPlan).Max());

    /// <summary>A task with random primary costs from <paramref name="lowest"/> up, and secondary costs of which some are 0.</summary>
    public static McfTask Mcf(int seed, int lowest, int secondaries, TaskFeatures features = TaskFeatures.HardGoal)
    {
        OspTask task = RandomTasks.Create(seed, features, 4);
        var random = new Random(seed);
        ImmutableArray<long> Costs(int from, int to) => [.. task.Operators.Select(_ => (long)random.Next(from, to))];
        return new McfTask(task.Structure, task.InitialState, task.Goal, Costs(lowest, 7), [.. Enumerable.Range(0, secondaries).Select(_ => new SecondaryCost(Costs(0, 3), random.Next(6)))]);
    }

    /// <summary>One variable whose values are the nodes of a graph, from node 0 to <paramref name="goal"/>.</summary>
    public static McfTask Graph(int goal, long[] bounds, params (int From, int To, long Primary, long[] Secondary)[] arcs)
    {
        var place = new Variable([.. Enumerable.Range(0, arcs.Max(arc => Math.Max(arc.From, arc.To)) + 1).Select(node => new GroundName("at", $"n{node}"))]);
        ImmutableArray<GroundOperator> moves = [.. arcs.Select(arc => new GroundOperator(new GroundName("go"), [new Fact(0, arc.From)], [new Effect(new Fact(0, arc.To))], 0))];
        return new McfTask(
            new TaskStructure([place], moves, []),
            [0],
            [new Fact(0, goal)],
            [.. arcs.Select(arc => arc.Primary)],
            [.. bounds.Select((bound, index) => new SecondaryCost([.. arcs.Select(arc => arc.Secondary[index])], bound))]);
    }

    /// <summary>The task with its costs and utilities multiplied until they nearly fill 62 bits.</summary>
    public static OspTask Magnified(OspTask task)
    {
        long factor = OspTask.MaxMagnitude / 16, worth = OspTask.MaxMagnitude / Math.Max(1, task.Rewards.Sum(reward => Math.Abs(reward.Value)));
        return new OspTask(
            new TaskStructure(task.Variables, [.. task.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, action.Cost * factor))], task.Structure.Axioms),
            task.InitialState,
            [.. task.Rewards.Select(reward => new Reward(reward.Name, reward.Value * worth, reward.Fact, reward.IsAlwaysTrue))],
            task.Bound == OspTask.NoBound ? task.Bound : task.Bound * factor,
            task.Goal);
    }

    /// <summary>A robot that may move between any two cells, each worth a visit: as many operators as the square of the cells.</summary>
    public static OspTask Tour(int cells, long bound)
    {
        GroundName Name(string symbol, int cell) => new(symbol, $"c{cell}");
        IEnumerable<int> all = Enumerable.Range(0, cells);
        var structure = new TaskStructure(
            [new Variable([.. all.Select(cell => Name("at", cell))]), .. all.Select(cell => new Variable([null, Name("seen", cell)]))],
            [.. from source in all from target in all select new GroundOperator(Name("go", target), [new Fact(0, source)], [new Effect(new Fact(0, target)), new Effect(new Fact(target + 1, 1))], 1 + (((7 * source) + (source * target)) % 5))],
            []);
        return new OspTask(structure, [.. new int[cells + 1]], [.. all.Select(cell => new Reward(Name("seen", cell), 1 + (cell % 9), new Fact(cell + 1, 1)))], bound, []);
    }

    private static IEnumerable<long> Budgets(long bound, long spent) =>
        bound == OspTask.NoBound ? [0, 3, bound] : bound > 100 ? [0, (bound - spent) / 2, bound - spent] : Enumerable.Range(0, (int)(bound - spent) + 1).Select(budget => (long)budget);
}
