using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Memory;

namespace Osp.Search.Engine;

/// <summary>What all the searches of one planner share.</summary>
internal sealed unsafe class SearchContext
{
    private readonly NativeArray<ulong> _start;

    public SearchContext(OspTask task, Kernel kernel, ReadOnlySpan<ulong> masks, ReadOnlySpan<long> deltaCosts, MemoryAccount memory)
    {
        (Task, Kernel, Memory) = (task, kernel, memory);
        Layout = new StateLayout(task.Structure);
        Situation = new Situation(task);
        Operators = new OperatorTable(task, Layout, Situation, masks, deltaCosts, memory);
        Incumbent = new Incumbent(this);
        _start = new NativeArray<ulong>(memory, Layout.Words);
    }

    public OspTask Task { get; }

    public StateLayout Layout { get; }

    public Situation Situation { get; }

    public OperatorTable Operators { get; }

    public Incumbent Incumbent { get; }

    public MemoryAccount Memory { get; }

    public Kernel Kernel { get; set; }

    public SolveOptions Options { get; set; } = SolveOptions.Default;

    /// <summary>The token of the call that is advancing the search.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>The timestamp at which the time limit is reached.</summary>
    public long Deadline { get; set; }

    /// <summary>The timestamp by which a step that can choose its own length should return.</summary>
    public long NextPause { get; set; }

    /// <summary>False while the caller advances in short slices, which promise to stay on the caller's thread.</summary>
    public bool MayUseThread { get; set; }

    /// <summary>The packed start state.</summary>
    public ulong* Start => _start.Pointer;

    /// <summary>The pruning heuristic's value in the start state.</summary>
    public long InitialUpperBound { get; private set; }

    public long Expanded { get; set; }

    public long Generated { get; set; }

    public long Stored { get; set; }

    /// <summary>
    /// Whether a path through the states that can be stored might cost more than a number holds. Only blind search is then
    /// used: it notices the overflow, where a heuristic would take the largest number for a real budget.
    /// </summary>
    public bool MayOverflow => Situation.Bound == OspTask.NoBound && Operators.MaxCost > OspTask.MaxMagnitude >> 33;

    /// <summary>Reads the situation and starts over, with the empty plan as the incumbent where it is one.</summary>
    public void Begin()
    {
        (Expanded, Generated, Stored) = (0, 0, 0);
        Operators.Refresh();
        Layout.Pack(Situation.Start, _start.AsSpan(Layout.Words));
        Operators.Rules.Initialize(_start.AsSpan(Layout.Words), []);
        InitialUpperBound = Operators.MaxUtility;
        Incumbent.Reset(Options.TradeOff ? Objective.TradeOff : Objective.MostUtility);
        if (Operators.IsGoal(Start))
            Incumbent.Offer([], Operators.WorthOf(Start).Utility);
    }

    /// <summary>Takes a heuristic's value in the start state under the whole budget.</summary>
    public void BoundStart(long bound)
    {
        if (Incumbent.Objective == Objective.LeastCost)
            return;
        InitialUpperBound = Math.Min(InitialUpperBound, bound);
        Incumbent.LowerUpperBound(bound);
    }

    public void BoundStartBySteps() => BoundStart(Operators.WorthOf(Start).Potential + Operators.StepBound.Gain(Incumbent.Bound));
}
