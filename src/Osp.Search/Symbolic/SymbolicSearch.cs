using System.Diagnostics;
using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Optimal bidirectional search on sets of states, held as multi-valued decision diagrams (MDDs), in slices of time. docs/search.md has the method.</summary>
/// <remarks>It looks only for plans better than the incumbent. Dispose it: until it ends it may hold a parked thread for each direction.</remarks>
internal sealed class SymbolicSearch : IDisposable
{
    private const int StackBytesPerBit = 2048;
    private const int OperatorsPerHeadStart = 10_000;

    private readonly SharedSearchState _shared = new();
    private readonly SymbolicOptions _options;
    private readonly Coroutine _forward;
    private readonly Coroutine _backward;
    private readonly ForwardDriver _forwardDriver;
    private readonly BackwardDriver _backwardDriver;
    private readonly IEnumerator<Pause> _forwardWork;
    private bool _isBackwardTurn;
    private long _turnEnd;
    private bool _isBeside;
    private bool _isDisposed;

    /// <param name="task">A task for which <see cref="WhyNot"/> is null.</param>
    /// <param name="account">Where the memory comes from. All of it is returned when the search ends or is disposed.</param>
    /// <param name="options">Null for the defaults.</param>
    public SymbolicSearch(OspTask task, MemoryAccount account, SymbolicOptions? options = null)
    {
        if (WhyNot(task, options) is { } reason)
            throw new ArgumentException(reason, nameof(task));
        long bits = task.Variables.Sum(static variable => 1L + int.Log2(variable.Size - 1));
        int stack = (int)Math.Min(1 << 30, (1 << 20) + (bits * StackBytesPerBit));
        options ??= new SymbolicOptions();
        ArgumentOutOfRangeException.ThrowIfNegative(options.CostWeight);
        _options = options with { HeadStart = options.HeadStart * (1 + (task.Operators.Length / OperatorsPerHeadStart)) };
        _forward = new Coroutine(RunForward, HasDoneEnough, stack);
        _backward = new Coroutine(RunBackward, HasDoneEnough, stack);
        _forwardDriver = new ForwardDriver(task, account, _options, _shared, options.UsesThreads ? _forward.Checkpoint : static () => { });
        _backwardDriver = new BackwardDriver(task, account, _options, _shared, options.UsesThreads ? _backward.Checkpoint : static () => { });
        _forwardWork = _forwardDriver.Run().GetEnumerator();
    }

    /// <summary>Whether it is proven that no plan is better than both <see cref="Utility"/> and every incumbent given.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Whether it has stopped for good without that proof.</summary>
    public bool IsOutOfMemory { get; private set; }

    /// <summary>Whether it has found a plan that was better than the incumbent at the time.</summary>
    public bool HasPlan => !_shared.Plan.IsDefault;

    /// <summary>The operators of its best plan, which is a cheapest one of its utility.</summary>
    public ImmutableArray<int> Plan => HasPlan ? _shared.Plan : [];

    /// <summary>The plan's utility, the constant included, less its weighted cost; <see cref="long.MinValue"/> without a plan.</summary>
    public long Utility => _shared.Utility;

    public long Cost => _shared.Cost;

    /// <summary>The cost up to which the forward layers are complete, or -1: no plan within it is better than both <see cref="Utility"/> and the incumbent.</summary>
    public long CompleteCost => _shared.Frontiers?.ForwardCost ?? -1;

    /// <summary>The cost up to which the backward layers are complete, or -1. Little is left to do once it and <see cref="CompleteCost"/> add up to the highest cost of interest.</summary>
    public long BackwardCost => Math.Min(_shared.Frontiers?.BackwardCost ?? -1, OspTask.MaxMagnitude);

    /// <summary>How often the backward layers have removed states from a forward set.</summary>
    public long BackwardPrunings => _shared.BackwardPrunings;

    /// <summary>How often h² mutexes have removed states from a backward set.</summary>
    public long MutexPrunings => _shared.MutexPrunings;

    /// <summary>The forward layers so far.</summary>
    public IReadOnlyList<LayerReport> Layers => _forwardDriver.Current?.Layers ?? [];

    /// <summary>The work so far, in a unit that is the same in every run.</summary>
    public long Steps => _forwardDriver.Steps + _backwardDriver.Steps;

    /// <summary><see cref="Advance"/> pauses once <see cref="Steps"/> reaches this, at a point that no clock decides.</summary>
    public long StepLimit { get; set; } = long.MaxValue;

    public bool IsAtStepLimit => Steps >= StepLimit;

