using System.Runtime.CompilerServices;
using Osp.Cli.Engines;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;
using Osp.Model;
using Osp.Pddl;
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
    private AnswerReader? _reader;
    private int? _resource;

    public bool IsVerbose { get; init; }

    /// <summary>For a trade-off: the fluent that it is over, as the user wrote it; null for the cost.</summary>
    public string? Over { get; init; }

    public static CommandException Unbounded() =>
        new(ExitCode.Unsupported, "The metric is unbounded: a cycle of actions improves it each time round, and no budget limits that. Give the task a (:bound ...), or let those actions use something up.");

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
        return WithSearch(outcome, search) with { Curve = _curve is { } curve ? search.Reader.CurveOf(curve, _resource) : null };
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
            SolveStatus.Unbounded => throw Unbounded(),
            SolveStatus.Timeout => outcome.Stop | StopReasons.Time,
            SolveStatus.Memory => outcome.Stop | StopReasons.Memory,
            _ => outcome.Stop == StopReasons.None ? throw new InvalidOperationException($"The search ended as {search.Status}.") : outcome.Stop,
        },
        Answer = search.Plan is { } plan ? search.Reader.AnswerOf(plan, search.Utility) : null,
        UpperBound = search.Reader.Score.UtilityOf(search.UpperBound),
        InitialUpperBound = search.Reader.Score.UtilityOf(search.InitialUpperBound),
        MaxUtility = search.Reader.Score.UtilityOf(search.MaxUtility),
        MetricBound = search.Status == SolveStatus.Unsolvable ? null
            : search.Reader.Score.MetricBound(search.UpperBound, search is { Status: SolveStatus.Optimal, Reader.Task: { Traits.IsClassical: true } task } ? task.CostScale.ToDecimal(search.Cost) : 0),
        Statistics = search.Statistics,
        Techniques = search.Techniques,
    };

    /// <summary>Before the search has begun, the empty plan is the best so far, and no plan gains more than all the rewards.</summary>
    private Outcome WithoutSearch(Outcome outcome)
    {
        if (outcome.Problem is not { } problem)
            return outcome;

        Answer? empty = null;
        Watchdog.TryBriefly(input.Limits, EmptyPlanTime, cancellation => empty = Answer.Empty(problem, cancellation));
        return outcome with { Answer = empty, UpperBound = problem.Utilities.Sum(utility => Math.Max(0, utility.Value)) + problem.FormulaUtilities.Sum(utility => Math.Max(0, utility.Value)) };
    }

    private void Work(TaskInput source, CancellationToken cancellation)
    {
        _problem = source.ReadProblem(cancellation);
        OspTask task = Translate(source, _problem, cancellation);
        ProcessMemory.ReleaseGarbage(watchdog.MemoryLimit);
        try
        {
            Search(task, cancellation);
        }
        catch (Exception refusal) when (refusal is OverflowException || (refusal is ArgumentException && _resource is not null && _latest is null))
        {
            throw new CommandException(ExitCode.Unsupported, refusal.Message);
        }
        finally
        {
            // The planner's own list no longer changes, and a full heap would have no room for a copy.
            if (options.TradeOff && _planner is not null)
                _curve = _planner.Curve;
            _hasEnded = true;
        }
    }

    private OspTask Translate(TaskInput source, LiftedProblem problem, CancellationToken cancellation)
    {
        GroundAtom? over = Over is null ? null : source.FindFluent(problem, "--over", Over);
        over = over?.Symbol == LiftedFunction.TotalCost ? null : over;
        bool goesByCost = options.Cheapest || (options.TradeOff && over is null);
        Translation translation = source.Translate(problem, new TranslateOptions { MayChangeBound = goesByCost }, cancellation);
        NumberMap numbers = translation.Numbers;
        if (goesByCost && numbers.HasComputedCosts && (options.TradeOff || !problem.IsClassical))
            throw new CommandException(ExitCode.Unsupported, $"This task computes its costs from fluents or fractions, so it cannot be searched by cost. {(options.TradeOff ? "Name a budget with --over." : "Leave --cheapest out.")}");
        if (over is { } term && (_resource = numbers.BudgetOf(term)) is null)
        {
            string? role = numbers.Fluents.FirstOrDefault(fluent => fluent.Term.Equals(term))?.Explanation;
            throw new CommandException(ExitCode.Unsupported, $"--over takes one budget. {role ?? $"{new PddlPrinter(problem).FunctionTerm(term)} is a constant."}");
        }

        _reader = new AnswerReader(problem, translation.Task, numbers);
        return translation.Task;
    }

    private void Search(OspTask task, CancellationToken cancellation)
    {
        CompiledTask? compiled = RuntimeFeature.IsDynamicCodeSupported && engine == Engine.Compiled ? Compile(task, cancellation) : null;
        _clock.Enter(Phase.Searching);
        SolveOptions limited = options with { TimeLimit = watchdog.TimeLeft, ProcessMemoryLimit = watchdog.MemoryLimit, Progress = this, TradeOffResource = _resource };
        Planner planner = _planner = compiled?.CreatePlanner(task, limited) ?? Planner.Create(task, limited);
        if (!options.TradeOff)
            planner.Improved += (_, _) => Publish();
        planner.Begin();
        Publish();

        if (RuntimeFeature.IsDynamicCodeSupported && engine == Engine.Auto
            && EnginePolicy.SwitchAfter(task, options) is { } trial && planner.Advance(trial, cancellation) == SolveStatus.Running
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
        _latest = new SearchSnapshot(_planner!, _reader!, IsVerbose);
        if (options.TradeOff && _planner!.Status == SolveStatus.Running)
            _curve = _planner.Curve.ToArray();
    }
}
