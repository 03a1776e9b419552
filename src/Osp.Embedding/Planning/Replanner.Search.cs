using Osp.Search;

namespace OspCompiled;

// Running a search, and reading its result.
public sealed partial class Replanner
{
    private const int Searching = 1, Disposed = 2;

    private readonly Planner _engine;
    private readonly ResultReader _reader;
    private readonly EventHandler _onImproved;
    private readonly CancellationTokenSource _disposal = new();
    private EventHandler? _improved;
    private PlanStep[] _plan = new PlanStep[64];
    private bool _isBegun;
    private int _state;

    /// <summary>Raised on the searching thread for each better plan, which <see cref="Plan"/> then holds.</summary>
    public event EventHandler? Improved
    {
        add => Listen(_improved + value);
        remove => Listen(_improved - value);
    }

    /// <summary>How far the search has come.</summary>
    public SolveStatus Status => Engine.Status;

    /// <summary>Whether the plan is proven optimal.</summary>
    public bool IsOptimal => Status == SolveStatus.Optimal;

    /// <summary>Whether a plan is known. Once a search has begun, only a hard goal can make this false.</summary>
    public bool HasPlan => Engine.HasPlan;

    /// <summary>The best plan so far. The span is valid until the search goes on or another begins.</summary>
    public ReadOnlySpan<PlanStep> Plan
    {
        get
        {
            ReadOnlySpan<int> plan = Engine.Plan;
            if (plan.Length > _plan.Length)
                _plan = new PlanStep[2 * plan.Length];
            for (int index = 0; index < plan.Length; index++)
                _plan[index] = _circumstances.Steps.StepOf(plan[index]);
            return _plan.AsSpan(0, plan.Length);
        }
    }

    /// <summary>The plan's utility; 0 without a plan.</summary>
    public decimal Utility => Reader.Utility;

    /// <summary>The plan's cost; 0 without a plan.</summary>
    public decimal Cost => Reader.Cost;

    /// <summary>No plan has more utility than this.</summary>
    public decimal UpperBound => Reader.UpperBound;

    /// <summary>The plan's value under the problem's metric; null without a plan or a metric.</summary>
    public decimal? Metric => Reader.Metric;

    /// <summary>No plan has a better metric than this; null without a metric, or while no bound is known.</summary>
    public decimal? MetricBound => Reader.MetricBound;

    /// <summary>What the plan leaves of each budget. The span is valid until this is read again.</summary>
    public ReadOnlySpan<BudgetUse> Budgets => Reader.Budgets;

    /// <summary>The most that more search could improve the utility or the metric; null without a plan or a bound.</summary>
    public decimal? Gap => Reader.Gap;

    /// <summary>The work of the present search.</summary>
    public SearchStatistics Statistics => Engine.Statistics;

    private Planner Engine => Reader.Engine;

    private ResultReader Reader
    {
        get
        {
            ThrowIfDisposed();
            return _reader;
        }
    }

    /// <summary>Searches the present situation to the end. A limit or the token ends it early, with the best plan so far and no exception.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for this start state.</exception>
    public SolveStatus Solve(CancellationToken cancellationToken = default)
    {
        using Turn turn = TakeTurn();
        Restart();
        return Run(Timeout.InfiniteTimeSpan, cancellationToken);
    }

    /// <summary>Takes the present situation, and searches it on the thread pool. Until the task ends, the situation may be edited but the result must not be read.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for this start state.</exception>
    public async Task<PlanResult> SolveAsync(CancellationToken cancellationToken = default)
    {
        using Turn turn = TakeTurn();
        Restart();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _disposal.Token);
        await Task.Run(() => Run(Timeout.InfiniteTimeSpan, stop.Token), CancellationToken.None).ConfigureAwait(false);
        return ToResult();
    }

    /// <summary>Starts a search of the present situation, for <see cref="Advance"/> to carry on. An unfinished search is dropped.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for this start state.</exception>
    public void Begin()
    {
        using Turn turn = TakeTurn();
        Restart();
    }

    /// <summary>Searches on for about as long as a slice, on this thread, and returns whether the search has ended.</summary>
    /// <exception cref="InvalidOperationException">No search has begun.</exception>
    public bool Advance(TimeSpan slice, CancellationToken cancellationToken = default)
    {
        using Turn turn = TakeTurn();
        if (!_isBegun)
            throw new InvalidOperationException("No search has begun. Call Begin first.");
        return Run(slice, cancellationToken) != SolveStatus.Running;
    }

    /// <summary>A copy of the result that outlives the next search and the planner.</summary>
    public PlanResult ToResult() => Reader.ToResult(_circumstances.Steps.StepOf);

    /// <summary>Frees the native memory. A search that is under way keeps it until it returns; one on the thread pool is stopped, and its task throws.</summary>
    public void Dispose()
    {
        if (Interlocked.Or(ref _state, Disposed) == 0)
            _engine.Dispose();

        // It has no timer and no wait handle, so there is nothing of it to dispose.
        _disposal.Cancel();
    }

    private void Restart()
    {
        _isBegun = false;
        _reader.Prepare();
        _engine.Begin();
        _isBegun = true;
    }

    private SolveStatus Run(TimeSpan slice, CancellationToken cancellation)
    {
        bool wasRunning = _engine.Status == SolveStatus.Running;
        SolveStatus status = _engine.Advance(slice, cancellation);
        if (wasRunning && status != SolveStatus.Running)
            Telemetry.Report("solve", _circumstances.Problem, _engine);
        return status;
    }

    /// <summary>The engine tidies each better plan for a listener, so it has one only while this planner does.</summary>
    private void Listen(EventHandler? listeners)
    {
        _engine.Improved -= _onImproved;
        if ((_improved = listeners) is not null)
            _engine.Improved += _onImproved;
    }

    private void ThrowIfDisposed() => ObjectDisposedException.ThrowIf((Volatile.Read(ref _state) & Disposed) != 0, this);

    private Turn TakeTurn()
    {
        if (Interlocked.CompareExchange(ref _state, Searching, 0) == 0)
            return new Turn(this);
        ThrowIfDisposed();
        throw new InvalidOperationException("The planner is already searching. Use one planner for each thread.");
    }

    /// <summary>The right to run the engine. Two searches at once, or a dispose during one, would corrupt its native memory.</summary>
    private readonly struct Turn(Replanner planner) : IDisposable
    {
        public void Dispose()
        {
            if ((Interlocked.And(ref planner._state, ~Searching) & Disposed) != 0)
                planner._engine.Dispose();
        }
    }
}
