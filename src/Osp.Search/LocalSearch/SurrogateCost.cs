using Osp.Search.Tasks;

namespace Osp.Search.LocalSearch;

/// <summary>All budgets as one: the main cost, plus each other budget scaled so that the whole of it counts as much as the whole of the main one.</summary>
internal sealed class SurrogateCost
{
    /// <summary>Where the main cost has no bound, so many average steps stand for the whole of it.</summary>
    private const double TypicalSteps = 100;

    private readonly TaskView _view;
    private readonly double[] _weights;

    public SurrogateCost(TaskView view, long bound)
    {
        (_view, _weights) = (view, new double[view.Labels.Budgets.Length]);
        double all = 0;
        for (int action = 0; action < view.Operators.Length && _weights.Length > 0; action++)
            all += view.Costs[action];
        double whole = Math.Max(1, view.Costs.IsBounded ? bound : Math.Min(bound, TypicalSteps * all / Math.Max(1, view.Operators.Length)));
        for (int budget = 0; budget < _weights.Length; budget++)
            _weights[budget] = whole / Math.Max(1, view.Labels.Room(view.Start, view.Labels.Budgets[budget]));
    }

    public double Of(int action)
    {
        double cost = _view.Costs[action];
        for (int budget = 0; budget < _weights.Length; budget++)
            cost += _weights[budget] * _view.Labels.Amount(action, _view.Labels.Budgets[budget]);
        return cost;
    }

    /// <summary>What a state has left, with so much of the main cost.</summary>
    public double Left(ReadOnlySpan<ulong> state, long main)
    {
        double left = main;
        for (int budget = 0; budget < _weights.Length; budget++)
            left += _weights[budget] * _view.Labels.Room(state, _view.Labels.Budgets[budget]);
        return left;
    }
}
