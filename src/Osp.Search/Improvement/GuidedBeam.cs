using Osp.Runtime;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Patterns;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Improvement;

/// <summary>The shape of one run of a <see cref="GuidedBeam"/>.</summary>
/// <param name="Width">The states that go on at each depth.</param>
/// <param name="Breadth">A state with fewer helpful operators than this tries others too, picked at random.</param>
/// <param name="Patterns">Gives the tables of the moment, if states that cannot beat the incumbent are to be dropped.</param>
internal readonly record struct BeamRun(int Width, int Breadth, Func<PatternHeuristic?>? Patterns);

/// <summary>Carries a plan on from its end: at each depth, the states of the best <see cref="Outlook"/> go on by their helpful operators.</summary>
internal sealed unsafe class GuidedBeam(SearchContext context, RelaxedCosts costs, Outlook outlook) : INodeSource, IDisposable
{
    private const int MaxHelpful = 12;

    /// <summary>Free steps could go on for ever. A run ends after so many depths, or a third of those so far, that did not raise its utility.</summary>
    private const int Patience = 80;

    private readonly int _words = context.Layout.Words;
    private readonly NodeStore _store = new(context.Memory, context.Layout.Words);
    private readonly StateTable _table = new(context.Memory);
    private readonly SuccessorBatch _candidates = new(context.Memory, context.Layout.Words);
    private readonly PathTracer _tracer = new(context);
    private readonly PatternFilter _filter = new(context);
    private readonly List<int> _tail = [];
    private NativeArray<Opened> _layer = new(context.Memory);
    private NativeArray<long> _ranking = new(context.Memory);
    private NativeArray<int> _helpful = new(context.Memory);
    private NativeArray<int> _applicable = new(context.Memory);
    private NativeArray<ulong> _states = new(context.Memory);
    private int _layerCount;
    private long _ownWork;
    private Opened? _best;
    private int _depth;
    private int _lastRise;

    /// <summary>The utility of the best goal state of the last run; <see cref="long.MinValue"/> if it met none.</summary>
    public long Utility { get; private set; }

    /// <summary>In the unit of <see cref="RelaxedCosts.Work"/>.</summary>
    public long Work => _ownWork + costs.Work + outlook.Work;

    /// <summary>Runs from the end of a plan within the bound, and offers the incumbent what it finds. Afterwards the plan leads to the best state met.</summary>
    public IEnumerable<Pause> Run(List<int> plan, BeamRun run, Random random)
    {
        for (Begin(plan); _candidates.Count > 0 && _depth - _lastRise < Math.Max(Patience, _depth / 3); _depth++)
        {
            while (!TryStore())
                yield return Pause.Here;
            for (int first = 0; first < _layerCount; first += RelaxedCosts.States)
            {
                BeginCosts(first);
                while (!costs.TrySettle())
                    yield return Pause.Here;
                Judge(first);
                yield return Pause.Here;
            }

            if (Utility > context.Incumbent.Threshold)
                context.Incumbent.Offer([.. plan, .. TraceBest()], Utility);
            Expand(run.Width, run.Breadth, random);
            if (run.Patterns?.Invoke() is { } heuristic)
                Prune(heuristic);
        }

        if (_best is not null)
            plan.AddRange(TraceBest());
    }

    public byte* Node(uint id) => _store.Nodes[id];

    public void Dispose()
    {
        _store.Free();
        _table.Free();
        _candidates.Free();
        _layer.Free();
        _ranking.Free();
        _helpful.Free();
        _applicable.Free();
        _states.Free();
        _tracer.Free();
        _filter.Free();
    }

    private void Begin(List<int> plan)
    {
        _states.Reserve(RelaxedCosts.States * _words);
        _applicable.Reserve(context.Task.Operators.Length + 1);
        _store.Reset(context.Incumbent.Bound);
        _table.Reset();
        (_candidates.Count, _best, Utility, _depth, _lastRise) = (0, null, long.MinValue, 0, 0);
        _candidates.AddRoot(context.Start);
        Successor* root = _candidates[0];
        foreach (int action in plan)
        {
            context.Operators.Apply(action, Successor.State(root), _states.Pointer);
            PackedState.Copy(_states.Pointer, Successor.State(root), _words);
            root->Cost += context.Task.Operators[action].Cost;
        }
    }

