using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Engine;

/// <summary>Prepares what makes successors cheaper once a search is long enough to pay for it: the trie for testing many states at once, windows for valuing them, and move pruning.</summary>
internal sealed class SuccessorAids(SearchScope scope, List<Shard> shards)
{
    /// <summary>The trie waits for a first investment for each so many preconditions and effects, counted from <see cref="SmallestTask"/>.</summary>
    private const long SizePerInvestment = 12_500, SmallestTask = 5000;

    /// <summary>Move pruning is built with one part in so many of the search's work, in pieces of about so many successors.</summary>
    private const int PruningShare = 4, PieceOfWork = 4096;

    private readonly MovePruning _pruning = new(scope.View, scope.Memory);
    private PreconditionTrie? _trie;
    private IEnumerator<Pause>? _building;
    private long _trieAfter;
    private bool _hasBegun, _isReused;

    /// <summary>Nodes of up to this cost may be needed for steps that were skipped before commuting stopped.</summary>
    private long _reliedOnUpTo;

    /// <summary>The successors that a solve makes before it prepares anything.</summary>
    public long FirstInvestment { get; set; } = long.MaxValue;

    public void Begin(in SearchPolicy policy)
    {
        _trieAfter = (long)Math.Min((double)FirstInvestment * (SmallestTask + scope.View.Table.Size) / SizePerInvestment, 1L << 62);
        scope.Space.AlwaysSliced = FirstInvestment;
        (_isReused, _hasBegun) = (_hasBegun, true);

        // A trie from an earlier solve waits as long as a new one, so that a search takes the same course each time.
        if (scope.Control.Generated <= _trieAfter)
            scope.Space.Trie = null;
        _pruning.Begin(policy is { PrunesMoves: true, Order: null, Pruning: null, Canonicalizer: null });
        _reliedOnUpTo = -1;
    }

    /// <summary>Does a piece of what is due, between two batches; true when nothing is.</summary>
    public bool TryCatchUp(int threads)
    {
        long generated = scope.Control.Generated;

        // Building allocates. A planner that is used again does it at once, so that a long search allocates nothing after short ones have warmed it.
        if (_isReused && (_trie is null || _building is not null) && !TryBuildTrie())
            return false;
        if (scope.Space.Trie is null && generated > _trieAfter)
        {
            if (!TryBuildTrie())
                return false;
            scope.Space.Trie = _trie;
        }

        if (_pruning.Commutes && scope.Board.WantsEveryOrder)
            StopCommuting(threads);
        if (!_pruning.IsDone && generated > FirstInvestment && IsDue(generated))
        {
            _pruning.Build(PieceOfWork);
            return false;
        }

        for (int number = 0; number < threads; number++)
            (shards[number].Work.MovePruning, shards[number].ReliedOnUpTo) = (_pruning.HasRows ? _pruning : null, _pruning.Commutes ? long.MaxValue : _reliedOnUpTo);
        return true;
    }

    public void Free() => _pruning.Free();

    private bool IsDue(long generated) => _pruning.Work <= generated / PruningShare;

    private bool TryBuildTrie()
    {
        if (_trie is null)
            _building = (_trie = new PreconditionTrie(scope.View)).Build().GetEnumerator();
        if (_building?.MoveNext() == true)
            return false;
        scope.View.Table.BuildWindows();

        // Move pruning starts later, and this is all that it takes from the managed heap.
        _ = scope.View.Groups;
        _building = null;
        return true;
    }

    /// <summary>A skipped step costs at most an operator more than the dearest node so far, and so does every state on a cheapest path to its result.</summary>
    private void StopCommuting(int threads)
    {
        for (int number = 0; number < threads && _pruning.HasRows; number++)
            _reliedOnUpTo = Math.Max(_reliedOnUpTo, shards[number].HighestCost + Math.Min(scope.View.Costs.Max, long.MaxValue - shards[number].HighestCost));
        _pruning.StopCommuting();
    }
}
