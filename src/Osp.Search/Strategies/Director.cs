using Osp.Search.Engine;
using Osp.Search.Heuristics;

namespace Osp.Search.Strategies;

/// <summary>Picks the strategy that the options ask for, and runs it for utility and then, if wanted, for cost.</summary>
internal sealed class Director : IDisposable
{
    private readonly SearchContext _context;
    private readonly ClassicalStrategy _classical;
    private readonly NamedStrategy _named;
    private readonly AutoStrategy _auto;
    private Strategy? _running;

    public Director(SearchContext context)
    {
        _context = context;
        var search = new BranchAndBound(context);
        var heuristics = new HeuristicCache(context);
        _named = new NamedStrategy(context, search, heuristics);
        _classical = new ClassicalStrategy(context, search, heuristics);
        _auto = new AutoStrategy(context, search);
    }

    private bool IsAutomatic =>
        _context is { MayOverflow: false, Options: { Heuristic: HeuristicNames.Auto, Guidance: HeuristicNames.Blind, Search: SearchKind.BranchAndBound, CustomHeuristic: null } };

    private bool WantsCheapest => (_context.Options.Cheapest || _context.Situation.IsClassical) && !_context.Options.TradeOff;

    public void Begin()
    {
        _running = null;

        // Without utilities all plans are equally good, and only cost is left to decide.
        if (WantsCheapest && !_context.Operators.HasUtilities)
            _context.Incumbent.SeekCheapest();
    }

    /// <summary>Does a little work; true once the incumbent is optimal or no plan exists.</summary>
    public bool Step()
    {
        Incumbent incumbent = _context.Incumbent;
        if (_running is null)
        {
            _auto.Dispose();
            _running = !IsAutomatic ? _named : incumbent.Objective == Objective.LeastCost && !_context.Operators.HasUtilities ? _classical : _auto;
            _running.Begin();
        }

        if (!incumbent.IsProven && !_running.Step())
            return false;
        Pause();
        incumbent.LowerUpperBound(incumbent.HasPlan ? incumbent.Utility : long.MinValue);
        if (!WantsCheapest || !incumbent.HasPlan || incumbent.Objective == Objective.LeastCost)
            return true;
        incumbent.Shorten();
        incumbent.SeekCheapest();
        _running = null;
        return incumbent.IsProven;
    }

    public void Pause() => _auto.Pause();

    /// <summary>Lets go of what served this solve alone, a parked thread among it.</summary>
    public void End() => _auto.Dispose();

    public void Dispose() => End();
}