    /// <summary>Makes the candidates that are new or cheaper the next layer.</summary>
    private bool TryStore()
    {
        int count = _candidates.Count;
        if (!context.Kernel.TryMakeRoom(_store, _table, count))
            return false;
        _store.Reserve(count);
        _layer.Reserve(count);
        _ranking.Reserve(count);
        _helpful.Reserve((long)count * (MaxHelpful + 1));
        _layerCount = context.Kernel.Insert(_candidates[0], count, _store, _table, _layer.Pointer);
        (_candidates.Count, _ownWork) = (0, _ownWork + 200 + (count * (100L + (8 * _words))));
        return true;
    }

    private void BeginCosts(int first)
    {
        int count = Math.Min(RelaxedCosts.States, _layerCount - first);
        for (int lane = 0; lane < count; lane++)
            PackedState.Copy((ulong*)Node(_layer[first + lane].Node), _states.Pointer + (lane * _words), _words);
        costs.Begin(_states.Pointer, count);
    }

    private void Judge(int first)
    {
        for (int place = first; place < Math.Min(first + RelaxedCosts.States, _layerCount); place++)
        {
            (uint node, long cost) = _layer[place];
            int score = BitConverter.SingleToInt32Bits(-outlook.Judge(place - first, context.Incumbent.Bound - cost));

            // Flipping a negative float's other bits makes integers order as the floats do.
            _ranking[place] = ((long)(score ^ ((score >> 31) & int.MaxValue)) << 32) | (uint)place;
            int* helpful = _helpful.Pointer + ((long)place * (MaxHelpful + 1));
            *helpful = Math.Min(outlook.Helpful.Length, MaxHelpful);
            outlook.Helpful[..*helpful].CopyTo(new Span<int>(helpful + 1, MaxHelpful));

            var state = (ulong*)Node(node);
            long utility = context.Operators.WorthOf(state).Utility;
            if ((utility > Utility || (utility == Utility && cost < _best?.Cost)) && context.Operators.IsGoal(state))
                (_best, _lastRise, Utility) = (_layer[place], utility > Utility ? _depth : _lastRise, utility);
        }
    }

    private void Expand(int width, int breadth, Random random)
    {
        _ranking.AsSpan(_layerCount).Sort();
        foreach (long entry in _ranking.AsSpan(Math.Min(width, _layerCount)))
        {
            Opened parent = _layer[(int)entry];
            int* helpful = _helpful.Pointer + ((long)(int)entry * (MaxHelpful + 1));
            for (int index = 1; index <= *helpful; index++)
                Follow(parent, helpful[index]);
            if (*helpful >= breadth)
                continue;
            int count = context.Kernel.Applicable((ulong*)Node(parent.Node), _applicable.Pointer);
            _ownWork += 50 + (4 * count);
            for (int wanted = count <= breadth ? count : breadth - *helpful; wanted > 0; wanted--)
            {
                ref int chosen = ref _applicable[random.Next(count)];
                Follow(parent, chosen);
                chosen = _applicable[--count];
            }
        }
    }

    private void Follow(Opened parent, int action)
    {
        // The relaxation takes a derived variable to be false whenever that suits.
        var state = (ulong*)Node(parent.Node);
        long cost = context.Operators.Row(action)->Cost;
        if (cost > context.Incumbent.Bound - parent.Cost || (context.Operators.Rules.HasDerived && !context.Operators.IsApplicable(action, state)))
            return;
        Successor* successor = _candidates.Reserve(1);
        *successor = new Successor { Cost = parent.Cost + cost, Parent = parent.Node, Operator = action };
        context.Operators.Apply(action, state, Successor.State(successor));
        _candidates.Count++;
    }

    private void Prune(PatternHeuristic heuristic)
    {
        if (_filter.Heuristic != heuristic)
            _filter.Heuristic = heuristic;
        _ownWork += 200 + (8L * _candidates.Count * heuristic.Tables.Count);
        _filter.FilterSuccessors(_candidates, context.Incumbent.Threshold, context.Incumbent.Bound);
    }

    private List<int> TraceBest()
    {
        _tracer.Trace(this, _best!.Value.Node, _tail);
        _ownWork += 400L * _tail.Count;
        return _tail;
    }
}
