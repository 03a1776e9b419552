using Osp.Search.Decomposition;

namespace Osp.Search.Scheduling;

/// <summary>Not built yet: it grants nothing.</summary>
internal sealed class DecompositionPace(DecompositionWorker worker) : Pace(worker)
{
    public override void Review(in Standing standing) => _ = standing;
}
