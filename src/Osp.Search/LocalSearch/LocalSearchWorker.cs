using System.Runtime.InteropServices;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.LocalSearch;

/// <summary>
/// Improves the incumbent for as long as it is given work. It takes a plan partly apart, lets a <see cref="GuidedBeam"/> spend the
/// budget that is then free, and drops the steps that turn out needless. Its random choices come from a fixed seed.
/// </summary>
internal sealed class LocalSearchWorker(SearchScope scope) : PlanFinder
{
    /// <summary>How much of <see cref="AdditiveCosts.Work"/> takes as long as a successor.</summary>
    private const int WorkPerSuccessor = 100;

    private const int MaxWidth = 1 << 14;

    private readonly Incumbent _incumbent = scope.Incumbent;
    private readonly PlanShortener _shortener = new(scope.View);
    private readonly Random _random = new(1);
    private readonly List<int> _current = [];
    private readonly List<int> _trial = [];
    private AdditiveCosts? _costs;
    private GuidedBeam? _beam;
    private IEnumerator<Pause>? _steps;
    private long _utility = long.MinValue;
    private long _otherWork;
    private long _allowance;
    private long _lastSuccess;
    private long? _firstRunWork;
    private int _successes;

    public override long Work => ((_beam?.Work ?? 0) + _otherWork) / WorkPerSuccessor;

    public override long LastSuccess => _lastSuccess;

    public override long FirstAttempt => _firstRunWork ?? Work;

    public override bool HasWork => Work < _allowance && !IsOutOfMemory;

    public override Achievement Achievement => new(_successes, Invariant($"found {_successes:N0} better plans"));

    public override void Grant(long work) => _allowance = Work + work;

    public override void Step()
    {
        int before = _incumbent.Improvements;
        try
        {
            (_steps ??= Run().GetEnumerator()).MoveNext();
        }
        catch (MemoryLimitException)
        {
            Dispose();
            (IsOutOfMemory, _steps, _beam, _otherWork, _lastSuccess, _firstRunWork) = (true, null, null, 0, 0, null);
        }

        if (_incumbent.Improvements != before)
            (_lastSuccess, _successes) = (Work, _successes + 1);
    }

    public override void Dispose()
    {
        _steps?.Dispose();
        _beam?.Dispose();
        _costs?.Dispose();
    }

    private IEnumerable<Pause> Run()
    {
        var relaxation = new WeightedRelaxation(scope.View, _incumbent.Bound);
        foreach (Pause pause in relaxation.Build())
            yield return pause;
        (_costs = new AdditiveCosts(scope.View, scope.Memory, relaxation)).Initialize();
        var evaluator = new RelaxedPlanEvaluator(scope.View, _incumbent, relaxation, _costs);
        GuidedBeam beam = _beam = new GuidedBeam(scope, _costs, evaluator);
        (double workPerWidth, long freshWork) = (double.PositiveInfinity, 0);
        while (true)
        {
            // Half of the work goes into starting afresh. A run takes a set share of the work so far, so the beams grow ever wider.
            CatchUp();
            bool isFresh = freshWork <= Work / 2 || _current.Count == 0, isFirst = _firstRunWork is null;
            int width = (int)Math.Clamp(Work / workPerWidth / (isFresh ? 3 : 12), 2, MaxWidth);
            long before = Work;
            _trial.Clear();
            if (!isFresh)
                Ruin();
            evaluator.Adopt(isFirst ? new EvaluatorSettings(1.5f, 0.9f, 0) : DrawSettings(), _random);
            var run = new BeamRun(width, isFirst ? 2 : 2 << _random.Next(3), Prunes: !isFirst && _random.Next(4) > 0);
            foreach (Pause pause in beam.Run(_trial, run, _random))
                yield return pause;
            workPerWidth = isFresh ? (Work - before + 1.0) / width : workPerWidth;

            // The cost of needless steps can be spent again.
            for (long reached = long.MinValue; beam.Utility > reached && Mend(_shortener.CostOf(_trial)) is { } utility;)
            {
                long cost = _shortener.CostOf(_trial);
                Keep(utility = Shorten(utility));
                reached = Math.Max(beam.Utility, utility);
                foreach (Pause pause in _shortener.CostOf(_trial) < cost ? beam.Run(_trial, run, _random) : [])
                    yield return pause;
            }

            _otherWork += WorkPerSuccessor;
            (freshWork, _firstRunWork) = (freshWork + (isFresh ? Work - before : 0), _firstRunWork ?? Work);
        }
    }

    private EvaluatorSettings DrawSettings() =>
        new(Caution: 1 + (2 * _random.NextSingle() * _random.NextSingle()), Trust: 0.97f - (0.35f * _random.NextSingle()), Noise: _random.Next(2) * 0.3f * _random.NextSingle());

    private void CatchUp()
    {
        if (!_incumbent.HasPlan || _incumbent.Utility <= _utility)
            return;
        _trial.Clear();
        _trial.AddRange(_incumbent.Plan);
        Keep(Shorten(_incumbent.Utility));
    }

    /// <summary>Makes the trial the present plan without its end, or without a few steps and all that served or needed them.</summary>
    private void Ruin()
    {
        _trial.AddRange(_current);
        if (_random.Next(2) == 0)
        {
            int kept = _random.Next(_trial.Count);
            _trial.RemoveRange(kept, _trial.Count - kept);
            return;
        }

        for (int cuts = 1 + _random.Next(3); cuts > 0 && _trial.Count > 0; cuts--)
            _trial.RemoveAt(_random.Next(_trial.Count));
        if (Mend(_incumbent.Bound) is { } utility)
            Shorten(utility);
    }

    private long? Mend(long budget) => _shortener.Mend(_trial, budget);

    private long Shorten(long utility)
    {
        utility = _shortener.Shorten(_trial, utility);
        _otherWork += 20 * _shortener.Work;
        return utility;
    }

    private void Keep(long utility)
    {
        if (utility < _utility)
            return;
        _utility = utility;
        _current.Clear();
        _current.AddRange(_trial);
        _incumbent.Offer(CollectionsMarshal.AsSpan(_trial), utility);
    }
}
