using System.Diagnostics;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search;

// Running a search within its limits, and telling the caller about it.
public sealed partial class Planner
{
    /// <summary>A long plan is announced only so often that doing so takes one part in this many of the time.</summary>
    private const int AnnouncingShare = 5;

    private static readonly long ReportInterval = Stopwatch.Frequency / 10;
    private static readonly TimeSpan ShortSlice = TimeSpan.FromMilliseconds(100);
#if NET
    private static readonly long DefaultMemoryLimit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;
#else
    // .NET Standard cannot ask how much there is.
    private const long DefaultMemoryLimit = 1L << 30;
#endif

    private SolveOptions? _begunWith;
    private long _elapsed;
    private long _nextReport;
    private long _nextAnnouncement;
    private int _announced;

    /// <summary>Raised on the searching thread for each better plan, which <see cref="Plan"/> then holds. Of plans with hundreds of steps, some may be passed over.</summary>
    public event EventHandler? Improved;

    /// <summary>Searches from the start until the end or a limit.</summary>
    /// <exception cref="OverflowException">A plan's cost, a fluent or the metric cannot be held exactly within <see cref="OspTask.MaxMagnitude"/>.</exception>
    public SolveStatus Solve(CancellationToken cancellation = default)
    {
        Begin();
        return Advance(Timeout.InfiniteTimeSpan, cancellation);
    }

    /// <summary>Starts a search that <see cref="Advance"/> carries on.</summary>
    public void Begin()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        (Status, _begunWith, _elapsed, _nextReport, _nextAnnouncement, _announced) = (SolveStatus.Running, null, 0, ReportInterval, 0, 0);

        // The empty plan and a true bound must exist however low the limit is.
        MemoryAccount memory = _scope.Memory;
        (memory.Limit, memory.ProcessLimit, _scope.Control.HasThreads) = (long.MaxValue, Options.ProcessMemoryLimit, Options.HasThreads);
        _director.Begin(Options, _situation.IsClassical);
        (memory.Limit, _begunWith) = (Options.MemoryLimit ?? (Options.ProcessMemoryLimit is null ? DefaultMemoryLimit : long.MaxValue), Options);
    }

    /// <summary>Searches on for about as long as <paramref name="slice"/>, on this thread, and returns <see cref="SolveStatus.Running"/> if there is more to do.</summary>
    /// <exception cref="OverflowException">A plan's cost, a fluent or the metric cannot be held exactly within <see cref="OspTask.MaxMagnitude"/>.</exception>
    public SolveStatus Advance(TimeSpan slice, CancellationToken cancellation = default)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_begunWith is null)
            Begin();
        if (Status != SolveStatus.Running)
            return Status;

        (SolveOptions options, RunControl control, long now) = (_begunWith!, _scope.Control, Stopwatch.GetTimestamp());
        control.Cancellation = cancellation;
        _scope.Memory.WantsHugePages = control.IsLongSlice = slice == Timeout.InfiniteTimeSpan || slice >= ShortSlice;
        control.Deadline = options.TimeLimit is { } limit ? After(now - _elapsed, limit) : long.MaxValue;
        try
        {
            Status = Run(options, now, slice == Timeout.InfiniteTimeSpan ? long.MaxValue : After(now, slice));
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

        if (Status != SolveStatus.Running || !Incumbent.IsLong)
            Incumbent.Shorten();
        if (Status != SolveStatus.Running)
            _director.RecordPrecedent(isComplete: Status == SolveStatus.Optimal);
        Announce(options);
        return Status;
    }

    private static long After(long timestamp, TimeSpan span) => timestamp + (long)Math.Min(span.TotalSeconds * Stopwatch.Frequency, long.MaxValue / 2);

    private SolveStatus Run(SolveOptions options, long now, long pause)
    {
        (RunControl control, long origin) = (_scope.Control, now - _elapsed);
        control.NextPause = Math.Min(pause, control.Deadline);

        // On a tiny task the clock costs as much as the search, so it is read only when someone depends on it.
        bool isWatched = options.Progress is not null || Improved is not null;
        bool isTimed = isWatched || control.NextPause != long.MaxValue;
        try
        {
            while (true)
            {
                if (control.Cancellation.IsCancellationRequested)
                    return SolveStatus.Cancelled;
                if (now >= control.Deadline)
                    return SolveStatus.Timeout;
                if (control.Expanded >= options.NodeLimit)
                    return SolveStatus.NodeLimit;
                if (isWatched)
                    control.NextPause = Math.Min(Math.Min(pause, control.Deadline), now + ReportInterval);
                if (_director.Step())
                    return Conclude();
                if (!isTimed)
                    continue;
                now = Stopwatch.GetTimestamp();
                _elapsed = now - origin;
                Announce(options);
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

    private SolveStatus Conclude()
    {
        // A plan whose cost no number holds must fail here, and not when someone reads it.
        if (_scope.View.Costs.Main is not { Source: CostSource.Cost, Shift: 0 })
            _ = Cost;
        return !HasPlan ? SolveStatus.Unsolvable : Incumbent.Utility == PathValue.Unlimited ? SolveStatus.Unbounded : SolveStatus.Optimal;
    }

    private void Announce(SolveOptions options)
    {
        if (Improved is { } improved && _announced != Incumbent.Improvements && (_elapsed >= _nextAnnouncement || Status != SolveStatus.Running))
        {
            long began = Stopwatch.GetTimestamp();
            _announced = Incumbent.Improvements;
            Incumbent.Shorten();
            improved(this, EventArgs.Empty);
            _nextAnnouncement = Incumbent.IsLong ? _elapsed + (AnnouncingShare * (Stopwatch.GetTimestamp() - began)) : 0;
        }

        if (options.Progress is { } progress && (_elapsed >= _nextReport || Status != SolveStatus.Running))
        {
            _nextReport = _elapsed + ReportInterval;
            Scale scale = Situation.UtilityScale;
            progress.Report(new SearchProgress(HasPlan ? scale.ToDecimal(Utility) : null, scale.ToDecimal(UpperBound), Statistics));
            ObjectDisposedException.ThrowIf(_isDisposed, this);
        }
    }
}
