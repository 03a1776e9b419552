using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>
/// Ruin and recreate under simulated annealing, in ever longer runs that start from nothing or from the best tour.
/// It changes nothing shared, so several can run at once, and its random choices come from its seed.
/// </summary>
internal sealed class TourAnnealer
{
    private const double FirstRun = 30, RunGrowth = 1.25, LongestRunPerJob = 100;

    /// <summary>The temperature at the ends of a run, in typical gains of a job.</summary>
    private const double Hottest = 0.8, Coldest = 0.04;

    private readonly RoutingModel _model;
    private readonly bool _tradesOff;
    private readonly Random _random;
    private readonly RouteTour _trial;
    private readonly RouteTour _current;
    private readonly RouteTour _best;
    private readonly TourFiller _filler;
    private readonly TourShortener _shortener;
    private readonly TourRuiner _ruiner;
    private readonly double _typicalGain;
    private readonly IEnumerator<Pause> _steps;
    private bool _runs;

    public TourAnnealer(RoutingModel model, int seed, bool tradesOff)
    {
        (_model, _tradesOff, _random) = (model, tradesOff, new Random(seed));
        (_trial, _current, _best, Found) = (new RouteTour(model, Meter), new RouteTour(model, Meter), new RouteTour(model, Meter), new RouteTour(model, Meter));
        (_filler, _shortener, _ruiner) = (new TourFiller(model, _trial, _random, Meter), new TourShortener(model, _trial, Meter), new TourRuiner(model, _trial, _random, Meter));

        // The median, since one huge prize must not set the temperature for all others.
        double[] gains = [.. model.Jobs.Select(job => job.Ways[0].Gain).Where(gain => gain > 0).OrderBy(gain => gain)];
        _typicalGain = gains.Length > 0 ? gains[gains.Length / 2] : 1;
        _steps = Search().GetEnumerator();
    }

    public RoutingMeter Meter { get; } = new();

    /// <summary>The best tour so far; for a trade-off, the best of the present run.</summary>
    public RouteTour Found { get; }

    /// <summary>Whether <see cref="Found"/> has changed since the owner cleared this.</summary>
    public bool HasNews { get; set; }

    /// <summary>Whether not even the empty tour runs, so that there is nothing to start from.</summary>
    public bool IsStuck { get; private set; }

    public void Step() => IsStuck = !_steps.MoveNext();

    private IEnumerable<Pause> Search()
    {
        _trial.Clear();
        if (_trial.Refresh() >= 0)
            yield break;
        _best.CopyFrom(_trial);
        (double length, long spent) = (FirstRun, 0);
        for (int run = 0; ; run++, length = Math.Min(length * (_tradesOff ? 1.02 : RunGrowth), LongestRunPerJob * _model.Jobs.Count))
        {
            long budget = _tradesOff && run % 3 == 1 ? (long)(spent * _random.NextDouble()) : _model.Start[0];
            bool isFresh = run % 3 != 2;
            _trial.Clear();
            _trial.Start[0] = budget;
            if (_trial.Refresh() >= 0)
                continue;
            _current.CopyFrom(isFresh ? _trial : _best);
            if (_tradesOff)
                Found.CopyFrom(_trial);

            // Effort that is saved will be spent, so it is worth a part of what effort earns.
            double thrift = 0.05 + (0.5 * _random.NextDouble()), heat = _typicalGain * Hottest * (0.3 + _random.NextDouble());
            for (int round = 0; round < length; round++)
            {
                foreach (Pause pause in Vary(budget, isFirst: isFresh && round == 0 && run > 0))
                    yield return pause;
                if (!_runs)
                    continue;
                spent = Math.Max(spent, budget - _trial.StateAfter(_trial.Count - 1)[0]);
                Judge(thrift, heat * Math.Pow(Coldest / Hottest, round / length));
            }
        }
    }

    private void Judge(double thrift, double temperature)
    {
        if (_trial.Missing == 0 && (Found.Count == 0 || _trial.Beats(Found)))
        {
            Found.CopyFrom(_trial);
            HasNews = true;
        }

        if (_trial.Beats(_best))
            _best.CopyFrom(_trial);
        double rate = _model.Supplies.HasWorth && _trial.Missing == 0 ? 0 : thrift * _typicalGain * _best.Count / Math.Max(_best.Effort, 0.1);
        double change = _trial.Utility - _current.Utility - (rate * (_trial.Effort - _current.Effort));
        if (_trial.Missing != _current.Missing ? _trial.Missing < _current.Missing : change >= temperature * Math.Log(1 - _random.NextDouble()))
            _current.CopyFrom(_trial);
    }

    /// <summary>Makes the trial a neighbour of the current tour: ruins it, fills it, perhaps beyond the budgets, shortens it and spends what that saved.</summary>
    private IEnumerable<Pause> Vary(long budget, bool isFirst)
    {
        _trial.CopyFrom(_current);
        _ruiner.Ruin();
        bool overfills = _model.IsAdditive && _random.Next(3) == 0;
        SetLevels(budget, overfills ? 3 * _random.NextDouble() / (4 + _current.Count) : 0);
        FillStyle style = DrawStyle(isFirst);
        for (int pass = 0; pass < 3; pass++)
        {
            bool? runs;
            while ((runs = _ruiner.Repair()) is null || (runs is true && pass > 0 && _model.Supplies.HasWorth && _ruiner.TryDropLoss()))
            {
                if (Meter.Add())
                    yield return Pause.Here;
            }

            if (!(_runs = runs.Value))
                break;
            for (_filler.Begin(style); _filler.Step();)
            {
                if (Meter.Add())
                    yield return Pause.Here;
            }

            if (!(_runs = !_filler.HasFailed))
                break;
            for (_shortener.Begin(); _shortener.Step();)
            {
                if (Meter.Add())
                    yield return Pause.Here;
            }

            if (!_shortener.HasShortened && (pass > 0 || !(overfills || _model.Supplies.HasWorth)))
                break;
            SetLevels(budget, 0);
            style = new FillStyle(style.Noise / 2, style.Greed, style.LoadPrice);
        }

        if (Meter.Add(100))
            yield return Pause.Here;
    }

    private void SetLevels(long budget, double excess)
    {
        for (int supply = 0; supply < _model.Supplies.Count; supply++)
        {
            long level = supply == 0 ? budget : _model.Start[supply];
            double range = (double)level - _model.Supplies.Lowest(supply);
            _trial.Start[supply] = level + (range is > 0 and < RouteSupplies.Plenty / 2 ? (long)(excess * range) : 0);
        }
    }

    private FillStyle DrawStyle(bool isFirst) => new(
        Noise: _random.NextDouble(),
        Greed: _random.Next(3) == 0 ? 1 : 0,
        LoadPrice: 3 * _random.NextDouble() * _random.NextDouble(),
        Optimism: _random.Next(2) == 0 ? 1 : 1 + (3 * _random.NextDouble()),
        Favourite: isFirst || _random.Next(2) == 0 ? _random.Next(_model.Jobs.Count) : -1,
        Shunned: _random.Next(4) == 0 ? _current : null);
}
