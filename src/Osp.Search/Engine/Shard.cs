using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Engine;

/// <summary>
/// The states that one thread owns, with their table and open list. Its methods do a bounded amount of work and
/// say whether they are through, so the search can pause between any two calls without changing its course.
/// </summary>
internal sealed class Shard(SearchScope scope)
{
    /// <summary>Evaluations in one call, times the size of the task.</summary>
    private const int EvaluationWork = 20_000;

    private readonly TaskView _view = scope.View;
    private readonly OpenList _open = new(scope.Memory);

    /// <summary>In a layered search, the operator that led to each node that is still to be expanded.</summary>
    private readonly PagedArray _operators = new(scope.Memory, (int)HugePages.Size);
    private readonly List<IStateFilter> _filters = [];
    private readonly int _evaluationsAtOnce = Math.Max(1, EvaluationWork / (1 + scope.View.Operators.Length + scope.View.Variables.Length));
    private int _filtersVersion;
    private int _nextOpened;
    private int _judged;
    private SearchPolicy _policy;
    private uint _number;
    private uint _shards;
    private uint _cursor;

    public StateRegistry Registry { get; } = new(scope.Space);

    public Expansion Work { get; } = new(scope.Space);

    /// <summary>With equal costs, no labels and no other order the store is itself the queue: one layer follows another in it.</summary>
    public bool IsLayered => Registry.Nodes.CostMask == 0;

    public long LayerCost { get; private set; }

    /// <summary>One past the last node of the present layer.</summary>
    public uint LayerEnd { get; private set; }

    /// <summary>Whether a node is waiting; in a layered search, in the present layer.</summary>
    public bool HasOpen => IsLayered ? _cursor < LayerEnd : !_open.IsEmpty;

    public long TopPriority => _open.TopPriority;

    /// <summary>The successors that the step bound dropped, until someone takes the count.</summary>
    public long Dropped { get; set; }

    /// <summary>The highest cost of a node that it has selected.</summary>
    public long HighestCost { get; private set; }

    /// <summary>Move pruning may rely on every node of up to this cost being expanded.</summary>
    public long ReliedOnUpTo { get; set; }

    /// <summary>The highest cost of a node that can still afford an operator.</summary>
    private long Dearest => Work.Cutoff.Bound - _view.Costs.Min;

    public void Reset(in SearchPolicy policy, bool layered, int number)
    {
        (_policy, _number, _shards) = (policy, (uint)number, (uint)policy.Threads);
        (_cursor, LayerEnd, _nextOpened, _judged, HighestCost) = (0, 0, 0, 0, 0);
        _operators.Reset(sizeof(ushort));
        Registry.Reset(layered ? null : Math.Max(0, scope.Incumbent.Bound));
        _open.Reset(policy.Order is { IsDeepFirst: true });
        Work.Reset(policy.UsesStepBound);
        Aim();
    }

    /// <summary>Takes over what the incumbent asks of a better plan.</summary>
    public void Aim() => Work.Aim(scope.Incumbent.Cutoff, scope.Incumbent.Objective);

    public void Free()
    {
        Registry.Free();
        _open.Free();
        _operators.Free();
        DropFilters();
    }

    public void DropFilters()
    {
        foreach (IStateFilter filter in _filters)
            filter.Dispose();
        _filters.Clear();
        _filtersVersion = -1;
    }

    /// <summary>Makes the nodes stored since the last layer began the next layer.</summary>
    public void BeginLayer(long cost) => (LayerEnd, LayerCost) = (Registry.Nodes.Count, cost);

