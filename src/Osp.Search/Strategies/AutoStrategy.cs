using Osp.Search.Engine;
using Osp.Search.Memory;

namespace Osp.Search.Strategies;

/// <summary>
/// The default. One branch and bound runs from first to last. Each time its work has grown several times over, a share of that
/// goes into larger pattern databases and a wider beam, which then prune what is still open. A long search takes turns with
/// symbolic search. Work is counted, not timed, so the same task always takes the same course.
/// </summary>
internal sealed class AutoStrategy(SearchContext context, BranchAndBound search) : Strategy, IDisposable
{
    /// <summary>Bounds the memory that tables take from the search.</summary>
    private const long MaxInvestment = 200_000_000;

    private const long MaxWork = 1L << 40;

    private const int Growth = 6;

    /// <summary>In first investments: by then two beams have run, and symbolic search is several times quicker with a good incumbent.</summary>
    private const int SymbolicAfter = 9;

    /// <summary>Symbolic steps for each successor. A step takes about as long as three.</summary>
    private const double LeadingShare = 1.5, TrailingShare = 0.12;

    private BeamSearch? _beam;
    private Preparation? _preparation;
    private IEnumerator<Pause>? _investment;
    private SymbolicTrack? _symbolic;
    private bool _isSearching;
    private bool _mayStartSymbolic;
    private bool _mayInvest;
    private long _work;
    private long _nextInvestment;
    private long _nextTurn;
    private long _began;

    public override void Begin()
    {
        SolveOptions options = context.Options;
        if (options.Uses(Techniques.StepBound))
            context.BoundStartBySteps();
        BeginSearch(threads: 1);
        (_began, _work, _isSearching, _mayInvest) = (context.Generated, options.FirstInvestment * (10_000L + context.Task.Operators.Length) / 10_000, true, true);
        (_nextInvestment, _nextTurn) = (_began + _work, _began + (SymbolicAfter * options.FirstInvestment));
        _mayStartSymbolic = options.Uses(Techniques.Symbolic) && !options.TradeOff;
    }

    public override bool Step()
    {
        if (_investment is not null)
            return StepInvestment(_investment);
        if (_symbolic is { IsInTurn: true } && context.MayUseThread)
            return StepSymbolic(_symbolic);
        if (!_isSearching)
            ImproveWithoutSearch();
        else if (context.Generated >= _nextInvestment)
            Invest();
        else if (context.Generated >= _nextTurn)
            GiveSymbolicATurn();
        else
            return StepSearch();
        return false;
    }

    /// <summary>Drops all that was built for the last solve.</summary>
    public void Dispose()
    {
        _investment?.Dispose();
        _preparation?.Dispose();
        _symbolic?.Dispose();
        (_investment, _preparation, _symbolic) = (null, null, null);
    }

    private void BeginSearch(int threads) => search.Begin(new SearchPolicy(context.Options.Uses(Techniques.StepBound), Threads: threads));

    private bool StepSearch()
    {
        try
        {
            return search.Step();
        }
        catch (MemoryLimitException)
        {
            search.Free();
            _isSearching = false;

            // If it was this search that left symbolic search too little memory, that deserves a second start.
            _mayStartSymbolic |= _symbolic is { IsOutOfMemory: true };
            return false;
        }
    }

    private void Invest()
    {
        // Threads do not pay on a short search, so they join here, at the small price of starting again.
        if (_preparation is null && context.Options is { Threads: > 1, TradeOff: false } && context.MayUseThread)
            BeginSearch(context.Options.Threads);
        _preparation ??= new Preparation(context, search, _beam ??= new BeamSearch(context));
        _investment = _preparation.Invest(_work).GetEnumerator();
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
            _preparation!.Abandon();
            _mayInvest = false;
        }

        investment.Dispose();
        _investment = null;
        _work = Math.Min(_work * (_isSearching ? Growth : 2), MaxWork);
        _nextInvestment = _mayInvest && _work <= MaxInvestment ? context.Generated + _work : long.MaxValue;
        return _preparation!.HasProof;
    }

    /// <summary>The search that has covered more of the bound gets the larger share of the time.</summary>
    private void GiveSymbolicATurn()
    {
        long turn = Math.Max(1, (context.Generated - _began) / 8);
        _nextTurn = context.Generated + turn;
        StartSymbolic();
        _symbolic?.BeginTurn((long)(turn * (_symbolic.Covered > search.Cost ? LeadingShare : TrailingShare)) + 1);
    }

    private void StartSymbolic()
    {
        if (!_mayStartSymbolic || !context.MayUseThread)
            return;
        _mayStartSymbolic = false;
        _symbolic?.Dispose();
        _symbolic = SymbolicTrack.TryCreate(context);
    }

    private static bool StepSymbolic(SymbolicTrack symbolic)
    {
        symbolic.Step();
        return symbolic.HasProof;
    }

    /// <summary>With no memory for more states, symbolic search goes on alone, and ever wider beams look for better plans while they fit.</summary>
    private void ImproveWithoutSearch()
    {
        StartSymbolic();
        bool hasSymbolic = _symbolic is { IsOutOfMemory: false } && context.MayUseThread;
        bool hasBeam = _mayInvest && _preparation is not null && context.Options.Uses(Techniques.Beam) && _work < MaxWork;
        if (!hasSymbolic && !hasBeam)
            throw new MemoryLimitException();
        _symbolic?.BeginTurn(_work);
        if (hasBeam)
            _investment = _preparation!.RunBeams(_work / 4).GetEnumerator();
    }
}
