using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Strategies;

/// <summary>
/// The default. One branch and bound runs from first to last. Each time its work has grown several times over, a share of that
/// goes into investments that prune what is still open. It takes turns with local search and with symbolic search.
/// Work is counted, not timed, so on one thread the same task always takes the same course.
/// </summary>
internal sealed class AutoStrategy(SearchContext context, BranchAndBound search) : Strategy, IDisposable
{
    /// <summary>Bounds the memory that tables take from the search.</summary>
    private const long MaxInvestment = 200_000_000;

    private const long MaxWork = 1L << 40;

    private const int Growth = 4;

    /// <summary>In first investments. Most searches that need the first tables end soon after, and should pay for nothing else.</summary>
    private const int OthersAfter = 8;

    /// <summary>A search that has covered less of the bound than this by its first investment is a long one, and needs good plans at once.</summary>
    private const double FarFromProof = 0.15;

    private BeamSearch? _beam;
    private Preparation? _preparation;
    private Reductions? _reductions;
    private IEnumerator<Pause>? _investment;
    private Turns? _turns;
    private bool _isSearching;
    private bool _mayInvest;
    private long _work;
    private long _nextTables;
    private long _nextReductions;
    private long _nextTurn;
    private long _costAtTables;
    private long _began;
    private int _threads;

    private long Successors => context.Generated - _began;

    /// <summary>Local search counts in part, or it would put off the beams, which on some tasks find the better plans.</summary>
    private long Effort => Successors + ((_turns?.ImprovementWork ?? 0) / 3);

    private bool IsInvestingBeside => _preparation?.Job is { IsRunning: true };

    public override void Begin()
    {
        SolveOptions options = context.Options;
        if (options.Uses(Techniques.StepBound))
            context.BoundStartBySteps();
        (_began, _threads, _isSearching, _mayInvest) = (context.Generated, 1, true, true);

        // Even the smallest tables must read all operators.
        _nextTables = _work = options.FirstInvestment * (30_000 + context.Operators.Size) / 30_000;
        (_nextReductions, _nextTurn) = (OthersAfter * options.FirstInvestment, options.FirstInvestment);
        BeginSearch();
    }

    public override bool Step()
    {
        if (!ShareTime())
            return _turns!.HasProof;
        if (_investment is not null && !IsInvestingBeside)
            return StepInvestment(_investment);
        if (!_isSearching)
            ImproveWithoutSearch();
        else if (Successors >= _nextTurn)
            GrantTurns();
        else if (Effort >= _nextTables && _investment is null)
            InvestInTables();
        else if (Successors >= _nextReductions && _investment is null)
            InvestInReductions();
        else
            return StepSearch();
        return false;
    }

    /// <summary>Stops what runs on other threads, before the planner returns to its caller.</summary>
    public void Pause()
    {
        _preparation?.Job?.RunBeside(false);
        _preparation?.Deliver();
        _turns?.Pause();
    }

    /// <summary>Drops all that was built for the last solve.</summary>
    public void Dispose()
    {
        _turns?.Dispose();
        _preparation?.Dispose();
        _investment?.Dispose();
        (_investment, _preparation, _reductions, _turns, search.Upgrades) = (null, null, null, null, null);
    }

    /// <summary>Gives time and threads to all that runs apart from the search and its investments; false if that was all of this step.</summary>
    private bool ShareTime()
    {
        if (_turns is null)
            return true;
        SideJob? job = _isSearching ? _preparation?.Job : null;
        int wanted = job is { IsDone: false } ? _threads : _investment is not null || _turns.IsImproving ? 1 : _isSearching ? _threads : 0;
        bool mayGoOn = _turns.ShareWithSymbolic(wanted, goesFirst: _investment is not null) && !_turns.HasProof;
        job?.RunBeside(context.MayUseThread && _threads - _turns.Threads > 1);
        if (IsInvestingBeside)
            _preparation!.Deliver();
        return mayGoOn && ((_investment is not null && !IsInvestingBeside) || !_turns.TryImprove());
    }

    private void BeginSearch() =>
        search.Begin(new SearchPolicy(context.Options.Uses(Techniques.StepBound), Threads: _threads, Representatives: _reductions?.Representatives));

    private bool StepSearch()
    {
        try
        {
            search.BusyThreads = (_turns?.Threads ?? 0) + (IsInvestingBeside ? 1 : 0);
            return search.Step();
        }
        catch (MemoryLimitException)
        {
            search.Free();
            _preparation?.Job?.RunBeside(false);
            (_isSearching, _mayInvest, _work) = (false, true, 1 + (Successors / 8));
            (_turns ??= new Turns(context, search)).NoteFreedMemory(Successors);
            return false;
        }
    }

    private void GrantTurns()
    {
        long start = OthersAfter * context.Options.FirstInvestment;
        bool mayWait = _turns is null && Successors < start && search.Cost > FarFromProof * context.Incumbent.Bound;
        _nextTurn = mayWait ? start : Successors + (_turns ??= new Turns(context, search)).Grant(Successors);
    }

    private void InvestInTables()
    {
        // A search that is about to end, going by its pace since the last investment, could not earn this one back. If it goes on after all, it invests late.
        long pace = search.Cost - _costAtTables;
        _costAtTables = search.Cost;
        if (_preparation is not null && context.Incumbent.Bound - search.Cost < pace)
        {
            (_nextTables, _costAtTables) = (2 * Effort, long.MaxValue);
            return;
        }

        _preparation ??= new Preparation(context, search, _beam ??= new BeamSearch(context));
        _investment = _preparation.Invest(_work).GetEnumerator();
        _work = Math.Min(_work * Growth, MaxWork);

        // The search does not wait for an investment that has a thread of its own, so that starts earlier.
        _nextTables = _work > MaxInvestment ? long.MaxValue : Effort + (_threads > 1 ? _work * 3 / 4 : _work);
    }

    private void InvestInReductions()
    {
        _investment = (_reductions ??= new Reductions(context, search)).Invest(Successors).GetEnumerator();
        _nextReductions = Growth * Successors;
    }

    private bool StepInvestment(IEnumerator<Pause> investment)
    {
        try
        {
            if (investment.MoveNext())
                return false;
        }
        catch (MemoryLimitException)
        {
            _preparation?.Abandon();
            (_mayInvest, _nextTables) = (false, long.MaxValue);
        }

        investment.Dispose();
        _investment = null;

        // Threads do not pay on a short search, so they join here. They and symmetries come at the price of starting again.
        int threads = _reductions is not null && context.MayUseThread && !context.Options.TradeOff ? context.Options.Threads : _threads;
        if (_isSearching && (threads != _threads || _reductions?.Representatives != search.Representatives))
        {
            _threads = threads;
            BeginSearch();
        }

        return _preparation is { HasProof: true };
    }

    /// <summary>With no memory for more states, the other searches go on while they can, and ever wider beams while they fit.</summary>
    private void ImproveWithoutSearch()
    {
        bool hasBeam = _mayInvest && _preparation is not null && context.Options.Uses(Techniques.Beam) && _work < MaxWork;
        if (!_turns!.GrantWithoutSearch(_work) && !hasBeam)
            throw new MemoryLimitException();
        if (!hasBeam)
            return;
        _investment = _preparation!.RunBeams(_work / 4).GetEnumerator();
        _work *= 2;
    }
}
