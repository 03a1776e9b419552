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
    private Find? _waiting;
    private long _tracingDebt;
    private long _expanded;
    private long _generated;
    private long _stored;

    /// <summary>The delivered plans that beat the incumbent.</summary>
    public int Accepted { get; private set; }

    /// <summary>Whether a plan that a trade-off curve may need was passed over, since someone last cleared this.</summary>
    public bool HasSkipped { get; set; }

    /// <summary>Takes over a work area's counts and finds. A long plan is traced only after as much search, so it may wait for <see cref="Flush"/>.</summary>
    public void Post(Expansion work, long stored)
    {
        // The trade-off curve needs every find. Otherwise the last is the best.
        bool tradesOff = scope.Incumbent.Objective == Objective.TradeOff;
        _tracingDebt -= work.Generated;
        for (int index = tradesOff ? 0 : Math.Max(0, work.Finds.Count - 1); index < work.Finds.Count; index++)
        {
            Find find = work.Finds[index];
            HasSkipped |= tradesOff && _waiting is not null;
            if (_waiting is not { } waiting || find.Utility > waiting.Utility || (find.Utility == waiting.Utility && find.Cost < waiting.Cost))
                _waiting = find;
            if (_tracingDebt <= 0)
                Flush();
        }

        lock (_lock)
            (_expanded, _generated, _stored) = (_expanded + work.Expanded, _generated + work.Generated, _stored + stored);
        work.Finds.Clear();
        (work.Expanded, work.Generated) = (0, 0);
    }

    /// <summary>Traces the plan that is waiting, while its nodes are still there.</summary>
    public void Flush()
    {
        if (_waiting is not { } find)
            return;
        List<int> plan = [];
        source.Trace(find, plan);
        (_waiting, _tracingDebt) = (null, plan.Count > PlanShortener.ThoroughLength ? plan.Count : 0);
        lock (_lock)
            _plans.Add(plan);
    }

    /// <summary>Forgets the plan that is waiting, whose nodes are gone.</summary>
    public void Abandon() => _waiting = null;

    /// <summary>Only on the planner's thread.</summary>
    public void Deliver()
    {
        lock (_lock)
        {
            for (int index = 0; index < _plans.Count; index++)
                Accepted += scope.Incumbent.OfferUnchecked(CollectionsMarshal.AsSpan(_plans[index])) ? 1 : 0;
            RunControl control = scope.Control;
            (control.Expanded, control.Generated, control.Stored) = (control.Expanded + _expanded, control.Generated + _generated, control.Stored + _stored);
            _plans.Clear();
            (_expanded, _generated, _stored) = (0, 0, 0);
        }
    }
}
