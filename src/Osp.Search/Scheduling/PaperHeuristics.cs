using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.LandmarkCut;
using Osp.Search.MergeAndShrink;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;

namespace Osp.Search.Scheduling;

/// <summary>The paper's three configurations, by name. Each serves every task, by relaxing what it cannot represent. An instance serves one thread at a time.</summary>
internal static class PaperHeuristics
{
    /// <summary>An upper bound on utility, for states within the task's bound and budgets that can remain there.</summary>
    public static IOspHeuristic Create(string name, OspTask task, BuildBudget budget)
    {
        var meter = new BuildMeter(budget);
        Reformulation reformulation = name == HeuristicNames.MergeAndShrinkStateDelta ? Reformulation.StateDelta(task, budget.Cancellation) : Reformulation.SoftGoals(task);
        return reformulation.FromFoldedHeuristic(Build(name, reformulation.Folded, meter));
    }

    /// <summary>A lower bound on the cost to the hard goal. It reads no budgets.</summary>
    public static IMcfHeuristic CreateForCost(string name, OspTask task, BuildBudget budget)
    {
        var classical = new McfTask(task.Structure, task.InitialState, task.Goal, [.. task.Operators.Select(action => action.Cost)]);
        return Build(name, new FoldedTask(classical), new BuildMeter(budget));
    }

    private static IMcfHeuristic Build(string name, FoldedTask task, BuildMeter meter) => name switch
    {
        HeuristicNames.LandmarkCut => new LandmarkCutHeuristic(task, meter.Cancellation),
        HeuristicNames.MergeAndShrinkStateDelta or HeuristicNames.MergeAndShrinkSoftGoals => BuildAbstraction(task, meter),
        _ => throw new ArgumentException($"'{name}' is not one of the paper's heuristics.", nameof(name)),
    };

    private static MergeAndShrinkHeuristic BuildAbstraction(FoldedTask task, BuildMeter meter)
    {
        var heuristic = new MergeAndShrinkHeuristic(task, meter, MergeAndShrinkHeuristic.DefaultMaxStates);
        meter.ReleaseGarbage();
        return heuristic;
    }
}
