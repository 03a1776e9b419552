using Osp.Cli.Engines;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;
using Osp.Model;
using Osp.Pddl.Lifted;
using Osp.Search;
using Osp.Search.Contracts;

namespace Osp.Cli.Solving;

/// <summary>
/// One solve, from the files to an <see cref="Outcome"/>. The worker publishes what it knows as it goes,
/// so that there is a true answer whenever the watchdog stops it, even if it never returns.
/// </summary>
internal sealed class SolveRun(TaskInput input, SolveOptions options, Engine engine, Watchdog watchdog) : IProgress<SearchProgress>, IDisposable
{
    private static readonly TimeSpan EmptyPlanTime = TimeSpan.FromMilliseconds(300);

    private readonly PhaseClock _clock = new();
    private volatile LiftedProblem? _problem;
    private volatile SearchSnapshot? _latest;
    private volatile IReadOnlyList<CurvePoint>? _curve;
    private volatile bool _hasEnded;
    private Planner? _planner;

    /// <summary>The outcome reads plans from the planner, so use it before this is disposed.</summary>
    public Outcome Run()
    {
        using (LiveLine? liveLine = LiveLine.OnTerminal(input.Error))
        {
            TaskInput shown = input with { Error = liveLine ?? input.Error };
            watchdog.TryRun(input.Limits, cancellation => Work(shown, cancellation), liveLine is null ? null : () => liveLine.Show(_clock.Phase, watchdog.Elapsed, _latest));
        }

        _clock.Stop();
        var outcome = new Outcome { Stop = watchdog.Reasons, Problem = _problem, Clock = _clock, PeakMemoryBytes = ProcessMemory.Peak };
        if (_latest is not { } search)
            return WithoutSearch(outcome);
        return WithSearch(outcome, search) with { Curve = _curve is { } curve ? new Curve(search.Task, curve) : null };
    }

    /// <summary>Freeing gigabytes takes time, and the end of the process does it anyway.</summary>
    public void Dispose()
    {
        if (_hasEnded && !Watchdog.OwnsProcess)
            _planner?.Dispose();
    }

    void IProgress<SearchProgress>.Report(SearchProgress value) => Publish();

    private static Outcome WithSearch(Outcome outcome, SearchSnapshot search) => outcome with
    {
        Stop = search.Status switch
        {
            SolveStatus.Optimal or SolveStatus.Unsolvable => StopReasons.None,
            SolveStatus.Timeout => outcome.Stop | StopReasons.Time,
            SolveStatus.Memory => outcome.Stop | StopReasons.Memory,
            _ => outcome.Stop == StopReasons.None ? throw new InvalidOperationException($"The search ended as {search.Status}.") : outcome.Stop,
        },
        Answer = search.Plan is { } plan ? Answer.Of(search.Task, plan, search.Cost, search.Utility) : null,
        UpperBound = search.Task.UtilityScale.ToDecimal(search.UpperBound),
        InitialUpperBound = search.Task.UtilityScale.ToDecimal(search.InitialUpperBound),
        MaxUtility = search.Task.UtilityScale.ToDecimal(search.MaxUtility),
        Statistics = search.Statistics,
    };

    /// <summary>Before the search has begun, the empty plan is the best so far, and no plan gains more than all the rewards.</summary>
    private Outcome WithoutSearch(Outcome outcome)
    {
        if (outcome.Problem is not { } problem)
            return outcome;

        Answer? empty = null;
        Watchdog.TryBriefly(input.Limits, EmptyPlanTime, cancellation => empty = Answer.Empty(problem, cancellation));
        return outcome with { Answer = empty, UpperBound = problem.Utilities.Sum(utility => Math.Max(0, utility.Value)) };
    }

    private void Work(TaskInput source, CancellationToken cancellation)
    {
        _problem = source.ReadProblem(cancellation);
        OspTask task = source.Translate(_problem, cancellation).Task;
        ProcessMemory.ReleaseGarbage(watchdog.MemoryLimit);
        try
        {
            Search(task, cancellation);
        }
        catch (OverflowException overflow)
        {
            throw new CommandException(ExitCode.Unsupported, overflow.Message);
        }
        finally
        {
            // The planner's own list no longer changes, and a full heap would have no room for a copy.
            if (options.TradeOff && _planner is not null)
                _curve = _planner.Curve;
            _hasEnded = true;
        }
    }

    private void Search(OspTask task, CancellationToken cancellation)
    {
        CompiledTask? compiled = engine == Engine.Compiled ? Compile(task, cancellation) : null;
        _clock.Enter(Phase.Searching);
        SolveOptions limited = options with { TimeLimit = watchdog.TimeLeft, ProcessMemoryLimit = watchdog.MemoryLimit, Progress = this };
        Planner planner = _planner = compiled?.CreatePlanner(task, limited) ?? Planner.Create(task, limited);
        if (!options.TradeOff)
            planner.Improved += (_, _) => Publish();
        planner.Begin();
        Publish();

        if (engine == Engine.Auto && EnginePolicy.SwitchAfter(task, options) is { } trial && planner.Advance(trial, cancellation) == SolveStatus.Running
            && EnginePolicy.IsWorthCompiling(task, trial, watchdog.TimeLeft, watchdog.MemoryLimit - Environment.WorkingSet))
        {
            Publish();
            Compile(task, cancellation).TakeOver(planner);
            _clock.Enter(Phase.Searching);
        }

        planner.Advance(Timeout.InfiniteTimeSpan, cancellation);
        _clock.Stop();
        Publish();
    }

    private CompiledTask Compile(OspTask task, CancellationToken cancellation)
    {
        _clock.Enter(Phase.Compiling);
        if (watchdog.MemoryLimit - Environment.WorkingSet < TaskCompiler.LeastBytes)
            throw new InsufficientMemoryException();
        CompiledTask compiled = TaskCompiler.Compile(task, _problem!, cancellation);
        ProcessMemory.ReleaseGarbage(watchdog.MemoryLimit);
        return compiled;
    }

    private void Publish()
    {
        _latest = new SearchSnapshot(_planner!);
        if (options.TradeOff && _planner!.Status == SolveStatus.Running)
            _curve = _planner.Curve.ToArray();
    }
}
