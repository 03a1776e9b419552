using Osp.Model.Numeric;
using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Decomposition;

/// <summary>The task's budgets as plain sums with limits. Number 0 is the main cost, and each label follows at its own number plus one.</summary>
internal sealed class BudgetLedger
{
    private readonly TaskView _view;
    private readonly bool _countsCost;

    private BudgetLedger(SearchScope scope)
    {
        (_view, _countsCost) = (scope.View, scope.View.Costs.IsBounded || scope.Incumbent.Objective != Objective.MostUtility);
        Rooms = new long[1 + _view.Labels.Count];
        Rooms.AsSpan().Fill(-1);
        Rooms[0] = scope.Incumbent.Bound;
        foreach (int budget in _view.Labels.Budgets)
            Rooms[1 + budget] = _view.Labels.Room(_view.Start, budget);
    }

    /// <summary>What a plan may use of each; -1 for a label that is no budget.</summary>
    public long[] Rooms { get; }

    /// <summary>Null if the task has numbers for which the order of steps can matter, or that have no limit.</summary>
    public static BudgetLedger? Read(SearchScope scope)
    {
        TaskView view = scope.View;
        if (!view.Structure.Numerics.Fluents.IsEmpty || view.Costs.HasVariablePenalties || view.Paths.IsUnlimited || !view.Labels.AllowEnd(view.Start))
            return null;
        var ledger = new BudgetLedger(scope);
        return view.Labels.Count == 0 || view.AllowedOperators().All(ledger.OnlySpends) ? ledger : null;
    }

    /// <summary>What an operator adds to a plan's utility beside its facts.</summary>
    public long Gain(int action) => -(_view.Costs.Weight * _view.Costs[action]) - _view.Labels.Penalty(action);

    public long Amount(int action, int budget) => budget == 0 ? _view.Costs[action] : _view.Labels.Amount(action, budget - 1);

    /// <summary>The budgets that a part draws on, in order.</summary>
    public int[] BudgetsOf(TaskPart part)
    {
        SortedSet<int> budgets = _countsCost ? [0] : [];
        foreach (int action in part.Actions)
        {
            foreach (ResourceUse use in _view.Labels.UsesOf(action))
            {
                if (Rooms[1 + use.Resource] >= 0)
                    budgets.Add(1 + use.Resource);
            }
        }

        return [.. budgets];
    }

    /// <summary>Whether an operator's guards ask for no more than that the plan's totals fit.</summary>
    private bool OnlySpends(int action)
    {
        foreach (ResourceUse use in _view.Labels.UsesOf(action))
        {
            if (_view.Labels.HasGain && use.Resource == 0)
                continue;
            long room = Rooms[1 + use.Resource], floor = _view.Labels.Of(_view.Start)[use.Resource] - room;
            if (room < 0 || use.Sets || use.AtMost != long.MaxValue || (use.AtLeast != long.MinValue && use.AtLeast + use.Change > floor))
                return false;
        }

        return true;
    }
}
