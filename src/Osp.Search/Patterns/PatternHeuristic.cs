using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Tasks;

namespace Osp.Search.Patterns;

/// <summary>Budgeted pattern databases under sixteen cost partitions, for the present start state and bound. Once built it does not change.</summary>
internal sealed class PatternHeuristic(SearchContext context) : IDisposable
{
    /// <summary>Evaluation takes time in step with the patterns; targets beyond these count at their best value.</summary>
    public const int MaxPatterns = 64;

    public const int MaxSlices = 24;

    private const int MaxKeyBits = 22;
    private const int Orders = 3;

    private readonly List<Projection> _projections = [];

    public List<PatternTable> Tables { get; } = [];

    public Prices Prices { get; private set; } = null!;

    /// <summary>The cost that one slice stands for.</summary>
    public long Quantum { get; private set; }

    /// <summary>Builds tables of about <paramref name="size"/> transitions in all.</summary>
    public IEnumerable<Pause> Build(TaskIndex index, List<Target> targets, long size)
    {
        Prices = new Prices(context, index);
        long cheapest = Math.Max(1, context.Operators.MaxCost);
        foreach (GroundOperator action in context.Task.Operators)
            cheapest = action.Cost > 0 ? Math.Min(cheapest, action.Cost) : cheapest;
        Quantum = context.Operators.MaxCost == cheapest ? cheapest : Math.Max(cheapest, context.Incumbent.Bound / (2 * MaxSlices));
        foreach (Pause pause in Project(index, targets, size))
            yield return pause;
        if (_projections.Count == 0)
            yield break;
        List<Share> shares = _projections.ConvertAll(projection => new Share(context, projection));
        using (var partitioner = new CostPartitioner(context, index, Prices, shares))
        {
            foreach (Pause pause in partitioner.Run(Math.Min(Orders, shares.Count)))
                yield return pause;
        }

        foreach (Share share in shares)
        {
            Tables.Add(new PatternTable(share, context.Memory));
            foreach (Pause pause in Tables[^1].Fill(Quantum, (int)Math.Min(MaxSlices, (context.Incumbent.Bound / Quantum) + 1)))
                yield return pause;
        }
    }

    /// <summary>Frees one slice, as a short step towards <see cref="Dispose"/>; false when none is left.</summary>
    public bool TryFreeSome() => Tables.Exists(table => table.TryFreeSlice());

    public void Dispose()
    {
        Tables.ForEach(table => table.Dispose());
        _projections.ForEach(projection => projection.Dispose());
    }

    private IEnumerable<Pause> Project(TaskIndex index, List<Target> targets, long size)
    {
        var selector = new PatternSelector(context.Layout, targets);
        double stakes = Target.StakeOf(targets);
        int bits = Math.Clamp((int)Math.Log2(size) - 3, 1, MaxKeyBits);
        while (!selector.IsDone && _projections.Count < MaxPatterns)
        {
            Pattern pattern = selector.Propose(bits);
            var projection = new Projection(context, index, pattern);
            _projections.Add(projection);
            yield return Pause.Here;

            // A pattern's part of the size goes by its part of the utility, and the next one starts from the width that suited this one.
            double allowed = pattern.Variables.Count == 1 ? double.MaxValue : size * Math.Max(Target.StakeOf(pattern.Owned) / stakes, 0.5 / MaxPatterns);
            if (!context.MayUseThread && pattern.Variables.Count > 1)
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
