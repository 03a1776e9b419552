using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The search that finds the plans, in one variable order. The backward layers in its <see cref="SharedFrontiers"/> prune it.</summary>
/// <remarks>
/// No state of a cheapest better plan is ever pruned, so each is in the forward layer of its true cost,
/// and the first plan of each utility is the cheapest.
/// </remarks>
internal sealed class ForwardSearch : IDisposable
{
    private readonly OspTask _task;
    private readonly CostLimits _limits;
    private readonly Action _checkpoint;
    private readonly SharedSearchState _shared;
    private readonly MddManager _mdds;
    private readonly StateEncoding _encoding;
    private readonly TransitionRelations _transitions;
    private readonly SymbolicObjective _objective;
    private readonly SymbolicDijkstra _dijkstra;
    private BackwardSnapshot? _lastChecked;

    /// <summary>The least budget for which the present step found no backward snapshot.</summary>
    private long? _uncovered;

    public ForwardSearch(OspTask task, MemoryAccount account, SymbolicOptions options, int[] order, SharedSearchState shared, Action checkpoint)
    {
        (_task, _checkpoint, _shared) = (task, checkpoint, shared);
        _limits = new CostLimits(task, options.CostWeight);
        _mdds = new MddManager(account, options, checkpoint);
        _encoding = new StateEncoding(task.Variables, order, options.Radix);
        _transitions = new TransitionRelations(task, _encoding, _mdds, checkpoint);
        _objective = new SymbolicObjective(task, _encoding, _mdds);
        StartSet start = new(0, () => _encoding.Singleton(_mdds, task.InitialState));
        _dijkstra = new SymbolicDijkstra(_mdds, _transitions, SearchDirection.Forward, [start], () => MaxCost, (set, cost) => Prune(set, MaxCost - cost));
        Frontiers = new SharedFrontiers(_encoding, new MddArchive(account), _limits);
    }

    public SharedFrontiers Frontiers { get; }

    public bool IsFinished => _dijkstra.IsExhausted || _shared.Incumbent >= _task.MaxUtility;

    public int[] Order => _encoding.Order;

    public List<LayerReport> Layers { get; } = [];

    public long Steps => _mdds.Steps;

    private long MaxCost => _limits.MaxCost(_shared.Incumbent);

    public void Initialize() => _mdds.Initialize(_encoding.Sizes);

    /// <summary>A step that began without pruning is given up as soon as it could have some.</summary>
    /// <exception cref="MemoryLimitException">The step does not fit.</exception>
    public void Step()
    {
        if (Frontiers.Latest is { } latest && latest != _lastChecked && IsWorthChecking(latest))
        {
            if (_mdds.Attempt(() => FindPlansThrough(latest), static () => false, _dijkstra.Relocate))
                _lastChecked = latest;
            return;
        }

        _uncovered = null;
        _mdds.Attempt(Advance, () => Frontiers.BackwardCost >= _uncovered, _dijkstra.Relocate);
    }

    /// <summary>Takes a step towards the layers that a search in another order has; false once it has them, or has taken as many steps.</summary>
    /// <exception cref="MemoryLimitException">The step does not fit.</exception>
    public bool TryStepTowards(ForwardSearch other)
    {
        if (_dijkstra.Position >= other._dijkstra.Position || IsFinished || Steps >= other.Steps)
            return false;
        _mdds.Attempt(Advance, () => Steps >= other.Steps, _dijkstra.Relocate);
        return true;
    }

    /// <summary>A sifter for the states up to the last layer of at most so many nodes; null if there is none.</summary>
    public Sifter? Sample(long maxNodes) => Layers.FindLastIndex(layer => layer.Nodes <= maxNodes) is var index and >= 0
        ? new Sifter(_mdds, _encoding, _dijkstra.Within(Layers[index].Cost), _checkpoint)
        : null;

    public void Dispose() => _mdds.Dispose();

    private void Advance()
    {
        _dijkstra.Step(layer =>
        {
            RecordBestPlan(_dijkstra, layer);
            (long nodes, double states) = _mdds.Measure(layer.States);
            Layers.Add(new LayerReport(layer.Cost, nodes, states));
        });
        Frontiers.ForwardCost = _dijkstra.Settled;
    }

    private int Prune(int set, long budget)
    {
        if (Frontiers.Covering(budget) is { } snapshot)
            return Restrict(set, snapshot, budget);
        _uncovered = Math.Min(_uncovered ?? budget, budget);
        return set;
    }

    private int Restrict(int set, BackwardSnapshot snapshot, long budget)
    {
        int kept = budget > snapshot.Settled ? set : _mdds.Restrict(set, Frontiers.Archive, snapshot.Within(budget));
        _shared.BackwardPrunings += kept == set ? 0 : 1;
        return kept;
    }

    // Under net benefit a better plan does not restart the backward search, so once the directions have met the check would only repeat the last layers.
    private bool IsWorthChecking(BackwardSnapshot snapshot) =>
        snapshot.GoalKey == _limits.GoalKey(_shared.Incumbent) && !(_limits.IsNetBenefit && Frontiers.HaveMet(_shared.Incumbent));

    // A state that both directions have reached lies on a better plan, and finding it early raises the incumbent. A copy of this
    // search runs to the end under the highest bound at which the directions meet, so its plans are the cheapest too.
    private void FindPlansThrough(BackwardSnapshot snapshot)
    {
        if (_mdds.Restrict(_dijkstra.Closed, Frontiers.Archive, snapshot.Within(snapshot.Settled)) == MddManager.Empty)
            return;
        long bound = (long)Math.Min(MaxCost, (decimal)_dijkstra.Settled + snapshot.Settled + 1);

        // Under net benefit the copy may prune better plans. Pruning by one snapshot alone still keeps the cheapest path to each state that it keeps.
        SymbolicDijkstra fork = _dijkstra.Fork(
            () => Math.Min(bound, MaxCost),
            (set, cost) => _limits.IsNetBenefit ? Restrict(set, snapshot, Math.Min(bound, MaxCost) - cost) : Prune(set, bound - cost));
        while (!fork.IsExhausted)
            fork.Step(layer => RecordBestPlan(fork, layer));
    }

    private void RecordBestPlan(SymbolicDijkstra dijkstra, CostLayer layer)
    {
        if (layer.Cost > MaxCost || _objective.BestAbove(layer.States, _limits.UtilityToBeat(_shared.Incumbent, layer.Cost)) is not { } state)
            return;
        ImmutableArray<int> plan = new PlanTracer(_task, _encoding, _mdds, _transitions, dijkstra).Trace(state, layer);
        (_shared.Plan, _shared.Utility, _shared.Cost) = (plan, _limits.NetValue(_task.UtilityOf(state), layer.Cost), layer.Cost);

        // The caller may have raised the incumbent while the plan was traced.
        _shared.Incumbent = Math.Max(_shared.Incumbent, _shared.Utility);
    }
}
