using Osp.Model;
using Osp.Search.Dominance;
using Osp.Search.Memory;
using Osp.Search.Patterns;
using Osp.Search.Storage;

namespace Osp.Search.Engine;

/// <summary>
/// The states that one thread owns, with their table and open list. Its methods do a bounded amount of work and
/// say whether they are through, so the search can pause between any two calls without changing its course.
/// </summary>
internal sealed unsafe class Shard
{
    /// <summary>Evaluations in one call, times the size of the task.</summary>
    private const int EvaluationWork = 20_000;

    /// <summary>The look-ups in a pattern database that sparing one successor, and what would follow it, is worth.</summary>
    private const int LookupsPerSuccessor = 40;

    private readonly SearchContext _context;
    private readonly OpenList _open;
    private readonly int[] _values;
    private readonly int _words;
    private readonly int _evaluationsAtOnce;
    private NativeArray<Opened> _opened;
    private int _openedCount;
    private int _nextOpened;
    private int _judged;
    private SearchPolicy _policy;
    private uint _number;
    private uint _shards;
    private uint _cursor;
    private uint _layerEnd;
    private long _parentCredit;
    private int _filterCredit;
    private uint _batches;

    public Shard(SearchContext context)
    {
        (_context, _words) = (context, context.Layout.Words);
        Store = new NodeStore(context.Memory, _words);
        Work = new Expansion(context);
        Table = new StateTable(context.Memory);
        _open = new OpenList(context.Memory);
        _opened = new NativeArray<Opened>(context.Memory);
        _values = new int[context.Task.Variables.Length];
        _evaluationsAtOnce = Math.Max(1, EvaluationWork / (1 + context.Task.Operators.Length + _values.Length));
    }

    public NodeStore Store { get; }

    public StateTable Table { get; }

    public Expansion Work { get; }

    public PatternFilter? Filter { get; private set; }

    public DominanceFilter? Dominance { get; set; }

    /// <summary>With equal costs and no other order the store is itself the queue: one layer follows another in it.</summary>
    public bool IsLayered => Store.CostMask == 0;

    public long LayerCost { get; private set; }

    /// <summary>Whether a node is waiting; in a layered search, in the present layer.</summary>
    public bool HasOpen => IsLayered ? _cursor < _layerEnd : !_open.IsEmpty;

    public long TopPriority => _open.TopPriority;

    /// <summary>Whether a node is reached at no more than the cost of a parent that is being expanded.</summary>
    public bool CostsAtMost(uint node, long cost) => IsLayered ? node < _layerEnd : NodeStore.Cost(Store.Nodes[node], _words, Store.CostMask) <= cost;

    public void Reset(in SearchPolicy policy, bool layered, int number)
    {
        (_policy, _number, _shards) = (policy, (uint)number, (uint)policy.Threads);
        (_cursor, _layerEnd, _openedCount, _nextOpened, _judged) = (0, 0, 0, 0, 0);
        Store.Reset(layered ? null : _context.Incumbent.Bound);
        Table.Reset();
        _open.Reset(policy.Order is { IsDeepFirst: true });
        (Work.ParentCount, Work.Successors.Count, Work.UsesStepBound) = (0, 0, policy.UsesStepBound);
        Work.Finds.Clear();
    }

    public void ReserveFilter() => Filter ??= new PatternFilter(_context);

    public void UsePatterns(PatternHeuristic? heuristic)
    {
        if (heuristic is not null)
            ReserveFilter();
        Filter?.Heuristic = heuristic;
        (_parentCredit, _filterCredit, _batches) = (0, 0, 0);
    }

    public void Free()
    {
        Store.Free();
        Table.Free();
        _open.Free();
    }

    /// <summary>Makes the nodes stored since the last layer began the next layer.</summary>
    public void BeginLayer(long cost) => (_layerEnd, LayerCost) = (Store.Count, cost);

    /// <summary>Takes the next open nodes as the work area's parents, leaving out those that can afford no operator.</summary>
    public void Select(int most)
    {
        long dearest = Work.Bound - _context.Operators.MinCost;
        PagedArray.View nodes = Store.Nodes;
        Parent* parents = Work.Parents;
        int count = 0;
        if (IsLayered)
        {
            _cursor = LayerCost > dearest ? _layerEnd : _cursor;
            for (; count < most && _cursor < _layerEnd; _cursor++)
                parents[count++] = new Parent { State = (ulong*)nodes[_cursor], Cost = LayerCost, Id = (_cursor * _shards) + _number };
            Work.ParentCount = count;
            return;
        }

        uint* numbers = stackalloc uint[Expansion.MaxParents];
        for (long first = _open.IsEmpty ? 0 : _open.TopPriority; count < most && !_open.IsEmpty;)
        {
            if (_policy.Order?.IsHopeless(_open.TopPriority, _context.Incumbent) ?? _open.TopPriority > dearest)
            {
                _open.Clear();
                break;
            }

            // Going past the first key may expand a node before its cheapest path is known. Reopening mends that, so it is done only to fill a thin batch.
            if (_open.TopPriority != first && count > most / 8)
                break;
            for (int end = count + _open.Pop(numbers + count, most - count, out long cost); count < end; count++)
            {
                parents[count] = new Parent { State = (ulong*)nodes[numbers[count]], Cost = cost, Id = (numbers[count] * _shards) + _number };
                Prefetch.Line(parents[count].State);
            }
        }

        int kept = 0;
        for (int index = 0; index < count; index++)
        {
            // A node that was reached more cheaply since has a second entry.
            bool current = NodeStore.Cost((byte*)parents[index].State, _words, Store.CostMask) == parents[index].Cost;
            parents[kept] = parents[index];
            kept += current && parents[index].Cost <= dearest ? 1 : 0;
        }

        Work.ParentCount = kept;
    }