    /// <summary>The backward search's steps over those that it is due.</summary>
    private double BackwardProgress => _forwardDriver.Current is { } forward && _forwardDriver.Steps >= _options.HeadStart && _backwardDriver.HasWork
        ? _backwardDriver.StepsInThisOrder / ((forward.Steps + 1) * _options.BackwardWeight * DirectionBalance.BackwardShare(CompleteCost, BackwardCost))
        : double.PositiveInfinity;

    /// <summary>Why symbolic search cannot take a task, as a sentence; null when it can.</summary>
    public static string? WhyNot(OspTask task, SymbolicOptions? options = null) => SymbolicSupport.WhyNot(task, options);

    /// <summary>Works in both directions by turns until it ends, or until just after the deadline or the cancellation; neither throws, and no work is lost.</summary>
    /// <remarks>Without threads it pauses only between attempts at a step, so it may pass the deadline or the <see cref="StepLimit"/> by one attempt.</remarks>
    /// <param name="deadline">A <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
    /// <param name="incumbent">The value to beat, or <see cref="long.MinValue"/>. The highest ever given counts. One less than a known utility asks for the cheapest plan that has it.</param>
    /// <param name="cancellation">Ends the slice.</param>
    public void Advance(long deadline, long incumbent, CancellationToken cancellation = default)
    {
        _shared.Incumbent = Math.Max(_shared.Incumbent, incumbent);
        while (!_isDisposed && !cancellation.IsCancellationRequested)
        {
            if (Steps >= _turnEnd || (_isBackwardTurn && !_backwardDriver.HasWork))
                (_isBackwardTurn, _turnEnd) = (BackwardProgress < 1, Steps + 1 + Math.Max(_options.HeadStart / 4, Steps / 32));
            if (_options.UsesThreads)
            {
                (_isBackwardTurn ? _backward : _forward).Start(deadline, cancellation);
                Wait();
            }
            else
            {
                StepOnCallersThread();
            }

            if (IsAtStepLimit || Stopwatch.GetTimestamp() >= deadline)
                return;
        }
    }

    /// <summary>As <see cref="Advance"/>, but beside the caller, who must call <see cref="EndBy"/> before any other use. Returns the threads that it took.</summary>
    public int StartBeside(int threads, long deadline, long incumbent, CancellationToken cancellation = default)
    {
        if (!_options.UsesThreads)
            throw new InvalidOperationException("A search without threads cannot run beside its caller.");
        _shared.Incumbent = Math.Max(_shared.Incumbent, incumbent);
        (bool forward, bool backward) = DirectionBalance.Choose(threads, BackwardProgress, _options.MaxLead);
        _isBeside = true;
        if (backward)
            _backward.Start(deadline, cancellation);
        if (forward)
            _forward.Start(deadline, cancellation);
        return forward && backward ? 2 : 1;
    }

    /// <summary>Waits for the end of the work beside the caller, which is now to stop at this deadline.</summary>
    public void EndBy(long deadline)
    {
        _forward.EndBy(deadline);
        _backward.EndBy(deadline);
        Wait();
    }

    public void Dispose()
    {
        _isDisposed = true;
        _forward.Dispose();
        _backward.Dispose();
        _forwardWork.Dispose();
        _forwardDriver.Dispose();
        _backwardDriver.Dispose();
    }

    private void Wait()
    {
        _forward.Wait();
        if (_forward.HasEnded)
            Dispose();
        _backward.Wait();
        _isBeside = false;
    }

    private bool HasDoneEnough() => !_isBeside && Steps >= Math.Min(StepLimit, _turnEnd);

    private void StepOnCallersThread()
    {
        // An iterator that has thrown claims to be at its end, which must never be taken for a proof.
        bool goesOn = false;
        try
        {
            if (_isBackwardTurn)
                _backwardDriver.TryStep();
            goesOn = _isBackwardTurn || TryStepForward();
        }
        finally
        {
            if (!goesOn)
                Dispose();
        }
    }

    private void RunForward()
    {
        while (TryStepForward())
            _forward.Checkpoint();
    }

    private void RunBackward()
    {
        for (; ; _backward.Checkpoint())
        {
            if (!_backwardDriver.TryStep())
                _backward.Park();
        }
    }

    private bool TryStepForward()
    {
        try
        {
            IsFinished = !_forwardWork.MoveNext();
        }
        catch (MemoryLimitException)
        {
            IsOutOfMemory = true;
        }

        return !IsFinished && !IsOutOfMemory;
    }
}
