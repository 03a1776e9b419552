using Osp.Search.Contracts;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Search.Tracing;

namespace Osp.Search.Engine;

/// <summary>
/// Best-first branch and bound, in batches: select open nodes, prune, expand, store the successors, open them.
/// A successor is tested as a plan when it is generated, and a state reached again by a path that no earlier one dominates is
/// opened again. So the result is optimal in any order of expansion, free cycles included.
/// </summary>
internal sealed class BranchAndBound
{
    private readonly SearchScope _scope;
    private readonly List<Shard> _shards;
    private readonly ShardedStates _states;
    private readonly PathTracer _tracer;
    private ParallelRounds? _rounds;
    private SearchPolicy _policy;
    private Stage _stage;

    public BranchAndBound(SearchScope scope)
    {
        (_scope, _shards) = (scope, [new Shard(scope)]);
        scope.Board.States = _states = new ShardedStates(scope.View, _shards);
        _tracer = new PathTracer(scope.Space, _states);
        Aids = new SuccessorAids(scope, _shards);
    }

    private enum Stage
    {
        Select,
        Prune,
        Store,
        Open,
    }

    public SuccessorAids Aids { get; }

    /// <summary>The nodes that this run has stored.</summary>
    public long Stored { get; private set; }

    /// <summary>The main cost of the nodes being expanded.</summary>
    public long Cost { get; private set; }

    /// <summary>How many of its threads have other work for now.</summary>
    public int BusyThreads { get; set; }

    public ICanonicalizer? Canonicalizer => _policy.Canonicalizer;

    public void Begin(SearchPolicy policy)
    {
        TaskView view = _scope.View;
        _scope.Incumbent.Trace();
        _tracer.Forget();

        // A gainful cycle is found by following parents while states are stored, which only one thread can do.
        policy = policy with { Threads = view.Paths.IsUnlimited ? 1 : policy.Threads };
        (_policy, _stage, Stored, Cost, BusyThreads) = (policy, Stage.Store, 0, 0, 0);
        Aids.Begin(policy);
        bool layered = policy.Order is null && view.Labels.Count == 0 && view.Costs.Min == view.Costs.Max;
        while (_shards.Count < policy.Threads)
            _shards.Add(new Shard(_scope));
        _states.Begin(policy.Threads, policy.Canonicalizer);
        for (int number = 0; number < policy.Threads; number++)
        {
            _shards[number].Reset(policy, layered, number);
            _shards[number].BeginLayer(-view.Costs.Min);
        }

        _shards[0].Work.Successors.AddRoot();
        if (policy.Threads > 1)
            (_rounds ??= new ParallelRounds(_scope, _shards)).Begin(policy.Threads);
    }

    /// <summary>Does a few microseconds of work; true once no better plan can exist.</summary>
    public bool Step() => _policy.Threads > 1 ? StepTogether(_rounds!) : StepAlone(_shards[0]);

    /// <summary>Gives the memory of the stored states back.</summary>
    public void Free()
    {
        _scope.Incumbent.Trace();
        foreach (Shard shard in _shards)
            shard.Free();
        Aids.Free();
    }

    /// <summary>Lets go of the filters, whose pruners are gone.</summary>
    public void DropFilters()
    {
        foreach (Shard shard in _shards)
            shard.DropFilters();
    }

    private bool StepAlone(Shard shard)
    {
        Expansion work = shard.Work;
        if (_stage == Stage.Select)
        {
            if (!HasOpen())
                return true;
            if (!Aids.TryCatchUp(1))
                return false;
            Advance(shard);
            shard.Aim();
            shard.Select(_policy.Order is null ? work.ParentsAtOnce : 1);
            _stage = Stage.Prune;
        }

        if (_stage == Stage.Prune)
        {
            if (!shard.TryPrune())
                return false;
            shard.Expand();
            Commit(shard);
            _stage = Stage.Store;
        }

        if (_stage == Stage.Store)
        {
            if (!shard.Registry.TryMakeRoom(work.Successors.Count))
                return false;
            shard.Insert(work.Successors);
            CountStored();
            _stage = Stage.Open;
        }

        _stage = shard.TryOpen() ? Stage.Select : Stage.Open;
        return false;
    }

    private bool StepTogether(ParallelRounds rounds)
    {
        rounds.Threads = Math.Max(1, _policy.Threads - BusyThreads);
        if (_stage == Stage.Select)
        {
            if (!HasOpen())
                return true;
            if (!Aids.TryCatchUp(_policy.Threads))
                return false;
            if (_shards[0].HasOpen)
                Advance(_shards[0]);
            rounds.Expand();
            for (int number = 0; number < _policy.Threads; number++)
                Commit(_shards[number]);
            _stage = Stage.Store;
            return false;
        }

        _stage = rounds.TryStore() ? Stage.Select : Stage.Store;
        CountStored();
        return false;
    }

    /// <summary>Hands a shard's finds and counts over. The last find is the best, so it goes first and spares tracing the others.</summary>
    private void Commit(Shard shard)
    {
        (Expansion work, RunControl control) = (shard.Work, _scope.Control);
        for (int index = work.Finds.Count - 1; index >= 0; index--)
            _scope.Incumbent.Offer(work.Finds[index], _tracer);
        work.Finds.Clear();
        (control.Expanded, control.Generated) = (control.Expanded + work.Expanded, control.Generated + work.Generated);
        control.Spared = new SparedWork(control.Spared.Dropped + shard.Dropped, control.Spared.Skipped + work.Skipped, control.Spared.Sliced + work.Sliced);
        (work.Expanded, work.Generated, work.Skipped, work.Sliced, shard.Dropped) = (0, 0, 0, 0, 0);
    }

    private bool HasOpen()
    {
        if (AnyOpen() || !_shards[0].IsLayered)
            return AnyOpen();
        for (int number = 0; number < _policy.Threads; number++)
            _shards[number].BeginLayer(_shards[number].LayerCost + _scope.View.Costs.Min);
        return AnyOpen();
    }

    private bool AnyOpen()
    {
        for (int number = 0; number < _policy.Threads; number++)
        {
            if (_shards[number].HasOpen)
                return true;
        }

        return false;
    }

    /// <summary>Tells the incumbent what the first open node says of all the rest.</summary>
    private void Advance(Shard shard)
    {
        Incumbent incumbent = _scope.Incumbent;
        if (_policy.Order is { } order)
        {
            incumbent.LowerUpperBound(Math.Max(order.UpperBound(shard.TopPriority), incumbent.Threshold + (incumbent.Objective == Objective.LeastCost ? 1 : 0)));
            return;
        }

        Cost = shard.IsLayered ? shard.LayerCost : shard.TopPriority;
        long least = Cost;
        for (int number = 1; number < _policy.Threads && !shard.IsLayered; number++)
            least = _shards[number].HasOpen ? Math.Min(least, _shards[number].TopPriority) : least;
        incumbent.ReachCost(least);
    }

    private void CountStored()
    {
        long stored = 0;
        for (int number = 0; number < _policy.Threads; number++)
            stored += _shards[number].Registry.Nodes.Count;
        _scope.Control.Stored += stored - Stored;
        Stored = stored;
    }
}
