using System.Diagnostics;
using Osp.Model;
using Osp.Runtime;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Strategies;

namespace Osp.Search;

/// <summary>Finds optimal plans for one ground task. Its numbers are in the task's units.</summary>
/// <remarks>A planner keeps its memory from one solve to the next. It is for one thread at a time, and shares nothing that changes with other planners.</remarks>
public sealed class Planner : IDisposable
{
    private static readonly long ReportInterval = Stopwatch.Frequency / 10;
    private static readonly TimeSpan ShortSlice = TimeSpan.FromMilliseconds(100);
    private static readonly long DefaultMemoryLimit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    private readonly SearchContext _context;
    private readonly Director _director;
    private Kernel? _nextKernel;
    private bool _isBegun;
    private bool _isDisposed;
    private long _elapsed;
    private long _nextReport;
    private int _announced;

    private Planner(SearchContext context, SolveOptions options)
    {
        _context = context;
        _director = new Director(context);
        Options = options;
    }

    /// <summary>Raised on the searching thread for each better plan, which <see cref="Plan"/> then holds.</summary>
    public event EventHandler? Improved;

    /// <summary>The task.</summary>
    public OspTask Task => _context.Task;

    /// <summary>The options of the next search.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or names no heuristic.</exception>
    public SolveOptions Options
    {
        get;
        set
        {
            if (!ReferenceEquals(field, value))
                value.Validate();
            field = value;
        }
    }

    /// <summary>How far the search has come.</summary>
    public SolveStatus Status { get; private set; }

    /// <summary>Whether a plan is known. Only a hard goal can make this false after a search has begun.</summary>
    public bool HasPlan => Incumbent.HasPlan;

    /// <summary>The best plan so far, as indices into the task's operators. It is valid until the search goes on.</summary>
    public ReadOnlySpan<int> Plan => Incumbent.Plan;

    /// <summary>The utility of <see cref="Plan"/>.</summary>
    public long Utility => Incumbent.Utility;

    /// <summary>The cost of <see cref="Plan"/>.</summary>
    public long Cost => Incumbent.Cost;

    /// <summary>No plan has more utility than this.</summary>
    public long UpperBound => Presentable(Incumbent.UpperBound);

    /// <summary>The pruning heuristic's value in the start state.</summary>
    public long InitialUpperBound => Presentable(_context.InitialUpperBound);

    /// <summary>The paper's M: the utility of every variable at its best.</summary>
    public long MaxUtility => _context.Operators.MaxUtility;

    /// <summary>The work of the present search.</summary>
    public SearchStatistics Statistics =>
        new(_context.Expanded, _context.Generated, _context.Stored, _context.Memory.Used, Stopwatch.GetElapsedTime(0, _elapsed));

    /// <summary>What the next search solves. Edit it only between searches.</summary>
    internal Situation Situation => Context.Situation;

    /// <summary>With <see cref="SolveOptions.TradeOff"/>: the best plans by rising cost.</summary>
    internal IReadOnlyList<CurvePoint> Curve => Incumbent.Curve.Points;

    private Incumbent Incumbent => Context.Incumbent;

