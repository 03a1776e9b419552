using Osp.Search.Routing;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>For routing: most of the time while its tours improve and a proof is far, little once they have stopped, and none without the structure.</summary>
internal sealed class RoutingPace(RoutingWorker worker, SolveOptions options) : Pace(worker)
{
    private long _next;

    /// <summary>The work that its record so far is worth.</summary>
    private double Promise => worker.Preparation + ((worker.Leads ? Tuning.RoutingPatience : Tuning.TrailingRoutingPatience) * (Math.Max(0, worker.LastSuccess - worker.Preparation) + Trial));

    private double Trial => Tuning.RoutingTrial * worker.Jobs * worker.Jobs;

    public override void Review(in Standing standing)
    {
        if (standing.Successors < _next || worker.HasGivenUp || standing.Objective == Objective.LeastCost)
            return;
        if (_next == 0 && standing.PlansCanWait)
        {
            _next = standing.OthersJoin;
            return;
        }

        double ahead = standing.Ahead;
        double most = Tuning.LeastRoutingShare + (ahead * ahead * Math.Min(Tuning.MostRoutingShare, Math.Max(Tuning.RoutingShareToPrepare, Tuning.RoutingSharePerJob * worker.Jobs)));
        double least = Math.Max(worker.Leads ? Tuning.LeastRoutingShare * standing.Successors : 0, Math.Min(worker.Preparation + (Tuning.FirstRoutingTrials * Trial), standing.Successors));
        worker.MostThreads = standing.Successors >= standing.OthersJoin ? options.Threads : 1;
        GrantUpTo(worker.Jobs == 0 ? most * standing.Successors : Math.Max(least, Math.Min(Promise, most * standing.Successors)), worker.Work);

        // Once the task is read, the first tours need not wait for a turn of the engine.
        _next = standing.Successors + (worker.Jobs == 0 ? 1 : standing.Turn);
    }

    public override void ReviewAlone(in Standing standing, long work)
    {
        if (standing.Objective != Objective.LeastCost)
            GrantUpTo(worker.Jobs == 0 ? worker.Work + work : Promise, worker.Work);
    }
}
