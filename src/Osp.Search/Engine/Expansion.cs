using Osp.Search.Memory;

namespace Osp.Search.Engine;

/// <summary>One thread's work area for turning parents into successors.</summary>
internal sealed unsafe class Expansion(SearchContext context)
{
    public const int MaxParents = 256;

    private readonly NativeArray<Parent> _parents = new(context.Memory, MaxParents);
    private readonly NativeArray<int> _operators = new(context.Memory, context.Task.Operators.Length + 1);

    public Parent* Parents => _parents.Pointer;

    public int ParentCount { get; set; }

    public int* Operators => _operators.Pointer;

    public SuccessorBatch Successors { get; } = new(context.Memory, context.Layout.Words);

    public List<Find> Finds { get; } = [];

    /// <summary>Whether to drop successors that the <see cref="StepBound"/> shows to be of no use.</summary>
    public bool UsesStepBound { get; set; }

    /// <summary>Only plans of more utility than this are of interest.</summary>
    public long Threshold { get; set; }

    /// <summary>Only plans of at most this cost are of interest.</summary>
    public long Bound { get; set; }

    public long Expanded { get; set; }

    public long Generated { get; set; }

    /// <summary>Takes over what the incumbent asks of a better plan.</summary>
    public void Synchronize() => (Threshold, Bound) = (context.Incumbent.Threshold, context.Incumbent.Bound);

    /// <summary>Notes a successor whose utility is above the threshold, and narrows the search by it at once.</summary>
    public void Offer(Successor* successor, long utility)
    {
        if (!context.Operators.IsGoal(Successor.State(successor)))
            return;
        Finds.Add(new Find(successor->Parent, successor->Operator, successor->Cost, utility));
        if (context.Incumbent.Objective == Objective.MostUtility)
            Threshold = utility;
        else if (context.Incumbent.Objective == Objective.LeastCost)
            Bound = Math.Min(Bound, successor->Cost - 1);
    }

    /// <summary>Hands the finds and the counts to the planner. The last find is the best, so it goes first and spares tracing the others.</summary>
    public void Commit(INodeSource nodes)
    {
        for (int index = Finds.Count - 1; index >= 0; index--)
            context.Incumbent.Offer(Finds[index], nodes);
        Finds.Clear();
        context.Expanded += Expanded;
        context.Generated += Generated;
        (Expanded, Generated) = (0, 0);
    }
}