    private SearchContext Context
    {
        get
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            return _context;
        }
    }

    /// <summary>Creates a planner that runs the task from tables.</summary>
    public static Planner Create(OspTask task) => Create(task, null);

    /// <summary>Creates a planner that runs the task from tables.</summary>
    public static Planner Create(OspTask task, SolveOptions? options) => Create(task, new TableTask(task), options);

    /// <summary>Creates a planner that runs generated code.</summary>
    public static Planner Create<TTask>()
        where TTask : struct, ICompiledTask => Create<TTask>(null);

    /// <summary>Creates a planner that runs generated code.</summary>
    public static Planner Create<TTask>(SolveOptions? options)
        where TTask : struct, ICompiledTask => Create(default(TTask).Model, default(TTask), options);

    /// <summary>Searches from the start until the end or a limit.</summary>
    /// <exception cref="OverflowException">The task has no bound, and a plan's cost may pass <see cref="OspTask.MaxMagnitude"/>.</exception>
    public SolveStatus Solve(CancellationToken cancellation = default)
    {
        Begin();
        return Advance(Timeout.InfiniteTimeSpan, cancellation);
    }

    /// <summary>Starts a search that <see cref="Advance"/> carries on.</summary>
    public void Begin()
    {
        Context.Options = Options;
        _context.Memory.Limit = Options.MemoryLimit ?? (Options.ProcessMemoryLimit is null ? DefaultMemoryLimit : long.MaxValue);
        _context.Memory.ProcessLimit = Options.ProcessMemoryLimit;
        (Status, _isBegun, _elapsed, _nextReport, _announced) = (SolveStatus.Running, true, 0, ReportInterval, 0);
        long limit = _context.Memory.Limit;

        // The empty plan and a true bound must exist however low the limit is.
        _context.Memory.Limit = long.MaxValue;
        _context.Begin();
        _context.Memory.Limit = limit;
        _director.Begin();
    }

    /// <summary>Searches on for about as long as <paramref name="slice"/>, on this thread, and returns <see cref="SolveStatus.Running"/> if there is more to do.</summary>
    /// <exception cref="OverflowException">The task has no bound, and a plan's cost may pass <see cref="OspTask.MaxMagnitude"/>.</exception>
    public SolveStatus Advance(TimeSpan slice, CancellationToken cancellation = default)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (!_isBegun)
            Begin();
        if (Status != SolveStatus.Running)
            return Status;
        long now = Stopwatch.GetTimestamp();
        _context.Cancellation = cancellation;
        _context.Memory.WantsHugePages = _context.MayUseThread = slice == Timeout.InfiniteTimeSpan || slice >= ShortSlice;
        _context.Deadline = _context.Options.TimeLimit is { } limit ? After(now - _elapsed, limit) : long.MaxValue;
        try
        {
            Status = Run(now, slice == Timeout.InfiniteTimeSpan ? long.MaxValue : After(now, slice));
        }
        catch (MemoryLimitException)
        {
            Status = SolveStatus.Memory;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Status = SolveStatus.Cancelled;
        }
        catch
        {
            // The search is in no state to go on, and must not be taken for finished.
            Status = SolveStatus.Cancelled;
            throw;
        }
        finally
        {
            if (Status != SolveStatus.Running && !_isDisposed)
                _director.End();
        }

        Incumbent.Shorten();
        Announce();
        return Status;
    }

    /// <summary>Frees the planner's native memory.</summary>
    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        _director.Dispose();
        _context.Memory.Dispose();
    }

    /// <summary>Creates a planner over a task's packed form, which must have been made from that task.</summary>
    internal static Planner Create<TTask>(OspTask task, TTask packed, SolveOptions? options)
        where TTask : struct, IPackedTask
    {
        (options ??= SolveOptions.Default).Validate();
        return new Planner(new SearchContext(task, new Kernel<TTask>(packed), packed.EffectMasks, packed.StateDeltaCosts, new MemoryAccount()), options);
    }

    /// <summary>Carries on with code generated for the same task. Any thread may call this, also in the middle of a search.</summary>
    internal void SwitchTo<TTask>()
        where TTask : struct, IPackedTask => Volatile.Write(ref _nextKernel, new Kernel<TTask>(default));

    private static long After(long timestamp, TimeSpan span) => timestamp + (long)Math.Min(span.TotalSeconds * Stopwatch.Frequency, long.MaxValue / 2);

    private SolveStatus Run(long now, long pause)
    {
        long origin = now - _elapsed;
        _context.NextPause = Math.Min(pause, _context.Deadline);

        // On a tiny task the clock costs as much as the search, so it is read only when someone depends on it.
        bool isWatched = _context.Options.Progress is not null || Improved is not null;
        bool isTimed = isWatched || _context.NextPause != long.MaxValue;
        try
        {
            while (true)
            {
                if (_context.Cancellation.IsCancellationRequested)
                    return SolveStatus.Cancelled;
                if (now >= _context.Deadline)
                    return SolveStatus.Timeout;
                if (_context.Expanded >= _context.Options.NodeLimit)
                    return SolveStatus.NodeLimit;
                _context.Kernel = Volatile.Read(ref _nextKernel) ?? _context.Kernel;
                if (isWatched)
                    _context.NextPause = Math.Min(Math.Min(pause, _context.Deadline), now + ReportInterval);
                if (_director.Step())
                    return HasPlan ? SolveStatus.Optimal : SolveStatus.Unsolvable;
                if (!isTimed)
                    continue;
                now = Stopwatch.GetTimestamp();
                _elapsed = now - origin;
                Announce();
                if (now >= pause)
                    return SolveStatus.Running;
            }
        }
        finally
        {
            _director.Pause();
            _elapsed = Stopwatch.GetTimestamp() - origin;
        }
    }

    private void Announce()
    {
        if (Improved is { } improved && _announced != Incumbent.Improvements)
        {
            _announced = Incumbent.Improvements;
            Incumbent.Shorten();
            improved(this, EventArgs.Empty);
        }

        if (Context.Options.Progress is { } progress && (_elapsed >= _nextReport || Status != SolveStatus.Running))
        {
            _nextReport = _elapsed + ReportInterval;
            progress.Report(new SearchProgress(HasPlan ? Task.UtilityScale.ToDecimal(Utility) : null, Task.UtilityScale.ToDecimal(UpperBound), Statistics));
            ObjectDisposedException.ThrowIf(_isDisposed, this);
        }
    }

    /// <summary>Where no plan exists every number is a bound; 0 reads better than the least long.</summary>
    private long Presentable(long bound) => bound == long.MinValue ? Math.Min(0, MaxUtility) : bound;
}
