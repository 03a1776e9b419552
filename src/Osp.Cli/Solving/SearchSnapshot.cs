using Osp.Search;
using Osp.Search.Scheduling;

namespace Osp.Cli.Solving;

/// <summary>A copy of what a planner knows, in the task's units, for another thread to read while it searches on.</summary>
internal sealed class SearchSnapshot(Planner planner, AnswerReader reader, bool isVerbose)
{
    public AnswerReader Reader => reader;

    public List<TechniqueReport>? Techniques { get; } = isVerbose ? planner.Report() : null;

    public SolveStatus Status { get; } = planner.Status;

    public int[]? Plan { get; } = planner.HasPlan ? planner.Plan.ToArray() : null;

    public long Cost { get; } = planner.Cost;

    public long Utility { get; } = planner.Utility;

    public long UpperBound { get; } = planner.UpperBound;

    public long InitialUpperBound { get; } = planner.InitialUpperBound;

    public long MaxUtility { get; } = planner.MaxUtility;

    public SearchStatistics Statistics { get; } = planner.Statistics;
}
