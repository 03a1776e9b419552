using Osp.Search.Heuristics;
using Osp.Search.Symmetry;

namespace Osp.Search.Engine;

/// <summary>How one run of <see cref="BranchAndBound"/> orders and prunes.</summary>
/// <param name="UsesStepBound">Whether states that the <see cref="StepBound"/> rules out are dropped before they are stored.</param>
/// <param name="Pruning">Asked when a node is about to be expanded: no duplicate is evaluated, and the incumbent is at its best.</param>
/// <param name="Order">Orders the nodes; without one the cheapest comes first.</param>
/// <param name="Threads">More than one only without <paramref name="Pruning"/> and <paramref name="Order"/>, which keep scratch state.</param>
/// <param name="Representatives">Stored in place of the states that they stand for.</param>
internal readonly record struct SearchPolicy(bool UsesStepBound = false, IOspHeuristic? Pruning = null, NodeOrder? Order = null, int Threads = 1, Representatives? Representatives = null);

/// <summary>Gives each node a priority; the lowest is expanded first.</summary>
internal abstract class NodeOrder
{
    /// <summary>The priority of a node from which no plan exists.</summary>
    public const long DeadEnd = long.MaxValue;

    /// <summary>Whether the dearest node wins a tie, as suits a search that ends at its first goal.</summary>
    public abstract bool IsDeepFirst { get; }

    public abstract long Priority(ReadOnlySpan<int> state, long cost, Incumbent incumbent);

    /// <summary>Whether no node of this priority or a later one leads to a better plan.</summary>
    public abstract bool IsHopeless(long priority, Incumbent incumbent);

    /// <summary>At least the utility that any node of this priority or a later one leads to.</summary>
    public virtual long UpperBound(long priority) => long.MaxValue;
}

/// <summary>The node with the highest bound on utility first.</summary>
/// <remarks>
/// When the bound also prunes, this is A* on the soft-goals task: original operators have no primary cost, so a node's f is
/// M minus its bound, and the chain of collecting actions from a state, which has no choices, is the test against the incumbent.
/// </remarks>
internal sealed class UtilityOrder(IOspHeuristic heuristic, bool prunes) : NodeOrder
{
    public override bool IsDeepFirst => false;

    public override long Priority(ReadOnlySpan<int> state, long cost, Incumbent incumbent) =>
        heuristic.UpperBound(state, incumbent.Bound - cost) is not IOspHeuristic.NoPlan and long bound ? -bound : DeadEnd;

    public override bool IsHopeless(long priority, Incumbent incumbent) => prunes && -priority <= incumbent.Threshold;

    public override long UpperBound(long priority) => prunes ? -priority : long.MaxValue;
}
