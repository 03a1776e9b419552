using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The search in one variable order: a forward sweep that finds the plans, and a backward search that prunes it.</summary>
/// <remarks>
/// No state of a cheapest better plan is ever pruned, so each is in the forward layer of its true cost,
/// and the first plan of each utility is the cheapest.
/// </remarks>
internal sealed class TwoWaySearch : IDisposable
{
    private const double LeastBackwardShare = 0.5;
    private const double MostBackwardShare = 2;

    private readonly OspTask _task;
    private readonly SymbolicOptions _options;
    private readonly Coroutine _coroutine;
    private readonly Findings _findings;
    private readonly Forest _forest;
    private readonly StateEncoding _encoding;
    private readonly Transitions _transitions;
    private readonly Objective _objective;
    private readonly Sweep _forward;
    private readonly BackwardSearch _backward;
    private long _backwardSteps;
    private long _backwardDue;
    private bool _goesBackward;
    private bool _sweepsMayTouch;

    public TwoWaySearch(OspTask task, MemoryAccount account, SymbolicOptions options, int[] order, Coroutine coroutine, Findings findings)
    {
        (_task, _options, _coroutine, _findings) = (task, options, coroutine, findings);
        _forest = new Forest(account, options, coroutine.Checkpoint);
        _encoding = new StateEncoding(task.Variables, order, options.Radix);
        _transitions = new Transitions(task, _encoding, _forest, coroutine.Checkpoint);
        _objective = new Objective(task, _encoding, _forest);
        _backward = new BackwardSearch(task, _encoding, _forest, _transitions, _objective, options.Mutexes, coroutine.Checkpoint);
        _forward = new Sweep(_forest, _transitions, Direction.Forward, Start, task.Bound, (set, cost) => _backward.Prune(set, task.Bound - cost));
        _goesBackward = options.Backward && task.Bound != OspTask.NoBound;
    }

    public bool IsFinished => _forward.IsExhausted || _findings.Incumbent >= _task.MaxUtility;

    public int[] Order => _encoding.Order;

    public long ForwardCost => _forward.Settled;

    public long BackwardCost => _backward.Settled;

    /// <summary>Whether every forward layer that is still to come is pruned against the present incumbent.</summary>
    public bool HaveSweepsMet => _backward.From(_findings.Incumbent)?.Settled >= _task.Bound - ForwardCost - 1;

    public List<LayerReport> Layers { get; } = [];

    public long Steps => _forest.Steps;

    public long ForwardSteps { get; private set; }

    /// <summary>The steps that the backward search may have taken by now: more, the more ground it has gained in comparison.</summary>
    private long BackwardAllowance => (long)(ForwardSteps * Math.Clamp(2.0 * BackwardCost / Math.Max(1, ForwardCost), LeastBackwardShare, MostBackwardShare));

    /// <exception cref="MemoryLimitException">The next forward step does not fit.</exception>
    public void Step()
    {
        // Until the first step is through, the forest is not fit to be collected.
        if (_forward.Position == 0)
            StepForward();
        if (_forest.WantsCollection)
            _forest.Collect(Relocate);
        bool backward = _goesBackward && ForwardSteps >= _options.HeadStart && BackwardAllowance >= _backwardDue && !HaveSweepsMet;
        if (TryStep(backward))
            return;
        _forest.Collect(Relocate);
        if (TryStep(backward))
            return;
        if (!backward)
            throw new MemoryLimitException();
        _goesBackward = false;
    }

    /// <summary>Sweeps forward as far as another search has; false if that takes more steps or does not fit.</summary>
    public bool CatchesUp(TwoWaySearch rival)
    {
        try
        {
            return _forest.TryWithin(rival.ForwardSteps, () =>
            {
                while (_forward.Position < rival._forward.Position && !IsFinished)
                    StepForward();
            }) && ForwardSteps < rival.ForwardSteps;
        }
        catch (MemoryLimitException)
        {
            return false;
        }
    }

    /// <summary>A sifter for the states up to the last forward layer of at most so many nodes; null if there is none.</summary>
    public Sifter? Sample(long maxNodes) => Layers.FindLastIndex(layer => layer.Direction == Direction.Forward && layer.Nodes <= maxNodes) is var index and >= 0
        ? new Sifter(_forest, _encoding, _forward.Within(Layers[index].Cost), _coroutine.Checkpoint)
        : null;

    public void Dispose() => _forest.Dispose();

    private int Start()
    {
        _forest.Initialize(Array.ConvertAll(_encoding.Digits, static digit => digit.Size));
        return _encoding.Singleton(_forest, _task.InitialState);
    }

    private bool TryStep(bool backward)
    {
        try
        {
            if (backward)
                StepBackward();
            else
                StepForward();
            return true;
        }
        catch (MemoryLimitException)
        {
            return false;
        }
    }

    private void StepForward()
    {
        long before = Steps;
        _forward.Step(layer =>
        {
            Harvest(_forward, layer);
            Report(Direction.Forward, layer);
        });
        ForwardSteps += Steps - before + 1;
    }

    // A backward step can be far dearer than the one before. If it overdraws, it waits until it may take twice as long.
    private void StepBackward()
    {
        long before = Steps;
        bool done = _forest.TryWithin((2 * BackwardAllowance) - _backwardSteps, _sweepsMayTouch ? LookAhead : ExtendBackward);
        _backwardSteps += Steps - before;
        _backwardDue = done ? _backwardSteps : 2 * _backwardSteps;
    }

    private void ExtendBackward() => _backward.Step(_findings.Incumbent, layer =>
    {
        Report(Direction.Backward, layer);
        _sweepsMayTouch = true;
    });

    // Where the sweeps touch there is a better plan, and the backward search should start from that. This is
    // the whole search under the highest bound at which they meet, so its plans are the cheapest too.
    private void LookAhead()
    {
        if (_backward.From(_findings.Incumbent) is { } backward && _forest.Intersect(_forward.Closed, backward.Closed) != Forest.Empty)
        {
            long bound = Math.Min(_task.Bound, ForwardCost + backward.Settled + 1);
            Sweep fork = _forward.Fork(bound, (set, cost) => _backward.Prune(set, bound - cost));
            while (!fork.IsExhausted)
                fork.Step(layer => Harvest(fork, layer));
        }

        _sweepsMayTouch = false;
    }

    private void Harvest(Sweep sweep, Layer layer)
    {
        if (_objective.BestAbove(layer.States, _findings.Incumbent) is not { } state)
            return;
        ImmutableArray<int> plan = new PlanTracer(_task, _encoding, _forest, _transitions, sweep).Trace(state, layer);
        (_findings.Plan, _findings.Utility, _findings.Cost) = (plan, _task.UtilityOf(state), layer.Cost);
        _findings.Incumbent = Math.Max(_findings.Incumbent, _findings.Utility);
    }

    private void Report(Direction direction, Layer layer)
    {
        (long nodes, double states) = _forest.Measure(layer.States);
        Layers.Add(new LayerReport(direction, layer.Cost, nodes, states, Steps, _coroutine.Elapsed));
    }

    private void Relocate(Relocate relocate)
    {
        _forward.Relocate(relocate);
        _backward.Relocate(relocate);
    }
}
