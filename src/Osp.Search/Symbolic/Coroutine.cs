using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Osp.Search.Symbolic;

/// <summary>Runs a deeply recursive computation in slices of time, on a stack of its own.</summary>
/// <remarks>
/// The body has a thread, and runs only from <see cref="Start"/> to <see cref="Wait"/>. Parking the whole stack loses no work at a
/// deadline; unwinding it and trusting a lossy cache to find the place again might never finish.
/// </remarks>
internal sealed class Coroutine(Action body, Func<bool> hasDoneEnough, int stackBytes) : IDisposable
{
    // A monitor sleeps at once. SemaphoreSlim first spins and yields, and beside a busy core each yield costs a whole time slice.
    private readonly object _gate = new();
    private bool _isBodysTurn;
    private Thread? _thread;
    private ExceptionDispatchInfo? _failure;
    private CancellationToken _cancellation;
    private long _deadline;
    private bool _isStarted;
    private bool _isDisposed;

    /// <summary>It may be read only after <see cref="Wait"/>.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Lets the body run until it ends, or until its first checkpoint after the deadline, the cancellation or enough work.</summary>
    public void Start(long deadline, CancellationToken cancellation)
    {
        if (HasEnded || cancellation.IsCancellationRequested)
            return;

        (_deadline, _cancellation) = (deadline, cancellation);
        GiveTurn(toBody: true);
        if (_thread is null)
        {
            var thread = new Thread(Run, stackBytes) { IsBackground = true, Name = "Symbolic search" };
            thread.Start();
            _thread = thread;
        }

        _isStarted = true;
    }

    /// <summary>Changes the deadline of a slice that is under way.</summary>
    public void EndBy(long deadline) => Volatile.Write(ref _deadline, deadline);

    /// <summary>Returns when the body is parked or has ended, and throws what it threw.</summary>
    public void Wait()
    {
        if (!_isStarted)
            return;
        AwaitTurn(ofBody: false);
        _isStarted = false;
        _failure?.Throw();
    }

    /// <summary>For the body to call often: parks it when its slice is over.</summary>
    public void Checkpoint()
    {
        if (Stopwatch.GetTimestamp() >= Volatile.Read(ref _deadline) || _cancellation.IsCancellationRequested || hasDoneEnough())
            Park();
    }

    /// <summary>For the body: waits for the next slice, or unwinds on disposal.</summary>
    public void Park()
    {
        GiveTurn(toBody: false);
        AwaitTurn(ofBody: true);
        if (Volatile.Read(ref _isDisposed))
            throw new OperationCanceledException();
    }

    public void Dispose()
    {
        if (_isDisposed)
            return;
        Volatile.Write(ref _isDisposed, true);
        EndBy(long.MinValue);
        if (_thread is not null)
        {
            GiveTurn(toBody: true);
            _thread.Join();
        }

        (HasEnded, _isStarted) = (true, false);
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

        HasEnded = true;
        GiveTurn(toBody: false);
    }

    private void GiveTurn(bool toBody)
    {
        lock (_gate)
        {
            _isBodysTurn = toBody;
            Monitor.PulseAll(_gate);
        }
    }

    private void AwaitTurn(bool ofBody)
    {
        lock (_gate)
        {
            while (_isBodysTurn != ofBody && !Volatile.Read(ref _isDisposed))
                Monitor.Wait(_gate);
        }
    }
}