    /// <summary>Drops the parents that the pruning heuristic rules out.</summary>
    public bool TryPrune()
    {
        if (_policy.Pruning is not { } heuristic)
            return true;
        for (int evaluations = 0; _judged < Work.ParentCount; evaluations++)
        {
            if (evaluations == _evaluationsAtOnce)
                return false;
            Parent parent = Work.Parents[_judged];
            if (heuristic.UpperBound(Unpack(parent.State), Work.Bound - parent.Cost) > Work.Threshold)
                _judged++;
            else
                Work.Parents[_judged] = Work.Parents[--Work.ParentCount];
        }

        _judged = 0;
        return true;
    }

    /// <summary>Turns the parents into successors, pruning both.</summary>
    public void Expand()
    {
        GuardOverflow();
        PatternFilter? filter = Filter?.Heuristic is null ? null : Filter;
        int branching = (int)(_context.Generated / (_context.Expanded + 1)) + 1;

        // What is not pruned now has successors that can be, so resting while few are dropped mends itself.
        if (filter is not null && (_parentCredit >= 0 || _batches % 8 == 0))
        {
            int before = Work.ParentCount;
            filter.FilterParents(Work);
            _parentCredit = Math.Clamp(_parentCredit + ((long)(before - Work.ParentCount) * branching * LookupsPerSuccessor) - (before * filter.Heuristic!.Tables.Count), -20_000, 100_000);
        }

        _batches++;
        Dominance?.Filter(Work, branching);
        _context.Kernel.Expand(_context.Operators, Work);

        // Most successors are duplicates, and a look-up costs more than a probe. So they are looked up before they are
        // stored only while that drops enough of them; a batch now and then keeps the count fresh.
        if (filter is not null && (_filterCredit >= 0 || _batches % 32 == 0))
        {
            int before = Work.Successors.Count;
            filter.FilterSuccessors(Work.Successors, Work.Threshold, Work.Bound);
            _filterCredit = Math.Clamp(_filterCredit + before - (Work.Successors.Count * 3 / 2), -4096, 4096);
        }

        _policy.Representatives?.Replace(Work.Successors);
    }

    public bool TryMakeRoom(long incoming) => _context.Kernel.TryMakeRoom(Store, Table, incoming);

    /// <summary>Stores a batch, for which there must be room, and empties it.</summary>
    public void Insert(SuccessorBatch batch)
    {
        if ((Store.Count + (long)batch.Count) * _shards >= NodeStore.NoParent)
            throw new MemoryLimitException();
        Store.Reserve(batch.Count);
        _opened.Reserve(IsLayered ? 0 : batch.Count);
        (_openedCount, _nextOpened) = (_context.Kernel.Insert(batch[0], batch.Count, Store, Table, _opened.Pointer), 0);
        batch.Count = 0;
    }

    /// <summary>Puts the nodes of the last <see cref="Insert"/> on the open list.</summary>
    public bool TryOpen()
    {
        long dearest = Work.Bound - _context.Operators.MinCost;
        NodeOrder? order = _policy.Order;
        int end = order is null ? _openedCount : Math.Min(_openedCount, _nextOpened + _evaluationsAtOnce);
        for (int index = _nextOpened; index < end; index++)
        {
            (uint node, long cost) = _opened[index];
            if (cost > dearest)
                continue;
            long priority = order?.Priority(Unpack((ulong*)Store.Nodes[node]), cost, _context.Incumbent) ?? cost;
            if (priority != NodeOrder.DeadEnd)
                _open.Push(priority, cost, node);
        }

        _nextOpened = end;
        return end == _openedCount;
    }

    /// <summary>Without a bound the search sets its own, at the largest sum that it can hold. No plan may be lost to that in silence.</summary>
    private void GuardOverflow()
    {
        if (!_context.MayOverflow || _context.Incumbent is { Objective: Objective.LeastCost, HasPlan: true })
            return;
        for (int index = 0; index < Work.ParentCount; index++)
        {
            if (Work.Parents[index].Cost > OspTask.MaxMagnitude - (2 * _context.Operators.MaxCost))
                throw new OverflowException("The cost of a plan may pass 2^62 units. Give the task a bound, or smaller costs.");
        }
    }

    private int[] Unpack(ulong* state)
    {
        _context.Layout.Unpack(new ReadOnlySpan<ulong>(state, _words), _values);
        return _values;
    }
}