    /// <summary>Takes the next open nodes as the work area's parents, leaving out those that can afford no operator.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public unsafe void Select(int most)
    {
        long dearest = Dearest;
        PagedArray.View nodes = Registry.Nodes.Records;
        ParentBatch parents = Work.Parents;
        parents.Count = 0;
        if (IsLayered)
        {
            _cursor = LayerCost > dearest ? LayerEnd : _cursor;
            PagedArray.View operators = _operators.Records;
            for (uint end = (uint)Math.Min(LayerEnd, (long)_cursor + most); _cursor < end; _cursor++)
                parents.Add((ulong*)nodes[_cursor], LayerCost, (_cursor * _shards) + _number, *(ushort*)operators[_cursor]);
            _operators.FreeBefore(_cursor);
            (HighestCost, parents.AreReliedOn) = (LayerCost, LayerCost <= ReliedOnUpTo);
            return;
        }

        parents.AreReliedOn = !_open.IsEmpty && _open.TopPriority <= ReliedOnUpTo;
        for (long first = _open.IsEmpty ? 0 : _open.TopPriority; parents.Count < most && !_open.IsEmpty;)
        {
            if (_policy.Order?.IsHopeless(_open.TopPriority, Work.Cutoff) ?? _open.TopPriority > dearest)
            {
                _open.Clear();
                break;
            }

            // Going past the first key may expand a node before its cheapest path is known. Reopening mends that, so it is done only to fill a thin batch.
            if (_open.TopPriority != first && parents.Count > most / 8)
                break;
            ReadOnlySpan<uint> taken = _open.Pop(most - parents.Count, out long cost, out ReadOnlySpan<ushort> operators);
            HighestCost = Math.Max(HighestCost, cost);
            for (int index = 0; index < taken.Length; index++)
            {
                byte* node = nodes[taken[index]];
                parents.Add((ulong*)node, cost, (taken[index] * _shards) + _number, operators[index]);
                Prefetch.Line(node);
            }
        }

        Span<Parent> all = parents.All;
        int kept = 0;
        foreach (Parent parent in all)
        {
            all[kept] = parent;
            kept += Registry.IsCurrent(parent) && parent.Cost <= dearest ? 1 : 0;
        }

        parents.Count = kept;
    }

    /// <summary>Drops the parents that the pruning heuristic rules out.</summary>
    public bool TryPrune()
    {
        if (_policy.Pruning is not { } heuristic)
            return true;
        ParentBatch parents = Work.Parents;
        for (int evaluations = 0; _judged < parents.Count; evaluations++)
        {
            if (evaluations == _evaluationsAtOnce)
                return false;
            long cost = parents.All[_judged].Cost;
            if (cost <= Work.Cutoff.Bound && heuristic.UpperBound(parents.StateOf(_judged), cost, Work.Cutoff.Bound) > Work.Cutoff.Threshold)
            {
                _judged++;
                continue;
            }

            parents.All[_judged] = parents.All[^1];
            parents.Count--;
        }

        _judged = 0;
        return true;
    }

    /// <summary>Turns the parents into successors, filtering both.</summary>
    public void Expand()
    {
        if (_filtersVersion != scope.Board.Version)
            RenewFilters();
        foreach (IStateFilter filter in _filters)
            filter.FilterParents(Work.Parents, Work.Cutoff, (int)(scope.Control.Generated / (scope.Control.Expanded + 1)) + 1);
        long before = Work.Generated - Work.Successors.Count;
        Work.Expand();
        Dropped += Work.UsesStepBound ? Work.Generated - Work.Successors.Count - before : 0;
        foreach (IStateFilter filter in _filters)
            filter.FilterSuccessors(Work.Successors, Work.Cutoff);
        _policy.Canonicalizer?.Canonicalize(Work.Successors);
    }

    /// <summary>Stores a batch, for which there must be room, and empties it.</summary>
    public void Insert(SuccessorBatch batch)
    {
        if ((Registry.Nodes.Count + (long)batch.Count) * _shards >= NodeStore.NoParent)
            throw new MemoryLimitException();
        Registry.Insert(batch);
        _nextOpened = 0;
    }

    /// <summary>Puts the nodes of the last <see cref="Insert"/> on the open list.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public bool TryOpen()
    {
        if (IsLayered)
        {
            RememberOperators();
            return true;
        }

        long dearest = Dearest;
        NodeOrder? order = _policy.Order;
        ReadOnlySpan<Opened> opened = Registry.LastOpened;
        int end = order is null ? opened.Length : Math.Min(opened.Length, _nextOpened + _evaluationsAtOnce);
        foreach ((uint node, int action, long cost) in opened[_nextOpened..end])
        {
            if (cost > dearest)
                continue;
            long priority = order?.Priority(Registry.StateOf(node), cost, Work.Cutoff) ?? cost;
            if (priority != NodeOrder.DeadEnd)
                _open.Push(priority, cost, node, MovePruning.Remember(action));
        }

        _nextOpened = end;
        return end == opened.Length;
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private unsafe void RememberOperators()
    {
        _operators.Reserve(Registry.Nodes.Count);
        PagedArray.View operators = _operators.Records;
        foreach (Opened node in Registry.LastOpened)
            *(ushort*)operators[node.Node] = MovePruning.Remember(node.Operator);
    }

    private void RenewFilters()
    {
        DropFilters();
        for (int index = 0; index < scope.Board.Pruners.Count; index++)
            _filters.Add(scope.Board.Pruners[index].CreateFilter());
        _filtersVersion = scope.Board.Version;
    }
}
