using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>A forward sweep that finds the plans, and a backward sweep from the better states that prunes it.</summary>
/// <remarks>
/// Once the backward sweep is complete up to cost b, a state with at most b left to spend that it has not reached leads
/// to no plan better than the incumbent. That stays true as the incumbent rises. No state of a cheapest better plan
/// is ever dropped, so each is in the forward layer of its true cost, and the first plan of each utility is the cheapest.
/// </remarks>
internal sealed class TwoWaySearch : IDisposable
{
    private readonly OspTask _task;
    private readonly SymbolicOptions _options;
    private readonly Forest _forest;
    private readonly Coroutine _coroutine;
    private readonly Findings _findings;
    private readonly StateEncoding _encoding;
    private readonly Transitions _transitions;
    private readonly Objective _objective;
    private readonly Sweep _forward;
    private readonly PlanTracer _tracer;
    private MutexFilter? _mutexes;
    private Sweep? _backward;

    // The backward sweep that got furthest. It may have started from an earlier incumbent.
    private Sweep? _perimeter;
    private long _backwardIncumbent;
    private long _backwardSteps;
    private long _backwardDue;
    private bool _backwardFits = true;

    public TwoWaySearch(OspTask task, MemoryAccount account, SymbolicOptions options, int[] order, Coroutine coroutine, Findings findings)
    {
        var forest = new Forest(account, options, coroutine.Checkpoint);
        (_task, _options, _forest, _coroutine, _findings) = (task, options, forest, coroutine, findings);
        _encoding = new StateEncoding(task.Variables, order, options.Radix);
        _transitions = new Transitions(task, _encoding, forest, coroutine.Checkpoint);
        _objective = new Objective(task, _encoding, forest);
        _forward = new Sweep(forest, _transitions, Direction.Forward, Start, task.Bound, PruneForward);
        _tracer = new PlanTracer(task, _encoding, forest, _transitions, _forward);
    }

    public bool IsFinished => _forward.IsExhausted || _findings.Incumbent >= _task.MaxUtility;

    public int[] Order => _encoding.Order;

    public long ForwardCost => _forward.Settled;

    public long BackwardCost => _perimeter?.Settled ?? -1;

    /// <summary>Whether the backward sweep prunes every forward layer that is still to come, against the present incumbent.</summary>
    public bool HaveSweepsMet => _backward is not null && _backwardIncumbent == _findings.Incumbent && _backward.Settled >= _task.Bound - ForwardCost - 1;

    public List<LayerReport> Layers { get; } = [];

    public long Steps => _forest.Steps;

    public long ForwardSteps { get; private set; }

    private const double LeastShare = 50 / 100.0;
    private const double MostShare = 200 / 100.0;

    /// <summary>The backward steps to spend for each forward one: the fewer, the less ground they have gained in comparison.</summary>
    private double BackwardShare => Math.Clamp(2.0 * BackwardCost / Math.Max(1, ForwardCost), LeastShare, MostShare);

    private bool IsBackwardsTurn =>
        _options.Backward && _backwardFits && _task.Bound != OspTask.NoBound && ForwardSteps >= _options.HeadStart && BackwardShare * ForwardSteps >= _backwardDue && !HaveSweepsMet;

    /// <exception cref="MemoryLimitException">The forward sweep alone does not fit.</exception>
    public void Step()
    {
        if (_forest.WantsCollection)
            _forest.Collect(Relocate);
        bool backward = IsBackwardsTurn;
        if (TryStep(backward))
            return;
        _forest.Collect(Relocate);
        if (TryStep(backward))
            return;
        if (!backward)
            throw new MemoryLimitException();
        _backwardFits = false;
    }

    /// <summary>Sweeps forward as far as another search has; false if that takes more steps or does not fit.</summary>
    public bool CatchesUp(TwoWaySearch rival)
    {
        _forest.StepLimit = rival.ForwardSteps;
        try
        {
            while (_forward.Position < rival._forward.Position && !IsFinished)
                StepForward();
            return ForwardSteps < rival.ForwardSteps;
        }
        catch (Exception exception) when (exception is StepLimitException or MemoryLimitException)
        {
            return false;
        }
        finally
        {
            _forest.StepLimit = long.MaxValue;
        }
    }

