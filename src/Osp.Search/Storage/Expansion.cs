using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>One thread's work area for turning parents into successors.</summary>
internal sealed class Expansion(StateSpace space)
{
    private Objective _objective;

    public TaskView View { get; } = space.View;

    public ParentBatch Parents { get; } = new(space.View, space.Memory);

    public SuccessorBatch Successors { get; } = new(space.View, space.Memory);

    /// <summary>Room for the operators that apply in one state.</summary>
    public int[] Applicable { get; } = new int[space.View.Operators.Length + 1];

    /// <summary>The better plans among the successors; the last is the best.</summary>
    public List<Find> Finds { get; } = [];

    /// <summary>Whether to drop successors that the <see cref="StepBound"/> shows to be of no use.</summary>
    public bool UsesStepBound { get; private set; }

    public Cutoff Cutoff { get; private set; }

    public long Expanded { get; set; }

    public long Generated { get; set; }

    /// <summary>Empties it for a new search.</summary>
    public void Reset(bool usesStepBound)
    {
        (UsesStepBound, Parents.Count, Expanded, Generated) = (usesStepBound, 0, 0, 0);
        Successors.Reset();
        Finds.Clear();
    }

    /// <summary>Sets what a better plan must do.</summary>
    public void Aim(Cutoff cutoff, Objective objective) => (Cutoff, _objective) = (cutoff, objective);

    /// <summary>Appends the parents' successors to the batch, and notes those that are better plans.</summary>
    public void Expand() => space.Kernel.Expand(this);

    /// <summary>Notes a successor whose utility is above the threshold, and narrows the search by it at once.</summary>
    public void Offer(in Successor successor, ReadOnlySpan<ulong> state, long utility)
    {
        if (!View.IsGoal(state))
            return;
        Finds.Add(new Find(successor.Parent, successor.Operator, successor.Cost, utility));
        if (_objective == Objective.MostUtility)
            Cutoff = Cutoff with { Threshold = utility };
        else if (_objective == Objective.LeastCost)
            Cutoff = Cutoff with { Bound = Math.Min(Cutoff.Bound, successor.Cost - 1) };
    }

    public void Free()
    {
        Parents.Free();
        Successors.Free();
    }
}
