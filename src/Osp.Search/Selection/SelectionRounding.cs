using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>Completes a partial selection greedily, taking operators in the order of their fractional values, and offers what comes of it.</summary>
internal sealed class SelectionRounding(SelectionModel model, PartialSelection selection, LagrangianBound bound, Incumbent incumbent)
{
    private readonly int[] _gates = new int[model.Gains.Length];
    private readonly double[] _ranks = new double[model.Gains.Length];
    private readonly sbyte[] _best = new sbyte[model.Gains.Length];
    private readonly Random _random = new(1);

    public int Improvements { get; private set; }

    /// <summary>Whether the incumbent refused a better solution, as it does one that costs more than a number holds. Nothing is proven then.</summary>
    public bool HasFailed { get; private set; }

    public long Touched { get; private set; }

    /// <param name="swaps">Whether to start from the best selection so far, with a few other operators put before it, which push its weakest ones out.</param>
    public void Round(bool swaps)
    {
        int count = 0, mark = selection.Count;
        for (int place = 0; place < bound.OpenCount; place++)
        {
            (int gate, double profit) = bound[place];
            if (model.Actions[gate] < 0)
                continue;
            double value = bound.Point[gate], rank = value + (0.1 * profit / (Math.Abs(profit) + bound.Balance));
            if (swaps)
                rank = _random.NextDouble() * bound.OpenCount < 2 + (8 * (1 - _best[gate]) * value) ? 3 - (4 * _best[gate]) : (0.5 * rank) + (0.6 * _best[gate]) + (0.1 * _random.NextDouble());
            (_gates[count], _ranks[count++]) = (gate, -rank);
        }

        Array.Sort(_ranks, _gates, 0, count);
        bool isAlive = true;
        for (int index = 0; index < count && isAlive; index++)
            isAlive = TryPrefer(_gates[index], _ranks[index] < -0.5 || !model.MayHarm[_gates[index]]);
        for (int index = 0; index < model.Order.Count && isAlive; index++)
            isAlive = TryPrefer(model.Order[index], !model.MayHarm[model.Order[index]]);
        if (isAlive)
            Offer();
        selection.Undo(mark);
        Touched += (24L * count) + model.Order.Count;
    }

    /// <summary>Hands a complete selection over if it is better.</summary>
    public void Offer()
    {
        if (selection.Utility <= incumbent.Threshold || selection.Slack(SelectionModel.CostRow) < 0)
            return;
        int[] plan = [.. model.Order.Where(gate => selection.Values[gate] == 1 && model.Actions[gate] >= 0).Select(gate => model.Actions[gate])];
        bool isTaken = incumbent.OfferUnchecked(plan);
        HasFailed |= !isTaken || incumbent.Utility < selection.Utility;
        Improvements += isTaken ? 1 : 0;
        Touched += 16L * model.Order.Count;
        selection.Values.CopyTo(_best, 0);
        if (incumbent.Objective == Objective.LeastCost)
            selection.LimitCost(incumbent.Bound);
    }

    private bool TryPrefer(int gate, bool holds)
    {
        int mark = selection.Count;
        if (selection.Values[gate] != PartialSelection.Open || selection.TryDecide(gate, holds))
            return true;
        selection.Undo(mark);
        return selection.TryDecide(gate, !holds);
    }
}
