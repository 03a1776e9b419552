using System.Runtime.InteropServices;

namespace Osp.Search.Engine;

/// <summary>Carries the plans and the counts of a search that may be on another thread to the planner's.</summary>
internal sealed class Outbox(SearchContext context)
{
    private readonly Lock _lock = new();
    private readonly PathTracer _tracer = new(context);
    private readonly List<List<int>> _plans = [];
    private readonly List<long> _utilities = [];
    private long _expanded;
    private long _generated;
    private long _stored;

    /// <summary>Takes over a work area's counts and finds.</summary>
    public void Post(Expansion work, INodeSource nodes, long stored)
    {
        lock (_lock)
        {
            // The trade-off curve needs every find. Otherwise the last is the best.
            for (int index = context.Incumbent.Objective == Objective.TradeOff ? 0 : Math.Max(0, work.Finds.Count - 1); index < work.Finds.Count; index++)
            {
                List<int> plan = [];
                _tracer.Trace(nodes, work.Finds[index].Parent, plan);
                plan.Add(work.Finds[index].Operator);
                _plans.Add(plan);
                _utilities.Add(work.Finds[index].Utility);
            }

            (_expanded, _generated, _stored) = (_expanded + work.Expanded, _generated + work.Generated, _stored + stored);
        }

        work.Finds.Clear();
        (work.Expanded, work.Generated) = (0, 0);
    }

    /// <summary>Only on the planner's thread.</summary>
    public void Deliver()
    {
        lock (_lock)
        {
            for (int index = 0; index < _plans.Count; index++)
                context.Incumbent.Offer(CollectionsMarshal.AsSpan(_plans[index]), _utilities[index]);
            (context.Expanded, context.Generated, context.Stored) = (context.Expanded + _expanded, context.Generated + _generated, context.Stored + _stored);
            Clear();
        }
    }

    /// <summary>Forgets what was not delivered, while nothing posts.</summary>
    public void Clear()
    {
        _plans.Clear();
        _utilities.Clear();
        (_expanded, _generated, _stored) = (0, 0, 0);
    }
}
