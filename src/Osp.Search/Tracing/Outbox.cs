using System.Runtime.InteropServices;
using Osp.Search.Contracts;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Tracing;

/// <summary>Carries the plans and the counts of a search that may be on another thread to the planner's.</summary>
internal sealed class Outbox(SearchScope scope, IPlanSource source)
{
    private readonly Lock _lock = new();
    private readonly List<List<int>> _plans = [];
    private long _expanded;
    private long _generated;
    private long _stored;

    /// <summary>The delivered plans that beat the incumbent.</summary>
    public int Accepted { get; private set; }

    /// <summary>Takes over a work area's counts and finds.</summary>
    public void Post(Expansion work, long stored)
    {
        lock (_lock)
        {
            // The trade-off curve needs every find. Otherwise the last is the best.
            for (int index = scope.Incumbent.Objective == Objective.TradeOff ? 0 : Math.Max(0, work.Finds.Count - 1); index < work.Finds.Count; index++)
            {
                List<int> plan = [];
                source.Trace(work.Finds[index], plan);
                _plans.Add(plan);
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
                Accepted += scope.Incumbent.OfferUnchecked(CollectionsMarshal.AsSpan(_plans[index])) ? 1 : 0;
            RunControl control = scope.Control;
            (control.Expanded, control.Generated, control.Stored) = (control.Expanded + _expanded, control.Generated + _generated, control.Stored + _stored);
            Clear();
        }
    }

    /// <summary>Forgets what was not delivered, while nothing posts.</summary>
    public void Clear()
    {
        _plans.Clear();
        (_expanded, _generated, _stored) = (0, 0, 0);
    }
}
