using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The sweep that finds the plans, in one variable order. What a backward search leaves at their <see cref="Meeting"/> prunes it.</summary>
/// <remarks>
/// No state of a cheapest better plan is ever pruned, so each is in the forward layer of its true cost,
/// and the first plan of each utility is the cheapest.
/// </remarks>
internal sealed class ForwardSearch : IDisposable
{
    private readonly OspTask _task;
    private readonly Action _checkpoint;
    private readonly Findings _findings;
    private readonly Forest _forest;
    private readonly StateEncoding _encoding;
    private readonly Transitions _transitions;
    private readonly Objective _objective;
    private readonly Sweep _sweep;
    private Approach? _lastTouched;

    /// <summary>The least budget for which the present step found no approach.</summary>
    private long _uncovered;

    public ForwardSearch(OspTask task, MemoryAccount account, SymbolicOptions options, int[] order, Findings findings, Action checkpoint)
    {
        (_task, _checkpoint, _findings) = (task, checkpoint, findings);
        _forest = new Forest(account, options, checkpoint);
        _encoding = new StateEncoding(task.Variables, order, options.Radix);
        _transitions = new Transitions(task, _encoding, _forest, checkpoint);
        _objective = new Objective(task, _encoding, _forest);
        _sweep = new Sweep(_forest, _transitions, Direction.Forward, () => _encoding.Singleton(_forest, task.InitialState), task.Bound, (set, cost) => Prune(set, task.Bound - cost));
        Meeting = new Meeting(_encoding, new SetArchive(account), task.Bound);
    }

    public Meeting Meeting { get; }

    public bool IsFinished => _sweep.IsExhausted || _findings.Incumbent >= _task.MaxUtility;

    public int[] Order => _encoding.Order;

    public List<LayerReport> Layers { get; } = [];

    public long Steps => _forest.Steps;

    public void Initialize() => _forest.Initialize(_encoding.Sizes);

    /// <summary>A step that began without pruning is given up as soon as it could have some.</summary>
    /// <exception cref="MemoryLimitException">The step does not fit.</exception>
    public void Step()
    {
        if (Meeting.Latest is { } latest && latest != _lastTouched && latest.Incumbent == _findings.Incumbent)
        {
            _lastTouched = latest;
            _forest.Attempt(() => LookAhead(latest), static () => false, _sweep.Relocate);
            return;
        }

        _uncovered = long.MaxValue;
        _forest.Attempt(Advance, () => Meeting.BackwardCost >= _uncovered, _sweep.Relocate);
    }

    /// <summary>Sweeps as far as another search has; false if that takes more steps or does not fit.</summary>
    public bool CatchesUp(ForwardSearch rival)
    {
        try
        {
            Initialize();
            while (_sweep.Position < rival._sweep.Position && !IsFinished && Steps < rival.Steps)
                _forest.Attempt(Advance, () => Steps >= rival.Steps, _sweep.Relocate);
            return Steps < rival.Steps;
        }
        catch (MemoryLimitException)
        {
            return false;
        }
    }

    /// <summary>A sifter for the states up to the last layer of at most so many nodes; null if there is none.</summary>
    public Sifter? Sample(long maxNodes) => Layers.FindLastIndex(layer => layer.Nodes <= maxNodes) is var index and >= 0
        ? new Sifter(_forest, _encoding, _sweep.Within(Layers[index].Cost), _checkpoint)
        : null;

    public void Dispose() => _forest.Dispose();

    private void Advance()
    {
        _sweep.Step(layer =>
        {
            Harvest(_sweep, layer);
            (long nodes, double states) = _forest.Measure(layer.States);
            Layers.Add(new LayerReport(layer.Cost, nodes, states));
        });
        Meeting.ForwardCost = _sweep.Settled;
    }

    private int Prune(int set, long budget)
    {
        if (Meeting.Covering(budget) is { } approach)
            return _forest.Restrict(set, Meeting.Archive, approach.Within(budget));
        _uncovered = Math.Min(_uncovered, budget);
        return set;
    }

    // Where the sweeps touch there is a better plan, and the backward search should start from that. This is
    // the whole search under the highest bound at which they meet, so its plans are the cheapest too.
    private void LookAhead(Approach approach)
    {
        if (_forest.Restrict(_sweep.Closed, Meeting.Archive, approach.Within(approach.Settled)) == Forest.Empty)
            return;
        long bound = Math.Min(_task.Bound, _sweep.Settled + approach.Settled + 1);
        Sweep fork = _sweep.Fork(bound, (set, cost) => Prune(set, bound - cost));
        while (!fork.IsExhausted)
            fork.Step(layer => Harvest(fork, layer));
    }

    private void Harvest(Sweep sweep, Layer layer)
    {
        if (_objective.BestAbove(layer.States, _findings.Incumbent) is not { } state)
            return;
        ImmutableArray<int> plan = new PlanTracer(_task, _encoding, _forest, _transitions, sweep).Trace(state, layer);
        (_findings.Plan, _findings.Utility, _findings.Cost) = (plan, _task.UtilityOf(state), layer.Cost);
        _findings.Incumbent = _findings.Utility;
    }
}
