using Osp.Search.Contracts;

namespace Osp.Search.Scheduling;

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
