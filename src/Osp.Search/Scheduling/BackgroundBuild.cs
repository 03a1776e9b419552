using System.Diagnostics;
using Osp.Search.Heuristics;

namespace Osp.Search.Scheduling;

/// <summary>The construction of a heuristic on a thread of its own, since it cannot be cut into slices. It reads nothing that changes.</summary>
internal sealed class BackgroundBuild : IDisposable
{
    private const int LongestWaitMilliseconds = 100;

    private readonly CancellationTokenSource _stop = new();
    private readonly Task<object> _task;

    public BackgroundBuild(Func<BuildBudget, object> build, BuildBudget budget)
    {
        budget = budget with { Cancellation = _stop.Token };
        _task = Task.Factory.StartNew(() => build(budget), _stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Throws what the construction threw.</summary>
    public object Result => _task.GetAwaiter().GetResult();

    /// <summary>Whether it has ended. It may return before the deadline.</summary>
    public bool WaitUntil(long deadline, CancellationToken cancellation)
    {
        // The system sleeps in whole milliseconds, and may add one. Yielding could cost a whole time slice of its scheduler.
        double left = (deadline - Stopwatch.GetTimestamp()) * 1000.0 / Stopwatch.Frequency;
        if (left >= 2)
            Task.WaitAny([_task], (int)Math.Min(left - 1, LongestWaitMilliseconds), cancellation);
        else
            Thread.SpinWait(100);
        return _task.IsCompleted;
    }

    /// <summary>Tells the construction to stop, and does not wait for it. The source has no timer, so it needs no disposal while the thread still reads it.</summary>
    public void Dispose() => _stop.Cancel();
}
