using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>One thread's work area for turning parents into successors.</summary>
internal sealed unsafe class Expansion(StateSpace space)
{
    /// <summary>The steps of a batch: enough for all the parents that can be tested at once, and few enough to stay in the second-level cache.</summary>
    private const int BatchSize = 4096;

    /// <summary>About what the decision tree takes for a parent or a step, in the time of a node of the trie.</summary>
    private const int NodesPerStep = 6, NodesPerParent = 16;

    /// <summary>The same for transposing a word.</summary>
    private const int NodesPerWord = 150;

    /// <summary>The batches for which the trie is left alone after it has taken longer than the decision tree would have.</summary>
    private const int Rest = 8;

    private readonly BitSlicer _slicer = new(space.View, space.Memory);
    private NativeArray<Origin> _origins = new(space.Memory, ParentBatch.Capacity);
    private Objective _objective;
    private int _resting;

    public TaskView View { get; } = space.View;

    public ParentBatch Parents { get; } = new(space.View, space.Memory);

    public Origin* Origins => _origins.Pointer;

    public StepList Steps { get; } = new(space.Memory);

    public SuccessorBatch Successors { get; } = new(space.View, space.Memory);

    /// <summary>Room for the operators that apply in one state.</summary>
    public int[] Applicable { get; } = new int[space.View.Operators.Length + 1];

    /// <summary>The better plans among the successors; the last is the best.</summary>
    public List<Find> Finds { get; } = [];

    /// <summary>Whether to drop successors that the <see cref="StepBound"/> shows to be of no use.</summary>
    public bool UsesStepBound { get; private set; }

    /// <summary>If there is one, the parents must say which operators led to them.</summary>
    public MovePruning? MovePruning { get; set; }

    public Cutoff Cutoff { get; private set; }

    /// <summary>The parents to take next, so that their steps about fill a batch.</summary>
    public int ParentsAtOnce { get; private set; }

    public long Expanded { get; set; }

    public long Generated { get; set; }

    /// <summary>The steps that <see cref="MovePruning"/> ruled out.</summary>
    public long Skipped { get; set; }

    /// <summary>The parents that were tested together with others.</summary>
    public long Sliced { get; set; }

    /// <summary>Empties it for a new search.</summary>
    public void Reset(bool usesStepBound)
    {
        (UsesStepBound, MovePruning, Parents.Count, ParentsAtOnce, _resting) = (usesStepBound, null, 0, 8, 0);
        (Expanded, Generated, Skipped, Sliced) = (0, 0, 0, 0);
        Successors.Reset();
        Finds.Clear();
    }

    /// <summary>Sets what a better plan must do.</summary>
    public void Aim(Cutoff cutoff, Objective objective) => (Cutoff, _objective) = (cutoff, objective);

    /// <summary>Appends the parents' successors to the batch, and notes those that are better plans.</summary>
    public void Expand() => space.Kernel.Expand(this);

    /// <summary>Lists the steps of all origins together, if that is likely to be quicker than one by one.</summary>
    public bool TryListAtOnce(int origins)
    {
        if (space.Trie is not { } trie)
            return false;
        int preparing = (trie.Sets / 2) + (NodesPerWord * View.Layout.Words);
        if (origins < space.AlwaysSliced && (origins * (NodesPerParent + NodesPerStep) * 2 < preparing || _resting-- > 0))
            return false;
        int visited = _slicer.List(trie, new ReadOnlySpan<Origin>(Origins, origins), Steps);
        _resting = preparing + visited > (4L * NodesPerParent * origins) + (2L * NodesPerStep * Steps.Count) ? Rest : 0;
        Sliced += origins;
        return true;
    }

    /// <summary>Notes how many steps a batch had.</summary>
    public void Adapt(int steps) =>
        ParentsAtOnce = steps < BatchSize / 2 ? Math.Min(2 * ParentsAtOnce, ParentBatch.Capacity) : steps > 2 * BatchSize ? Math.Max(1, ParentsAtOnce / 2) : ParentsAtOnce;

    /// <summary>Notes a successor whose utility is above the threshold, and narrows the search by it at once.</summary>
    public void Offer(in Successor successor, ReadOnlySpan<ulong> state, long utility)
    {
        if (successor.Cost > Cutoff.Bound || !View.IsGoal(state))
            return;
        Finds.Add(new Find(successor.Parent, successor.Operator, successor.Cost, utility));
        if (_objective == Objective.MostUtility)
            Cutoff = Cutoff with { Threshold = utility };
        else if (_objective == Objective.LeastCost)
            Cutoff = Cutoff with { Bound = successor.Cost - 1 };
    }

    public void Free()
    {
        Parents.Free();
        Steps.Free();
        Successors.Free();
        _origins.Free();
        _slicer.Free();
    }
}
