using Osp.Search.Dominance;
using Osp.Search.Patterns;
using Osp.Search.Symmetry;

namespace Osp.Search.Engine;

/// <summary>
/// Best-first branch and bound, in batches: select open nodes, prune, expand, store the successors, open them.
/// A successor is tested as a plan when it is generated, and a state reached again more cheaply is opened again,
/// so the result is optimal in any order of expansion, free cycles included.
/// </summary>
internal sealed unsafe class BranchAndBound(SearchContext context) : INodeSource
{
    /// <summary>Enough successors to keep the prefetcher busy, and few enough to stay in the first-level cache.</summary>
    private const int BatchSize = 1024;

    private readonly List<Shard> _shards = [new Shard(context)];
    private ParallelRounds? _rounds;
    private SearchPolicy _policy;
    private Phase _phase;
    private int _parentsAtOnce;

    private enum Phase
    {
        Select,
        Prune,
        Store,
        Open,
    }

    /// <summary>The states that this run has stored.</summary>
    public long Stored { get; private set; }

    /// <summary>The cost of the nodes being expanded.</summary>
    public long Cost { get; private set; }

    /// <summary>How many of its threads have other work for now.</summary>
    public int BusyThreads { get; set; }

    /// <summary>Pattern databases that prune as well. They may be replaced between any two steps.</summary>
    public PatternHeuristic? Patterns
    {
        get;
        set
        {
            // What can run out of memory comes first, so that a failure changes nothing: the caller then frees the new tables.
            for (int number = 0; number < _shards.Count && value is not null; number++)
                _shards[number].ReserveFilter();
            field = value;
            foreach (Shard shard in _shards)
                shard.UsePatterns(value);
        }
    }

    /// <summary>The better states to look for before a state is expanded. They may be set between any two steps.</summary>
    public Upgrades? Upgrades
    {
        get;
        set
        {
            field = value;
            HandOutUpgrades();
        }
    }

    public Representatives? Representatives => _policy.Representatives;

    /// <summary>A stored state, by how far through the first shard it lies, from 0 to below 1. The start if that shard is empty.</summary>
    public ulong* Sample(double position) => _shards[0].Store is { Count: > 0 } store ? (ulong*)store.Nodes[(uint)(position * store.Count)] : context.Start;

    /// <summary>The value of <see cref="Patterns"/> in the start state.</summary>
    public long PatternBoundOfStart() => _shards[0].Filter!.UpperBound(context.Start, context.Incumbent.Bound);

    public void Begin(in SearchPolicy policy)
    {
        (_policy, _phase, _parentsAtOnce, Stored, Cost) = (policy, Phase.Store, policy.Order is null ? 8 : 1, 0, 0);
        BusyThreads = 0;
        bool layered = policy.Order is null && context.Operators.MinCost == context.Operators.MaxCost;
        while (_shards.Count < policy.Threads)
            _shards.Add(new Shard(context));
        for (int number = 0; number < policy.Threads; number++)
        {
            _shards[number].Reset(policy, layered, number);
            _shards[number].BeginLayer(-context.Operators.MinCost);
            _shards[number].UsePatterns(Patterns);
            _shards[number].Work.Synchronize();
        }

        HandOutUpgrades();
        _shards[0].Work.Successors.AddRoot(context.Start);
        if (policy.Threads > 1)
            (_rounds ??= new ParallelRounds(context, _shards)).Begin(policy.Threads);
    }

    /// <summary>Does a few microseconds of work; true once no better plan can exist.</summary>
    public bool Step() => _policy.Threads > 1 ? StepTogether(_rounds!) : StepAlone(_shards[0]);

    /// <summary>Gives the memory of the stored states back.</summary>
    public void Free()
    {
        foreach (Shard shard in _shards)
            shard.Free();
    }

    public byte* Node(uint id) =>
        _policy.Threads == 1 ? _shards[0].Store.Nodes[id] : _shards[(int)(id % _policy.Threads)].Store.Nodes[(uint)(id / _policy.Threads)];

    private bool StepAlone(Shard shard)
    {
        Expansion work = shard.Work;
        if (_phase == Phase.Select)
        {
            if (!HasOpen())
                return true;
            Advance(shard);
            work.Synchronize();
            shard.Select(_parentsAtOnce);
            _phase = Phase.Prune;
        }

        if (_phase == Phase.Prune)
        {
            if (!shard.TryPrune())
                return false;
            shard.Expand();
            _parentsAtOnce = _policy.Order is null ? NextBatch(_parentsAtOnce, work.Generated) : 1;
            work.Commit(this);
            _phase = Phase.Store;
        }

        if (_phase == Phase.Store)
        {
            if (!shard.TryMakeRoom(work.Successors.Count))
                return false;
            shard.Insert(work.Successors);
            CountStored();
            _phase = Phase.Open;
        }

        _phase = shard.TryOpen() ? Phase.Select : Phase.Open;
        return false;
    }

    private bool StepTogether(ParallelRounds rounds)
    {
        rounds.Threads = Math.Max(1, _policy.Threads - BusyThreads);
        if (_phase == Phase.Select)
        {
            if (!HasOpen())
                return true;
            if (_shards[0].HasOpen)
                Advance(_shards[0]);
            rounds.Expand();
            for (int number = 0; number < _policy.Threads; number++)
                _shards[number].Work.Commit(this);
            _phase = Phase.Store;
            return false;
        }

        _phase = rounds.TryStore() ? Phase.Select : Phase.Store;
        CountStored();
        return false;
    }

    /// <summary>The parents to take next, so that their successors about fill a batch.</summary>
    public static int NextBatch(int parents, long generated) =>
        generated < BatchSize / 2 ? Math.Min(2 * parents, Expansion.MaxParents) : generated > 2 * BatchSize ? Math.Max(1, parents / 2) : parents;

    private void HandOutUpgrades()
    {
        foreach (Shard shard in _shards)
            shard.Dominance = Upgrades is null ? null : new DominanceFilter(context, Upgrades, _shards, _policy.Threads);
    }

    private bool HasOpen()
    {
        if (AnyOpen() || !_shards[0].IsLayered)
            return AnyOpen();
        for (int number = 0; number < _policy.Threads; number++)
            _shards[number].BeginLayer(_shards[number].LayerCost + context.Operators.MinCost);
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
        if (_policy.Order is { } order)
        {
            context.Incumbent.LowerUpperBound(Math.Max(order.UpperBound(shard.TopPriority), context.Incumbent.Threshold + (context.Incumbent.Objective == Objective.LeastCost ? 1 : 0)));
            return;
        }

        Cost = shard.IsLayered ? shard.LayerCost : shard.TopPriority;
        context.Incumbent.ReachCost(Cost);
    }

    private void CountStored()
    {
        long stored = 0;
        for (int number = 0; number < _policy.Threads; number++)
            stored += _shards[number].Store.Count;
        context.Stored += stored - Stored;
        Stored = stored;
    }
}
