using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Search.Tracing;

namespace Osp.Search.LocalSearch;

/// <summary>The shape of one run of a <see cref="GuidedBeam"/>.</summary>
/// <param name="Width">The states that go on at each depth.</param>
/// <param name="Breadth">A state with fewer helpful operators than this tries others too, picked at random.</param>
/// <param name="Prunes">Whether the blackboard's guide drops states that cannot beat the incumbent.</param>
internal readonly record struct BeamRun(int Width, int Breadth, bool Prunes);

/// <summary>Carries a plan on from its end: at each depth, the states with the best relaxed plans go on by their helpful operators.</summary>
internal sealed class GuidedBeam : IDisposable
{
    private const int MaxHelpful = 12;

    /// <summary>Free steps could go on for ever. A run ends after so many depths, or a third of those so far, that did not raise its utility.</summary>
    private const int Patience = 80;

    private readonly SearchScope _scope;
    private readonly TaskView _view;
    private readonly AdditiveCosts _costs;
    private readonly RelaxedPlanEvaluator _evaluator;
    private readonly StateRegistry _registry;
    private readonly SuccessorBatch _candidates;
    private readonly PathTracer _tracer;
    private readonly List<int> _tail = [];
    private readonly int[] _applicable;
    private readonly ulong[] _scratch;
    private NativeArray<long> _ranking;
    private NativeArray<int> _helpful;
    private (IGuide? Guide, IScorer? Scorer) _pruning;
    private long _ownWork;
    private Opened? _best;
    private int _depth;
    private int _lastRise;

    public GuidedBeam(SearchScope scope, AdditiveCosts costs, RelaxedPlanEvaluator evaluator)
    {
        (_scope, _view, _costs, _evaluator, _registry) = (scope, scope.View, costs, evaluator, new StateRegistry(scope.Space));
        (_candidates, _tracer) = (new SuccessorBatch(_view, scope.Memory), new PathTracer(scope.Space, new RegistryNodes(_registry)));
        (_applicable, _scratch, _ranking, _helpful) = (new int[_view.Operators.Length + 1], new ulong[_view.Words], new(scope.Memory), new(scope.Memory));
    }

    /// <summary>The utility of the best goal state of the last run; <see cref="long.MinValue"/> if it met none.</summary>
    public long Utility { get; private set; }

    /// <summary>In the unit of <see cref="AdditiveCosts.Work"/>.</summary>
    public long Work => _ownWork + _costs.Work + _evaluator.Work;

    private ReadOnlySpan<Opened> Layer => _registry.LastOpened;

    /// <summary>Runs from the end of a path, and offers the incumbent what it finds. Afterwards the path leads to the best state met.</summary>
    public IEnumerable<Pause> Run(List<int> plan, BeamRun run, Random random)
    {
        for (Begin(plan); _candidates.Count > 0 && _depth - _lastRise < Math.Max(Patience, _depth / 3); _depth++)
        {
            while (!TryStore())
                yield return Pause.Here;
            for (int first = 0; first < Layer.Length; first += AdditiveCosts.States)
            {
                BeginCosts(first);
                while (!_costs.TrySettle())
                    yield return Pause.Here;
                Judge(first);
                yield return Pause.Here;
            }

            if (Utility > _scope.Incumbent.Threshold && (!_scope.Incumbent.IsLong || _depth % (1 + (_depth / 8)) == 0))
                _scope.Incumbent.OfferUnchecked([.. plan, .. TraceBest()]);
            Expand(run.Width, run.Breadth, random);
            if (run.Prunes && _scope.Board.Guide is { } guide)
                Prune(guide);
        }

        if (_best is not null)
            plan.AddRange(TraceBest());
    }

    public void Dispose()
    {
        _registry.Free();
        _candidates.Free();
        _ranking.Free();
        _helpful.Free();
        _pruning.Scorer?.Dispose();
    }

    private void Begin(List<int> plan)
    {
        (_candidates.Count, _best, Utility, _depth, _lastRise) = (0, null, long.MinValue, 0, 0);
        _candidates.AddRoot();
        Span<ulong> state = _candidates.StateOf(0);
        foreach (int action in plan)
        {
            _view.TryApplyEnabled(action, state, _scratch);
            _scratch.CopyTo(state);
            _candidates.Header(0).Cost += _view.Costs[action];
        }

        // Where cost is paid out of utility, the bound may have fallen below what the path has spent.
        _registry.Reset(Math.Max(_candidates.Header(0).Cost, _scope.Incumbent.Bound));
    }

