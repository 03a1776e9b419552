using System.Diagnostics;
using Osp.Search.Tasks;

namespace Osp.Search.Contracts;

/// <summary>A sequence of short steps that its owner takes itself, or leaves to a spare thread for a while.</summary>
internal sealed class SideJob(IEnumerable<Pause> steps) : IDisposable
{
    private readonly IEnumerator<Pause> _steps = steps.GetEnumerator();
    private Task? _task;
    private volatile bool _mustStop;
    private volatile bool _isDone;

    /// <summary>Also after a failure on the spare thread, which the next <see cref="TryStep"/> throws.</summary>
    public bool IsDone => _isDone;

    public TimeSpan TimeBeside { get; private set; }

    public bool IsRunning => _task is { IsCompleted: false };

    /// <summary>Starts or stops the work on a spare thread.</summary>
    public void RunBeside(bool hasThread)
    {
        if (!hasThread)
        {
            Stop();
        }
        else if (!IsRunning && !_isDone)
        {
            _mustStop = false;
            _task = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Takes a step on this thread; false when none is left.</summary>
    public bool TryStep()
    {
        Stop();
        _task?.GetAwaiter().GetResult();
        return !_isDone && !(_isDone = !_steps.MoveNext());
    }

    public void Dispose()
    {
        Stop();
        _steps.Dispose();
    }

    private void Stop()
    {
        _mustStop = true;

        // Unlike Wait, this does not throw what the job threw.
        if (_task is not null)
            Task.WaitAny(_task);
    }

    private void Run()
    {
        long began = Stopwatch.GetTimestamp();
        try
        {
            while (!_mustStop && !_isDone)
                _isDone = !_steps.MoveNext();
        }
        catch
        {
            _isDone = true;
            throw;
        }
        finally
        {
            TimeBeside += Stopwatch.GetElapsedTime(began);
        }
    }
}
