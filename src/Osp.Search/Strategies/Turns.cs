using Osp.Search.Engine;

namespace Osp.Search.Strategies;

/// <summary>Shares time and threads between branch and bound and its two rivals, symbolic search and local search, by how far each has come.</summary>
internal sealed class Turns(SearchContext context, BranchAndBound search) : IDisposable
{
    /// <summary>In first investments: by then three beams have run, and symbolic search is several times quicker with a good incumbent.</summary>
    private const int SymbolicAfter = 40;

    /// <summary>Symbolic steps for each successor. A step takes about as long as three.</summary>
    private const double LeadingShare = 1.5;
    private const double TrailingShare = 0.12;

    private SymbolicTrack? _symbolic;
    private ImprovementTrack? _improvement;
    private bool _mayStartSymbolic = context.Options.Uses(Techniques.Symbolic) && !context.Options.TradeOff;
    private long _covered;
    private long _improvementDue;

    public bool HasProof => _symbolic is { HasProof: true };

    public long ImprovementWork => _improvement?.Work ?? 0;

    public bool IsImproving => _improvement is { IsInTurn: true };

    /// <summary>Those that symbolic search is using beside the caller's.</summary>
    public int Threads => _symbolic?.Threads ?? 0;

    /// <summary>Grants the rivals their work, and returns the successors that branch and bound is to make before the next call.</summary>
    public long Grant(long successors)
    {
        long turn = Math.Max(1, successors / 8);

        // A search that has started again is soon back where it was.
        _covered = Math.Max(_covered, search.Cost);
        StartImprovement();
        _improvement?.Grant(successors, Math.Max(_covered, _symbolic?.Covered ?? 0));
        if (successors >= SymbolicAfter * context.Options.FirstInvestment)
            StartSymbolic();
        _symbolic?.Grant((long)(turn * (_symbolic.Covered > search.Cost ? LeadingShare : TrailingShare)) + 1);
        return turn;
    }

    /// <summary>Grants work once branch and bound has given up; false if neither rival can use it.</summary>
    public bool GrantWithoutSearch(long work)
    {
        StartSymbolic();
        StartImprovement();
        _symbolic?.Grant(work);
        _improvement?.GrantAll(_improvementDue);
        return (_symbolic is { IsOutOfMemory: false } && context.MayUseThread) || IsImproving;
    }

    /// <summary>Branch and bound has given up after so many successors. A rival that it left too little memory deserves a second start.</summary>
    public void NoteFreedMemory(long successors)
    {
        _mayStartSymbolic |= _symbolic is { IsOutOfMemory: true };
        if (_improvement is { IsOutOfMemory: true })
            _improvement = null;
        _improvementDue = ImprovementWork + (2 * successors);
    }

    /// <summary>Lets symbolic search work, and says whether the caller may work in this step too.</summary>
    /// <param name="wanted">The threads that the caller could use.</param>
    /// <param name="goesFirst">Whether the caller's work comes first when there is one thread.</param>
    public bool ShareWithSymbolic(int wanted, bool goesFirst)
    {
        if (_symbolic is null || !context.MayUseThread)
            return true;
        if (context.Options.Threads > 1)
            return _symbolic.RunBeside(context.Options.Threads, wanted);
        if (goesFirst || !_symbolic.IsInTurn)
            return true;
        _symbolic.TakeTurn();
        return false;
    }

    /// <summary>Takes a step of local search, if it is in turn.</summary>
    public bool TryImprove()
    {
        if (!IsImproving)
            return false;
        _improvement!.Step();
        return true;
    }

    public void Pause() => _symbolic?.Pause();

    public void Dispose()
    {
        _symbolic?.Dispose();
        _improvement?.Dispose();
    }

    private void StartImprovement()
    {
        if (context.Options.Uses(Techniques.LocalSearch) && context.Incumbent.Objective == Objective.MostUtility)
            _improvement ??= new ImprovementTrack(context, search);
    }

    private void StartSymbolic()
    {
        if (!_mayStartSymbolic || !context.MayUseThread)
            return;
        _mayStartSymbolic = false;
        _symbolic?.Dispose();
        _symbolic = SymbolicTrack.TryCreate(context);
    }
}
