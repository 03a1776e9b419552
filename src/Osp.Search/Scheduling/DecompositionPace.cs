using Osp.Search.Contracts;
using Osp.Search.Decomposition;

namespace Osp.Search.Scheduling;

internal static partial class Tuning
{
    /// <summary>In first investments, a few tenths of a second. Most tasks that a method fits end within it, before any other technique has built anything.</summary>
    public const long FittingFirstTurn = 128;

    /// <summary>For each unit of effort, what a method gets that fits the task. The other techniques together take several times the effort, and it should have most of the time.</summary>
    public const double FittingShare = 24;

    /// <summary>In first investments, about ten seconds. A fitting method that has not ended by then may never, and goes on with the smaller share.</summary>
    public const long FittingTrial = 4000;

    /// <summary>About as much as all others together.</summary>
    public const double LateFittingShare = 4;

    /// <summary>Listing a large part has no bounds to help it, and yields nothing until it ends, so it gets less than the engine.</summary>
    public const double ListingShare = 0.25;

    /// <summary>In first investments: enough to list a thousand small parts at once.</summary>
    public const long FirstListing = 2;
}

/// <summary>For a method that needs some structure: nothing on a task without it, and on a task with it most of the time from its first turn on.</summary>
internal abstract class StructurePace(Worker worker) : Pace(worker)
{
    private long _next;
    private long _effortAtLast;

    protected abstract bool Applies { get; }

    protected abstract long Work { get; }

    public override void Review(in Standing standing)
    {
        if (standing.Successors < Math.Max(_next, standing.FirstInvestment) || !Applies)
            return;
        double share = Work < Tuning.FittingTrial * standing.FirstInvestment ? Tuning.FittingShare : Tuning.LateFittingShare;
        Worker.Grant(_next == 0 ? Tuning.FittingFirstTurn * standing.FirstInvestment : (long)(share * (standing.Effort - _effortAtLast)));
        (_next, _effortAtLast) = (standing.Successors + standing.Turn, standing.Effort);
    }

    public override void ReviewAlone(in Standing standing, long work)
    {
        if (Applies)
            Worker.Grant((long)(Tuning.LateFittingShare * work));
    }
}

/// <summary>The full share is for merging. Whether the parts are small enough to get there shows only by listing them, which has an allowance of its own.</summary>
internal sealed class DecompositionPace(DecompositionWorker worker) : StructurePace(worker)
{
    protected override bool Applies => worker.Applies;

    protected override long Work => worker.Work;

    public override void Review(in Standing standing)
    {
        worker.ListingAllowance = (Tuning.FirstListing * standing.FirstRound) + (long)(Tuning.ListingShare * standing.Effort);
        base.Review(standing);
    }

    public override void ReviewAlone(in Standing standing, long work)
    {
        worker.ListingAllowance = long.MaxValue;
        base.ReviewAlone(standing, work);
    }
}