    /// <summary>Makes the candidates that no stored node dominates the next layer.</summary>
    private bool TryStore()
    {
        int count = _candidates.Count;
        if (!_registry.TryMakeRoom(count))
            return false;
        _ranking.Reserve(count);
        _helpful.Reserve((long)count * (MaxHelpful + 1));
        _registry.Insert(_candidates);
        _ownWork += 200 + (count * (100L + (8 * _view.Words)));
        return true;
    }

    private void BeginCosts(int first)
    {
        _costs.Begin();
        for (int lane = 0; lane < Math.Min(AdditiveCosts.States, Layer.Length - first); lane++)
            _costs.Add(lane, _registry.StateOf(Layer[first + lane].Node));
    }

    /// <summary>The number of a state's helpful operators, and then those.</summary>
    private Span<int> HelpfulOf(int place) => _helpful.AsSpan((place + 1) * (MaxHelpful + 1))[(place * (MaxHelpful + 1))..];

    private void Judge(int first)
    {
        for (int place = first; place < Math.Min(first + AdditiveCosts.States, Layer.Length); place++)
        {
            (uint node, _, long cost) = Layer[place];
            ReadOnlySpan<ulong> state = _registry.StateOf(node);
            int score = BitConverter.SingleToInt32Bits(-_evaluator.Judge(place - first, state, cost));

            // Flipping a negative float's other bits makes integers order as the floats do.
            _ranking[place] = ((long)(score ^ ((score >> 31) & int.MaxValue)) << 32) | (uint)place;
            Span<int> helpful = HelpfulOf(place);
            helpful[0] = Math.Min(_evaluator.Helpful.Length, MaxHelpful);
            _evaluator.Helpful[..helpful[0]].CopyTo(helpful[1..]);

            long utility = _view.UtilityOf(state, cost);
            if ((utility > Utility || (utility == Utility && cost < _best?.Cost)) && _view.IsGoal(state))
                (_best, _lastRise, Utility) = (Layer[place], utility > Utility ? _depth : _lastRise, utility);
        }
    }

    private void Expand(int width, int breadth, Random random)
    {
        _ranking.AsSpan(Layer.Length).Sort();
        foreach (long entry in _ranking.AsSpan(Math.Min(width, Layer.Length)))
        {
            (Opened parent, int before) = (Layer[(int)entry], _candidates.Count);
            Span<int> helpful = HelpfulOf((int)entry);
            foreach (int action in helpful.Slice(1, helpful[0]))
                Follow(parent, action);

            // The relaxation does not see the labels, which may have ruled the helpful operators out.
            int followed = _view.Labels.Count == 0 ? helpful[0] : _candidates.Count - before;
            if (followed >= breadth)
                continue;
            int count = _scope.Space.Kernel.Applicable(_registry.StateOf(parent.Node), _applicable);
            _ownWork += 50 + (4 * count);
            for (int wanted = count <= breadth ? count : breadth - followed; wanted > 0 && count > 0;)
            {
                ref int chosen = ref _applicable[random.Next(count)];
                wanted -= Follow(parent, chosen) || _view.Labels.Count == 0 ? 1 : 0;
                chosen = _applicable[--count];
            }
        }
    }

    private bool Follow(Opened parent, int action)
    {
        // The relaxation takes derived variables for granted, so a helpful operator may not apply.
        ReadOnlySpan<ulong> state = _registry.StateOf(parent.Node);
        long cost = _view.Costs[action];
        if (!_view.IsAllowed(action) || cost > _scope.Incumbent.Bound - parent.Cost || (_view.Rules.HasDerived && !_view.Table.MeetsPreconditions(action, state)))
            return false;
        bool applies = _view.TryApplyEnabled(action, state, _candidates.Add(parent.Cost + cost, parent.Node, action));
        _candidates.Count -= applies ? 0 : 1;
        return applies;
    }

    private void Prune(IGuide guide)
    {
        if (_pruning.Guide != guide)
        {
            _pruning.Scorer?.Dispose();
            _pruning = default;
            _pruning = (guide, guide.CreateScorer());
        }

        _ownWork += 200 + (8L * _candidates.Count * guide.Lookups);
        _pruning.Scorer!.Score(_candidates, _scope.Incumbent.Cutoff, []);
    }

    private List<int> TraceBest()
    {
        _tracer.Trace(_best!.Value.Node, _tail);
        _ownWork += 400L * _tail.Count;
        return _tail;
    }
}
