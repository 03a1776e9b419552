using System.Diagnostics;
using System.Runtime.InteropServices;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.Routing;

/// <summary>
/// Finds plans as tours: a sequence of gains, each joined to the next by a cheapest path. The <see cref="RoutingModel"/> is a guess
/// at the task and every plan is replayed, so a wrong guess costs only time. It proves nothing.
/// </summary>
internal sealed class RoutingWorker(SearchScope scope) : Worker
{
    /// <summary>It gives up once so many plans in a row were worth less in the replay than in the model, and improved nothing.</summary>
    private const int MostMisses = 8;

    /// <summary>With threads, each takes so many steps between two meetings, a few milliseconds.</summary>
    private const int StepsPerMeeting = 24;

    private readonly RoutingMeter _meter = new();
    private readonly List<TourAnnealer> _annealers = [];
    private readonly List<int> _plan = [];
    private RoutingModelBuilder? _builder;
    private IEnumerator<Pause>? _building;
    private TimeSpan _timeBeside;
    private long _allowance;
    private int _successes;
    private int _misses;
    private double _utility = double.NegativeInfinity;

    /// <summary>The work on the planner's thread.</summary>
    public long Work => (_meter.Ticks + (_annealers.Count > 0 ? _annealers[0].Meter.Ticks : 0)) / RoutingMeter.TicksPerSuccessor;

    /// <summary>The part of <see cref="Work"/> that went into reading the task.</summary>
    public long Preparation => _meter.Ticks / RoutingMeter.TicksPerSuccessor;

    /// <summary>The <see cref="Work"/> at which it last raised the incumbent.</summary>
    public long LastSuccess { get; private set; }

    /// <summary>0 until the task has been read as a routing problem.</summary>
    public int Jobs => _builder?.Model?.Jobs.Count ?? 0;

    /// <summary>Whether its best tour is as good as any plan known.</summary>
    public bool Leads => _misses == 0 && scope.Incumbent.HasPlan && _utility >= scope.Incumbent.Utility;

    /// <summary>Whether the task lacks the structure, or the tours have failed the replay.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>The threads that it may use in a step, during which the engine waits.</summary>
    public int MostThreads { get; set; } = 1;

    public override bool HasWork => Work < _allowance && !HasGivenUp;

    public override TimeSpan TimeBeside => _timeBeside;

    public override Achievement Achievement => new(_successes, Invariant($"found {_successes:N0} better plans"));

    public override void Grant(long work) => _allowance = Work + work;

    public override void Step()
    {
        if (_builder?.Model is not { } model)
        {
            Prepare();
            return;
        }

        int threads = scope.Control is { IsLongSlice: true, HasThreads: true } ? MostThreads : 1;
        while (_annealers.Count < threads)
            _annealers.Add(new TourAnnealer(model, _annealers.Count + 1, scope.Incumbent.Objective == Objective.TradeOff));
        if (threads == 1)
            _annealers[0].Step();
        else
            StepTogether(threads);
        foreach (TourAnnealer annealer in _annealers)
        {
            if (annealer.HasNews)
                Offer(annealer.Found);
            annealer.HasNews = false;
        }

        if (_annealers[0].IsStuck || _misses >= MostMisses)
            Dispose();
    }

    public override void Dispose()
    {
        HasGivenUp = true;
        _building?.Dispose();
        _builder?.Dispose();
        (_building, _builder) = (null, null);
    }

    private void Prepare()
    {
        try
        {
            _builder ??= new RoutingModelBuilder(scope.View, scope.Memory, _meter);
            if (!(_building ??= _builder.Build().GetEnumerator()).MoveNext() && _builder.Model is null)
                Dispose();
        }
        catch (MemoryLimitException)
        {
            IsOutOfMemory = true;
            Dispose();
        }
    }

    private void StepTogether(int threads)
    {
        long began = Stopwatch.GetTimestamp();
        Parallel.For(0, threads, thread =>
        {
            for (int step = 0; step < StepsPerMeeting; step++)
                _annealers[thread].Step();
        });
        _timeBeside += Stopwatch.GetElapsedTime(began) * (threads - 1);
    }

    private void Offer(RouteTour tour)
    {
        Incumbent incumbent = scope.Incumbent;
        _utility = Math.Max(_utility, tour.Utility);
        if (incumbent.HasPlan && tour.Utility <= incumbent.Utility && incumbent.Objective != Objective.TradeOff)
            return;
        tour.WritePlan(_plan);
        if (incumbent.OfferUnchecked(CollectionsMarshal.AsSpan(_plan)))
            (LastSuccess, _successes, _misses, _utility) = (Work, _successes + 1, 0, Math.Max(_utility, incumbent.Utility));

        // A plan may improve the incumbent and still fall short, which counts as one miss.
        if (!incumbent.HasPlan || incumbent.Utility < tour.Utility - (1e-12 * Math.Abs(tour.Utility)))
            _misses++;
    }
}
