using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Osp.Search.Symbolic;

/// <summary>Runs a deeply recursive computation in slices of time, on a stack of its own.</summary>
/// <remarks>
/// The body has a thread, but it and the caller never run at once. Parking the whole stack loses no work at a
/// deadline; unwinding it and trusting a lossy cache to find the place again might never finish.
/// </remarks>
internal sealed class Coroutine(Action body, Func<bool> hasDoneEnough, int stackBytes) : IDisposable
{
    private readonly SemaphoreSlim _resumed = new(0);
    private readonly SemaphoreSlim _parked = new(0);
    private Thread? _thread;
    private ExceptionDispatchInfo? _failure;
    private CancellationToken _cancellation;
    private long _deadline;
    private long _resumedAt;
    private long _ticksBefore;
    private bool _hasEnded;
    private bool _isDisposed;

    /// <summary>The time spent in the body.</summary>
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(0, _ticksBefore + (_resumedAt == 0 ? 0 : Stopwatch.GetTimestamp() - _resumedAt));

    /// <summary>Runs the body until it ends, or until its first checkpoint after the deadline, the cancellation or enough work.</summary>
    public void Resume(long deadline, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_hasEnded || cancellation.IsCancellationRequested)
            return;

        (_deadline, _cancellation, _resumedAt) = (deadline, cancellation, Stopwatch.GetTimestamp());
        if (_thread is null)
        {
            var thread = new Thread(Run, stackBytes) { IsBackground = true, Name = "Symbolic search" };
            thread.Start();
            _thread = thread;
        }
        else
        {
            _resumed.Release();
        }

        _parked.Wait(CancellationToken.None);
        _ticksBefore += Stopwatch.GetTimestamp() - _resumedAt;
        _resumedAt = 0;
        _failure?.Throw();
    }

    /// <summary>For the body to call often: parks it when its slice is over, and unwinds it on disposal.</summary>
    public void Checkpoint()
    {
        if (Stopwatch.GetTimestamp() < _deadline && !_cancellation.IsCancellationRequested && !hasDoneEnough())
            return;
        _parked.Release();
        _resumed.Wait(CancellationToken.None);
        if (_isDisposed)
            throw new OperationCanceledException();
    }

    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        _resumed.Release();
        _thread?.Join();
        _resumed.Dispose();
        _parked.Dispose();
    }

    private void Run()
    {
        try
        {
            body();
        }
        catch (Exception exception)
        {
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        _hasEnded = true;
        _parked.Release();
    }
}
