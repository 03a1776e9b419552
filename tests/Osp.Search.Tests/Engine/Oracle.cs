using Osp.Model;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>Holds a planner's answer against brute force.</summary>
internal static class Oracle
{
    public static void Check(Planner planner, OspTask task, int seed, bool cheapest = false)
    {
        Outcome? best = BruteForce.Solve(task);
        string because = $"seed {seed}";
        Assert.That(planner.Status, Is.EqualTo(best is null ? SolveStatus.Unsolvable : SolveStatus.Optimal), because);
        if (best is not { } optimum)
            return;
        int[] plan = planner.Plan.ToArray();
        Assert.That(BruteForce.Replay(planner.Situation.Revision == 1 ? task : WithOperatorsOf(planner.Task, task), plan), Is.EqualTo(new Outcome(optimum.Utility, planner.Cost)), because);
        Assert.That((planner.Utility, planner.UpperBound), Is.EqualTo((optimum.Utility, optimum.Utility)), because);
        Assert.That(planner.InitialUpperBound, Is.GreaterThanOrEqualTo(optimum.Utility), because);
        if (cheapest)
            Assert.That(planner.Cost, Is.EqualTo(optimum.Cost), because);
    }

    private static OspTask WithOperatorsOf(OspTask original, OspTask edited) => new(original.Structure, edited.InitialState, edited.Rewards, edited.Bound, edited.Goal);
}
