using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Tasks;
using Osp.Search.Tests.Engine;
using Osp.Testing;

namespace Osp.Search.Tests.Decomposition;

/// <summary>Runs a technique with no engine beside it, so that every plan, bound and proof is its own. Each method returns whether it proved its answer.</summary>
internal static class WorkerAlone
{
    /// <summary>First for utility and then, if that was proven, for the least cost. Brute force is slow, and runs only if there is a claim to check.</summary>
    public static bool Solves(Func<SearchScope, Worker> hire, OspTask task, int seed, Outcome? known = null)
    {
        using var rig = new Rig(task);
        Incumbent incumbent = rig.Scope.Incumbent;
        long trivial = incumbent.UpperBound;
        bool hasProven = Run(hire, rig, out long bound);
        if (!hasProven && bound == trivial)
            return false;
        Outcome? best = known ?? Oracle.Solve(task);
        Assert.That(bound, Is.GreaterThanOrEqualTo(best?.Utility ?? long.MinValue), $"seed {seed}");
        if (!incumbent.IsProven)
            return false;
        Assert.That(rig.ReplayIncumbent()?.Utility, Is.EqualTo(best?.Utility), $"seed {seed}");
        if (best is null)
            return hasProven;
        incumbent.LowerUpperBound(long.MinValue);
        rig.View.Refresh(new Purpose(Objective.LeastCost));
        incumbent.Retarget(Objective.LeastCost, incumbent.Utility - 1);
        Run(hire, rig, out _);
        if (incumbent.IsProven)
            Assert.That(rig.ReplayIncumbent(), Is.EqualTo(best), $"seed {seed}");
        return hasProven && incumbent.IsProven;
    }

    public static bool DrawsCurve(Func<SearchScope, Worker> hire, OspTask task, int seed)
    {
        using var rig = new Rig(task);
        rig.View.Refresh(new Purpose(Objective.TradeOff));
        rig.Scope.Incumbent.Reset(Objective.TradeOff);
        if (!Run(hire, rig, out _))
            return false;
        var bounded = task.Bound == OspTask.NoBound ? new OspTask(task.Structure, task.InitialState, task.Rewards, 12, task.Goal) : task;
        List<Outcome> all = [.. CostsBruteForce.Plans(bounded).Select(end => new Outcome(end.Utility(task), end.Cost)).Distinct().OrderBy(point => point.Cost)];
        Assert.That(
            rig.Scope.Incumbent.Curve.Points.Where(point => point.Cost <= bounded.Bound).Select(point => CostsBruteForce.Replay(task, point.Plan)),
            Is.EqualTo(all.Where(point => !all.Exists(other => other != point && other.Cost <= point.Cost && other.Utility >= point.Utility))),
            $"seed {seed}");
        return true;
    }

    /// <summary>Solves a task with every technique at its usual pace, and returns whether one of them acted.</summary>
    public static bool ActsInPortfolio(Techniques technique, OspTask task, int seed)
    {
        using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 1, Cheapest = seed % 2 == 0, Threads = seed % 10 == 0 ? 2 : 1 });
        planner.Solve();
        Oracle.Check(planner, task, seed, cheapest: seed % 2 == 0);
        return Acting.Count(planner, technique) > 0;
    }

    private static bool Run(Func<SearchScope, Worker> hire, Rig rig, out long lowestBound)
    {
        Incumbent incumbent = rig.Scope.Incumbent;
        using Worker worker = hire(rig.Scope);
        lowestBound = incumbent.UpperBound;
        for (long work = 1; work < 1L << 28 && !incumbent.IsProven; work *= 4)
        {
            for (worker.Grant(work); worker.HasWork;)
            {
                worker.Step();
                lowestBound = Math.Min(lowestBound, Math.Min(incumbent.UpperBound, incumbent.InitialUpperBound));
            }
        }

        return incumbent.IsProven && worker.Achievement.Count > 0;
    }
}
