using Osp.Search.Selection;

namespace Osp.Search.Scheduling;

internal sealed class SelectionPace(SelectionWorker worker) : StructurePace(worker)
{
    protected override bool Applies => worker.Applies;

    protected override long Work => worker.Work;
}
