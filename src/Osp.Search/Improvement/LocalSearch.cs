using System.Runtime.InteropServices;
using Osp.Search.Engine;
using Osp.Search.Patterns;
using Osp.Search.Tasks;

namespace Osp.Search.Improvement;

/// <summary>
/// Improves the incumbent for as long as it is given work. It takes a plan partly apart, lets a <see cref="GuidedBeam"/> spend the
/// budget that is then free, and drops the steps that turn out needless. It proves nothing, and its chance is seeded.
/// </summary>
internal sealed class LocalSearch(SearchContext context, Func<PatternHeuristic?> patterns) : IDisposable
{
    /// <summary>How much of <see cref="RelaxedCosts.Work"/> takes as long as a successor.</summary>
    private const int WorkPerSuccessor = 100;

    private const int MaxWidth = 1 << 14;

    private readonly Random _random = new(1);
    private readonly List<int> _current = [];
    private readonly List<int> _trial = [];
    private PlanShortener? _shortener;
    private RelaxedCosts? _costs;
    private GuidedBeam? _beam;
    private IEnumerator<Pause>? _steps;
    private long _utility = long.MinValue;
    private long _otherWork;
    private long? _firstRunWork;

    /// <summary>In successors' worth of time.</summary>
    public long Work => ((_beam?.Work ?? 0) + _otherWork) / WorkPerSuccessor;

    /// <summary>The <see cref="Work"/> at which it last raised the incumbent.</summary>
    public long LastSuccess { get; private set; }

    /// <summary>What its first run took, or the work so far until that has ended.</summary>
    public long FirstRunWork => _firstRunWork ?? Work;

    /// <summary>Does a short piece of work.</summary>
    public void Step()
    {
        int before = context.Incumbent.Improvements;
        (_steps ??= Run().GetEnumerator()).MoveNext();
        LastSuccess = context.Incumbent.Improvements == before ? LastSuccess : Work;
    }

    public void Dispose()
    {
        _steps?.Dispose();
        _beam?.Dispose();
        _costs?.Dispose();
        _shortener?.Free();
    }

    private IEnumerable<Pause> Run()
    {
        var rules = new RelaxedRules(context);
        foreach (Pause pause in rules.Build())
            yield return pause;
        (_costs = new RelaxedCosts(context, rules)).Initialize();
        var outlook = new Outlook(context, rules, _costs);
        (_shortener, _beam) = (new PlanShortener(context), new GuidedBeam(context, _costs, outlook));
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
            outlook.Adopt(isFirst ? new Temper(1.5f, 0.9f, 0) : DrawTemper(), _random);
            var run = new BeamRun(width, isFirst ? 2 : 2 << _random.Next(3), !isFirst && _random.Next(4) > 0 ? patterns : null);
            foreach (Pause pause in _beam.Run(_trial, run, _random))
                yield return pause;
            workPerWidth = isFresh ? (Work - before + 1.0) / width : workPerWidth;

            // The cost of needless steps can be spent again.
            for (long reached = long.MinValue; _beam.Utility > reached;)
            {
                long cost = context.Incumbent.CostOf(_trial);
                Keep(reached = Shorten(_beam.Utility));
                foreach (Pause pause in context.Incumbent.CostOf(_trial) < cost ? _beam.Run(_trial, run, _random) : [])
                    yield return pause;
            }

            _otherWork += WorkPerSuccessor;
            (freshWork, _firstRunWork) = (freshWork + (isFresh ? Work - before : 0), _firstRunWork ?? Work);
        }
    }

    private Temper DrawTemper() =>
        new(Caution: 1 + (2 * _random.NextSingle() * _random.NextSingle()), Trust: 0.97f - (0.35f * _random.NextSingle()), Noise: _random.Next(2) * 0.3f * _random.NextSingle());

    private void CatchUp()
    {
        if (!context.Incumbent.HasPlan || context.Incumbent.Utility <= _utility)
            return;
        _trial.Clear();
        _trial.AddRange(context.Incumbent.Plan);
        Keep(Shorten(context.Incumbent.Utility));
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
        if (_shortener!.Mend(_trial, context.Incumbent.Bound) is { } utility)
            Shorten(utility);
    }

    private long Shorten(long utility)
    {
        utility = _shortener!.Shorten(_trial, utility);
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
        context.Incumbent.Offer(CollectionsMarshal.AsSpan(_trial), utility);
    }
}
