using Osp.Search.Selection;

namespace Osp.Search.Scheduling;

/// <summary>Not built yet: it grants nothing.</summary>
internal sealed class SelectionPace(SelectionWorker worker) : Pace(worker)
{
    public override void Review(in Standing standing) => _ = standing;
}
