using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>Budgeted pattern databases (PDBs) under sixteen cost partitions, for the present start state and bound. Once built it does not change.</summary>
/// <param name="view">The task.</param>
/// <param name="account">Where the memory comes from.</param>
/// <param name="cutoff">What a better plan must do. The tables hold for any lower bound, and are most precise near this threshold.</param>
internal sealed class PdbCollection(TaskView view, MemoryAccount account, Cutoff cutoff) : IPruner, IGuide, IDisposable
{
    /// <summary>Evaluation takes time in step with the patterns; variables beyond these count at their best value.</summary>
    public const int MaxPatterns = 64;

    public const int MaxSlices = 24;

    private const int MaxKeyBits = 22;

    /// <summary>The orders in which the patterns share the costs out; more where the lanes cannot differ in their prices.</summary>
    private const int Orders = 3, OrdersAtOnePrice = 7;

    private readonly List<Projection> _projections = [];
    private long _quantum;
    private long _pruned;

    public List<PatternDatabase> Tables { get; } = [];

    public LagrangianPrices Prices { get; private set; } = null!;

    /// <summary>The transitions that it was allowed.</summary>
    public long Size { get; private set; }

    public bool WantsEveryOrder => false;

    public int Lookups => Tables.Count;

    /// <summary>The states that its filters have dropped.</summary>
    public long Pruned => Interlocked.Read(ref _pruned);

    /// <summary>Builds tables of about <paramref name="size"/> transitions in all.</summary>
    /// <param name="index">The operators.</param>
    /// <param name="valued">The variables to cover.</param>
    /// <param name="size">The transitions.</param>
    /// <param name="reserves">Whether to take memory beforehand, so that no step has to copy a large block.</param>
    public IEnumerable<Pause> Build(AchieverIndex index, List<ValuedVariable> valued, long size, bool reserves = false)
    {
        Size = size;
        long cheapest = Math.Max(1, view.Costs.Max);
        for (int action = 0; action < view.Operators.Length; action++)
            cheapest = view.Costs[action] > 0 ? Math.Min(cheapest, view.Costs[action]) : cheapest;
        _quantum = view.Costs.Max == cheapest ? cheapest : Math.Max(cheapest, cutoff.Bound / (2 * MaxSlices));

        foreach (Pause pause in Project(index, valued, size, reserves))
            yield return pause;
        var stakes = new Stakes(view);
        Prices = new LagrangianPrices(view, cutoff, stakes, BestUtilities(stakes));
        if (_projections.Count == 0)
            yield break;
        List<CostPartition> partitions = _projections.ConvertAll(projection => new CostPartition(view, projection));
        using (var partitioner = new CostPartitioner(view, account, Prices, partitions))
        {
            foreach (Pause pause in partitioner.Run(Math.Min(Prices.AreAlike ? OrdersAtOnePrice : Orders, partitions.Count)))
                yield return pause;
        }

        // Where the bound on cost only follows from the penalties, the lanes already say all that slices could.
        int slices = view.Costs.IsBounded || view.Costs.Weight == 0 ? (int)Math.Min(MaxSlices, (cutoff.Bound / _quantum) + 1) : 0;
        foreach (CostPartition partition in partitions)
        {
            Tables.Add(new PatternDatabase(partition, account));
            foreach (Pause pause in Tables[^1].Fill(_quantum, slices))
                yield return pause;
        }
    }

    /// <summary>The slice of the tables that serves a budget.</summary>
    public int SliceOf(long budget) => budget / MaxSlices >= _quantum ? MaxSlices : (int)(budget / _quantum);

    public PdbEvaluator CreateEvaluator() => new(view, account, this);

    public IStateFilter CreateFilter() => new PdbFilter(CreateEvaluator(), this);

    public IScorer CreateScorer() => CreateEvaluator();

    public void CountPruned(int states) => Interlocked.Add(ref _pruned, states);

    /// <summary>Frees one slice, as a short step towards <see cref="Dispose"/>; false when none is left.</summary>
    public bool TryFreeSome() => Tables.Exists(table => table.TryFreeSlice());

    public void Dispose()
    {
        Tables.ForEach(table => table.Dispose());
        _projections.ForEach(projection => projection.Dispose());
    }

    /// <summary>A priority that a projection shows to be out of reach is no loss to count. Ordinary utilities are not worth the search for that.</summary>
    private long[] BestUtilities(Stakes stakes)
    {
        long[] best = new long[view.Variables.Length];
        for (int variable = 0; variable < best.Length; variable++)
            best[variable] = view.RangeOf(variable).Best;
        foreach (Projection projection in _projections)
        {
            foreach (int variable in projection.Key.Variables)
            {
                if (stakes.IsPriority(variable))
                    best[variable] = Math.Min(best[variable], projection.MostOf(variable, view.UtilitiesOf(variable)));
            }
        }

        return best;
    }

    private IEnumerable<Pause> Project(AchieverIndex index, List<ValuedVariable> valued, long size, bool reserves)
    {
        var selector = new PatternSelector(view.Layout, valued);
        double stakes = ValuedVariable.StakeOf(valued);
        int bits = Math.Clamp((int)Math.Log2(size) - 3, 1, MaxKeyBits);
        while (!selector.IsDone && _projections.Count < MaxPatterns)
        {
            Pattern pattern = selector.Propose(bits);
            var projection = new Projection(view, account, index, pattern, cutoff.Bound);
            _projections.Add(projection);
            yield return Pause.Here;

            // A pattern's part of the size goes by its part of the utility, and the next one starts from the width that suited this one.
            double allowed = pattern.Variables.Count == 1 ? double.MaxValue : size * Math.Max(ValuedVariable.StakeOf(pattern.Owned) / stakes, 0.5 / MaxPatterns);
            if (reserves && pattern.Variables.Count > 1)
                projection.Reserve((long)(2 * allowed));
            bool isExplored = false;
            while (!isExplored && projection.Work <= 2 * allowed)
            {
                isExplored = projection.TryExplore();
                yield return Pause.Here;
            }

            if (projection.Work > 2 * allowed)
            {
                _projections.RemoveAt(_projections.Count - 1);
                projection.Dispose();
                yield return Pause.Here;
                bits = projection.Key.Bits - 2;
                continue;
            }

            selector.Accept(pattern);
            if (projection.Work < allowed / 2 && projection.Key.Bits + 3 > bits)
                bits = Math.Min(bits + 1, MaxKeyBits);
        }
    }
}
