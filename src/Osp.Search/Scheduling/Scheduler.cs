using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>
/// The automatic search. The engine runs from first to last, at first with the step bound alone, which needs no preparation.
/// As its work grows, each technique of the <see cref="Portfolio"/> is granted work by its <see cref="Pace"/>, and goes before the engine until that is done.
/// </summary>
internal sealed class Scheduler(SearchScope scope, BranchAndBound engine) : Strategy
{
    private SolveOptions _options = SolveOptions.Default;

    /// <summary>Null until the first investment, so that a short search builds and allocates nothing.</summary>
    private Crew? _crew;
    private long _began;
    private long _covered;
    private int _threads;

    /// <summary>The work of the next round once the engine has run out of memory; 0 while it runs.</summary>
    private long _workAlone;

    public bool HasCrew => _crew is not null;

    private long Successors => scope.Control.Generated - _began;

    private bool IsSearching => _workAlone == 0;

    private int AllThreads => scope.Control is { IsLongSlice: true, HasThreads: true } ? _options.Threads : 1;

    public override void Begin(SolveOptions options)
    {
        (_options, _began, _covered, _threads, _workAlone) = (options, scope.Control.Generated, 0, 1, 0);
        if (options.Uses(Techniques.StepBound))
            BoundStartBySteps(scope);
        BeginEngine();
    }

    public override bool Step()
    {
        if (_crew is null && Successors < _options.FirstInvestment)
            return StepEngine();
        Crew crew = _crew ??= new Crew(scope, _options);
        if (AllThreads > 1 && (!crew.ShareThreads(AllThreads, IsSearching ? _threads : 0) || scope.Incumbent.IsProven))
            return false;
        if (crew.TryStep(proversRunBeside: AllThreads > 1))
            return false;
        if (!IsSearching)
            return GoOnAlone(crew);
        crew.Review(StandingOf(crew));
        return !crew.TryStep(proversRunBeside: AllThreads > 1) && !TryRestartEngine(crew) && StepEngine();
    }

    /// <summary>Stops what runs on other threads, before the planner returns to its caller.</summary>
    public void Pause() => _crew?.Pause();

    public void Report(List<TechniqueReport> activities) => _crew?.Report(activities);

    /// <summary>Drops all that was built for the last solve.</summary>
    public void End()
    {
        if (_crew is null)
            return;
        _crew.Dispose();
        _crew = null;
        engine.DropFilters();
    }

    private Standing StandingOf(Crew crew)
    {
        (long othersWork, long proven) = crew.Survey();

        // An engine that has started again is soon back where it was.
        _covered = Math.Max(_covered, engine.Cost);
        long first = _options.FirstInvestment, firstRound = first * (Tuning.OperatorsPerInvestment + scope.View.Table.Size) / Tuning.OperatorsPerInvestment;
        return new Standing(
            scope.Incumbent.Objective, first, firstRound, Successors, Successors + othersWork, engine.Cost, Math.Max(_covered, proven), scope.Incumbent.Bound, scope.View.Words, _threads);
    }

    private void BeginEngine() =>
        engine.Begin(new SearchPolicy(_options.Uses(Techniques.StepBound), Threads: _threads, Canonicalizer: scope.Board.Canonicalizer, PrunesMoves: _options.Uses(Techniques.MovePruning)));

    /// <summary>Threads, which do not pay on a short search, and symmetries come at the price of starting again.</summary>
    private bool TryRestartEngine(Crew crew)
    {
        bool wantsThreads = Successors >= Tuning.OthersAfter * _options.FirstInvestment && scope.Incumbent.Objective != Objective.TradeOff;
        int threads = wantsThreads ? Math.Max(_threads, AllThreads) : _threads;
        if ((threads == _threads && scope.Board.Canonicalizer == engine.Canonicalizer) || crew.Investor is not null)
            return false;
        _threads = threads;
        try
        {
            BeginEngine();
        }
        catch (MemoryLimitException)
        {
            StopEngine();
        }

        return true;
    }

    private bool StepEngine()
    {
        try
        {
            engine.BusyThreads = _crew?.Threads ?? 0;
            return engine.Step();
        }
        catch (MemoryLimitException)
        {
            StopEngine();
            return false;
        }
    }

    private void StopEngine()
    {
        engine.Free();
        _workAlone = 1 + (Successors / Tuning.FirstPartAlone);
        (_crew ??= new Crew(scope, _options)).Pause();
        _crew.NoteFreedMemory();
    }

    /// <summary>With no memory for more states, the other searches go on for as long as any can use more work.</summary>
    private bool GoOnAlone(Crew crew)
    {
        crew.ReviewAlone(StandingOf(crew), _workAlone);
        _workAlone = Math.Min(2 * _workAlone, Tuning.MostWork);
        return crew.HasWork || scope.Incumbent.IsProven ? false : throw new MemoryLimitException();
    }
}
