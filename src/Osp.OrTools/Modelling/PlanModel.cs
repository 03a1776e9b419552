using Osp.Model;
using Osp.Model.Numeric;
using Osp.OrTools.Structure;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.OrTools.Modelling;

/// <summary>
/// The integer programme for a plan that is better than the incumbent. It is a relaxation: every such plan gives a solution
/// with at least its utility and at most its cost. docs/search.md has the argument.
/// </summary>
internal sealed class PlanModel
{
    /// <exception cref="OverflowException">The task's numbers are too large for exact rows.</exception>
    /// <exception cref="NotSupportedException">No limit is known on what a plan can gain.</exception>
    public PlanModel(TaskShape shape, Objective objective, Cutoff cutoff, CancellationToken cancellation)
    {
        (Shape, Programme, TaskView view) = (shape, new Programme(cancellation), shape.View);
        long[] costs = ByOperator(action => view.Costs[action]), penalties = ByOperator(shape.Survey.PenaltyOf);
        List<Allowance> allowances = [.. shape.Supplies.SelectMany(supply => supply.Allowances())];
        if (cutoff.Bound < OspTask.MaxMagnitude && view.Costs.Main.Source != CostSource.Resource)
            allowances.Add(new Allowance(costs, cutoff.Bound));

        // Along a circuit, the level at each stop says more.
        if (shape.Movers.Count == 0)
            allowances.AddRange(shape.Supplies.SelectMany(supply => supply.Deadlines()));
        Counts = new JobCounts(Programme, shape, allowances);
        long variableGain = view.Costs.HasVariablePenalties ? view.Structure.Numerics.MostVariableGain : 0;
        if (variableGain == NumericModel.Unlimited || Counts.Unlimited.Any(job => penalties[job.Action] < 0))
            throw new NotSupportedException();

        foreach (Mover mover in shape.Movers)
            AddCircuit(mover, allowances, costs);
        FinalRows final = Final = new FinalRows(Programme, shape, Counts, Circuits);
        var support = new SupportRows(Programme, shape, Counts, Circuits, final);
        if (shape.Detail == Detail.OrderedCounts)
            new LastUseRows(Programme, shape, Counts, support, final).Add();
        ConflictRows.AddTo(Programme, shape, Counts);
        foreach (Allowance allowance in allowances.Where(allowance => Counts.Unlimited.All(job => allowance.Amounts[job.Action] >= 0)))
            Programme.AtMost(Total(allowance.Amounts), allowance.Room);

        bool hasPenalties = Array.Exists(penalties, penalty => penalty != 0);
        Utility = final.Utility.Add(hasPenalties ? Total(penalties) : new LinearSum(), -1).Plus(variableGain);
        Value = objective == Objective.LeastCost ? new LinearSum().Add(Total(costs), -1) : Utility;
        if (objective == Objective.LeastCost)
            Programme.AtLeast(Utility, cutoff.Threshold + 1);
        Programme.Maximize(Value, objective == Objective.LeastCost ? -cutoff.Bound : cutoff.Threshold + 1);
        IEnumerable<long[]> measures = [.. hasPenalties ? [penalties] : (long[][])[], .. allowances.Select(allowance => allowance.Amounts), .. shape.Supplies.Select(supply => supply.Amounts), costs];
        Measures = [.. (objective == Objective.LeastCost ? measures.Prepend(costs) : measures).Distinct()];
    }

    public TaskShape Shape { get; }

    public Programme Programme { get; }

    public JobCounts Counts { get; }

    public FinalRows Final { get; }

    public Dictionary<Mover, CircuitRows> Circuits { get; } = [];

    public LinearSum Utility { get; }

    /// <summary>What is maximized: the utility, or minus the cost.</summary>
    public LinearSum Value { get; }

    /// <summary>The cost functions by which a mover might choose its ways, the most promising first.</summary>
    public long[][] Measures { get; }

    private long[] ByOperator(Func<int, long> amount) => [.. Enumerable.Range(0, Shape.View.Operators.Length).Select(action => Shape.View.IsAllowed(action) ? amount(action) : 0)];

    private void AddCircuit(Mover mover, List<Allowance> allowances, long[] costs)
    {
        CircuitRows circuit = Circuits[mover] = new CircuitRows(Programme, mover, Counts);
        LevelRows[] levels = [.. Shape.Supplies.Where(supply => LevelRows.Suit(mover, supply)).Select(supply => new LevelRows(circuit, supply))];
        circuit.Connect(Programme, allowances, allowances.Count > 0 ? allowances[0].Amounts : costs, (tail, head) => Array.TrueForAll(levels, level => level.Allows(tail, head)));
        foreach (LevelRows level in levels)
            level.AddTo(Programme);
    }

    private LinearSum Total(long[] amounts)
    {
        var total = new LinearSum();
        foreach (Job job in Shape.Jobs)
            total.Add(Counts.Count(job), amounts[job.Action]);
        foreach (CircuitRows circuit in Circuits.Values.Where(circuit => circuit.Mover.Moves.Exists(move => amounts[move.Action] != 0)))
        {
            foreach (Arc arc in circuit.Arcs)
                total.Add(arc.Literal, circuit.Distance(amounts, arc.Tail, arc.Head));
        }

        return total;
    }
}
