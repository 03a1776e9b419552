using Osp.Search.Routing;

namespace Osp.Search.Scheduling;

/// <summary>Not built yet: it grants nothing.</summary>
internal sealed class RoutingPace(RoutingWorker worker, SolveOptions options) : Pace(worker)
{
    public override void Review(in Standing standing) => _ = options;
}
