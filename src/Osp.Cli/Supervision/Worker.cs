using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using Osp.Pddl;

namespace Osp.Cli.Supervision;

/// <summary>Work on a thread that does not keep the process alive, with a stack for the deepest formula that the limits allow.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Work that is left behind still holds its token, and a source without a timer owns nothing.")]
internal sealed class Worker
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly Thread _thread;
    private Exception? _failure;

    public Worker(Limits limits, Action<CancellationToken> work)
    {
        _thread = new Thread(() => Run(work), limits.StackBytes + (8 << 20)) { IsBackground = true };
        _thread.Start();
    }

    public bool RanOutOfMemory => _failure?.GetBaseException() is OutOfMemoryException;

    public bool Join(TimeSpan timeout) => _thread.Join(timeout);

    public void Cancel() => _cancellation.Cancel();

    /// <summary>Once the thread has ended: false if it was cancelled or ran out of memory. Any other exception is thrown again here.</summary>
    public bool Returned()
    {
        if (_failure is not null && !RanOutOfMemory && !(_failure.GetBaseException() is OperationCanceledException && _cancellation.IsCancellationRequested))
            ExceptionDispatchInfo.Throw(_failure);
        return _failure is null;
    }

    private void Run(Action<CancellationToken> work)
    {
        try
        {
            work(_cancellation.Token);
        }
        catch (Exception failure)
        {
            _failure = failure;
        }
    }
}
