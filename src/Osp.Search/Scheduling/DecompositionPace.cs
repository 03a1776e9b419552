using Osp.Search.Decomposition;

namespace Osp.Search.Scheduling;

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
