using Osp.Model;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>Holds a planner's answer against brute force.</summary>
internal static class Oracle
{
    /// <summary>Checks a planner whose situation is the given task, less the forbidden operators.</summary>
    public static void Check(Planner planner, OspTask task, int seed, bool cheapest = false) => Check(planner, task, Solve(task), seed, cheapest);

    public static Outcome? Solve(OspTask task) =>
        task.Structure.Numerics is { Resources.IsEmpty: true, Fluents.IsEmpty: true } && task.Operators.All(action => action.Numeric.Penalty == 0) ? BruteForce.Solve(task) : CostsBruteForce.Solve(task);

    public static void Check(Planner planner, OspTask task, Outcome? best, int seed, bool cheapest = false)
    {
        string because = $"seed {seed}";
        Assert.That(planner.Status, Is.EqualTo(best is null ? SolveStatus.Unsolvable : SolveStatus.Optimal), because);
        if (best is not { } optimum)
            return;
        List<int> allowed = [.. planner.Situation.AllowedOperators()];
        Assert.That(CostsBruteForce.Replay(task, planner.Plan.ToArray().Select(action => allowed.BinarySearch(action))), Is.EqualTo(new Outcome(optimum.Utility, planner.Cost)), because);
        Assert.That((planner.Utility, planner.UpperBound), Is.EqualTo((optimum.Utility, optimum.Utility)), because);
        Assert.That(planner.InitialUpperBound, Is.GreaterThanOrEqualTo(optimum.Utility), because);
        if (cheapest)
            Assert.That(planner.Cost, Is.EqualTo(optimum.Cost), because);
    }
}