    /// <summary>An order in which the states reached so far take clearly fewer edges; null if none is found.</summary>
    public int[]? Sifted(long maxNodes, long work)
    {
        long cost = Layers.LastOrDefault(layer => layer.Direction == Direction.Forward && layer.Nodes <= Math.Min(maxNodes, work / Order.Length / 2), new LayerReport { Cost = -1 }).Cost;
        if (cost < 0)
            return null;
        var sifter = new Sifter(_forest, _encoding, _forward.Within(cost), _coroutine.Checkpoint);
        long before = sifter.Size;
        int[] order = sifter.Sift(work);
        return sifter.Size < 0.85 * before ? order : null;
    }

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
        long before = _forest.Steps;
        _forward.Step(layer =>
        {
            if (_objective.BestAbove(layer.States, _findings.Incumbent) is { } state)
            {
                ImmutableArray<int> plan = _tracer.Trace(state, layer);
                (_findings.Plan, _findings.Utility, _findings.Cost) = (plan, _task.UtilityOf(state), layer.Cost);
                _findings.Incumbent = Math.Max(_findings.Incumbent, _findings.Utility);
            }

            Report(Direction.Forward, layer);
        });
        ForwardSteps += _forest.Steps - before + 1;
    }

    // The two sweeps get equal work. A backward step can be far dearer than the one before, so it has a limit.
    private void StepBackward()
    {
        long before = _forest.Steps;
        bool gaveUp = false;
        _forest.StepLimit = before + (long)(20 / 10.0 * BackwardShare * ForwardSteps) - _backwardSteps;
        try
        {
            ExtendBackward();
        }
        catch (StepLimitException)
        {
            gaveUp = true;
        }
        finally
        {
            _forest.StepLimit = long.MaxValue;
        }

        _backwardSteps += _forest.Steps - before;
        _backwardDue = gaveUp ? 2 * _backwardSteps : _backwardSteps;
    }

    private void ExtendBackward()
    {
        if (_options.Mutexes && _mutexes is null && _task.Variables.Sum(static variable => (long)variable.Size) <= FactPairs.MaxFacts)
        {
            _mutexes = new MutexFilter(_encoding, _forest, new FactPairs(_task, _coroutine.Checkpoint));
        }
        else if (_mutexes is { IsComplete: false })
        {
            _mutexes.Extend();
        }
        else if (_backward is null || _backwardIncumbent != _findings.Incumbent)
        {
            long incumbent = _findings.Incumbent;
            _backward = new Sweep(_forest, _transitions, Direction.Backward, () => _objective.Better(incumbent), _task.Bound, (set, _) => _mutexes?.Apply(set) ?? set);
            _backwardIncumbent = incumbent;
        }
        else
        {
            _backward.Step(layer => Report(Direction.Backward, layer));
            if (_perimeter is null || _backward.Settled >= _perimeter.Settled)
                _perimeter = _backward;
        }
    }

    private int PruneForward(int set, long cost)
    {
        long budget = _task.Bound - cost;
        Sweep? covering = _backward?.Settled >= budget ? _backward : _perimeter?.Settled >= budget ? _perimeter : null;
        return covering is null ? set : _forest.Intersect(set, covering.Within(budget));
    }

    private void Report(Direction direction, Layer layer)
    {
        (long nodes, double states) = _forest.Measure(layer.States);
        Layers.Add(new LayerReport(direction, layer.Cost, nodes, states, _forest.Steps, _coroutine.Elapsed));
    }

    private void Relocate(Relocate relocate)
    {
        _forward.Relocate(relocate);
        _backward?.Relocate(relocate);
        _mutexes?.Relocate(relocate);
        if (_perimeter != _backward)
            _perimeter?.Relocate(relocate);
    }
}
