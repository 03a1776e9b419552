using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Tasks;

namespace Osp.OrTools.Structure;

/// <summary>A first, cheap look at a task: which variables may be movers, and whether the model has any chance to be exact.</summary>
/// <remarks>
/// A <em>mover</em> is a variable with cycles, such as a vehicle's place, whose operators need no other such variable,
/// gain nothing, and otherwise only set facts that then hold for ever.
/// </remarks>
internal sealed class TaskSurvey
{
    private readonly bool[] _mayMove;

    public TaskSurvey(TaskView view)
    {
        (View, Graphs, _mayMove) = (view, new DomainGraphs(view), new bool[view.Variables.Length]);
        for (int variable = 0; variable < _mayMove.Length; variable++)
            _mayMove[variable] = Graphs.IsCyclic(variable) && Graphs.IsRead(variable);
        bool isLoose = view.Costs.HasVariablePenalties;
        List<Change> changes = [];
        for (int action = 0; action < view.Operators.Length; action++)
        {
            if (!view.IsAllowed(action))
                continue;
            Graphs.ListChanges(action, changes);
            foreach (Change change in changes)
            {
                if (_mayMove[change.Variable] && !IsMove(action, change, changes))
                    (_mayMove[change.Variable], isLoose) = (false, true);
            }
        }

        foreach (Comparison comparison in view.Structure.Numerics.Comparisons)
            isLoose |= Graphs.IsRead(comparison.Variable);
        IsLoose = isLoose;
    }

    public TaskView View { get; }

    public DomainGraphs Graphs { get; }

    /// <summary>Whether the order of a plan's steps matters in ways that the model does not follow.</summary>
    public bool IsLoose { get; }

    public bool MayMove(int variable) => _mayMove[variable];

    /// <summary>The constant amount that an operator takes off a plan's utility.</summary>
    public long PenaltyOf(int action) => checked((View.Costs.Weight * View.Costs[action]) + View.Labels.Penalty(action));

    /// <summary>Whether an operator gains nothing and raises no resource, so that only its effects can be a reason to take it.</summary>
    public bool OnlySpends(int action)
    {
        foreach (ResourceUse use in View.Operators[action].Numeric.Uses)
        {
            if (Supply.Raises(use))
                return false;
        }

        return View.Labels.Penalty(action) >= 0;
    }

    private bool IsMove(int action, in Change move, List<Change> changes)
    {
        foreach (Change other in changes)
        {
            if (other.Variable != move.Variable && (Graphs.IsCyclic(other.Variable) || !Graphs.IsSink(other.To)))
                return false;
        }

        foreach (Fact fact in View.Operators[action].Preconditions)
        {
            if (fact.Variable != move.Variable && Graphs.IsCyclic(fact.Variable))
                return false;
        }

        return move.IsCertain && OnlySpends(action);
    }
}
