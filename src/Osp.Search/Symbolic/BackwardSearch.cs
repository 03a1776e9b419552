using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic.Diagrams;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Regression from the goal states that may beat the incumbent, in one variable order. It starts again when a new incumbent changes those states.</summary>
internal sealed class BackwardSearch : IDisposable
{
    private readonly CostLimits _limits;
    private readonly SharedSearchState _shared;
    private readonly MddManager _mdds;
    private readonly TransitionRelations _transitions;
    private readonly SymbolicObjective _objective;
    private readonly MutexConstraints? _mutexes;
    private SymbolicDijkstra? _dijkstra;
    private BackwardSnapshot _snapshot = new(long.MinValue, -1, [], 0);

    public BackwardSearch(OspTask task, MemoryAccount account, SymbolicOptions options, SharedFrontiers frontiers, H2Mutexes? pairs, SharedSearchState shared, Action checkpoint)
    {
        (_limits, _shared, Frontiers) = (new CostLimits(task, options.CostWeight), shared, frontiers);
        _mdds = new MddManager(account, options, checkpoint);
        _transitions = new TransitionRelations(task, frontiers.Encoding, _mdds, checkpoint);
        _objective = new SymbolicObjective(task, frontiers.Encoding, _mdds);
        _mutexes = pairs is null ? null : new MutexConstraints(frontiers.Encoding, _mdds, pairs);
    }

    public SharedFrontiers Frontiers { get; }

    public long Steps => _mdds.Steps;

    public void Initialize() => _mdds.Initialize(Frontiers.Encoding.Sizes);

    /// <summary>Builds a part of the mutex constraints or takes a step of the search, unless a new incumbent or order makes that obsolete.</summary>
    /// <param name="incumbent">Below the task's maximum.</param>
    /// <exception cref="MemoryLimitException">The step does not fit.</exception>
    public void Step(long incumbent)
    {
        long key = _limits.GoalKey(incumbent);
        if (_snapshot.GoalKey != key)
            (_dijkstra, _snapshot) = (null, new BackwardSnapshot(key, -1, [], 0));
        _mdds.Attempt(() => Work(incumbent), () => _shared.Frontiers != Frontiers || (_dijkstra is not null && _limits.GoalKey(_shared.Incumbent) != key), Relocate);
    }

    public void Dispose() => _mdds.Dispose();

    private void Work(long incumbent)
    {
        if (_mutexes is { IsComplete: false })
        {
            _mutexes.Extend();
            return;
        }

        _dijkstra ??= new SymbolicDijkstra(_mdds, _transitions, SearchDirection.Backward, _objective.GoalSets(_limits, incumbent), () => _limits.MaxCost(_shared.Incumbent), DropMutexes);
        if (!_dijkstra.IsExhausted)
            _dijkstra.Step(layer => _snapshot = _snapshot.With(new BackwardLayer(layer.Cost, _mdds.Export(layer.Closed, Frontiers.Archive))));
        long settled = _dijkstra.Settled;
        if (settled > _snapshot.Settled)
            Frontiers.Publish(_snapshot = _snapshot with { Settled = settled });
    }

    private int DropMutexes(int set, long cost)
    {
        int kept = _mutexes?.Apply(set) ?? set;
        _shared.MutexPrunings += kept == set ? 0 : 1;
        return kept;
    }

    private void Relocate(Relocate relocate)
    {
        _objective.ForgetSets();
        _mutexes?.Relocate(relocate);
        _dijkstra?.Relocate(relocate);
    }
}
