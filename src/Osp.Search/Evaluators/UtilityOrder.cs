using Osp.Search.Contracts;
using Osp.Search.Storage;

namespace Osp.Search.Evaluators;

/// <summary>The node with the highest bound on utility first.</summary>
/// <remarks>
/// When the bound also prunes, this is A* on the soft-goals task: a node's f is M minus its bound, and the chain of
/// collecting actions from a state, which has no choices, is the test against the incumbent.
/// </remarks>
internal sealed class UtilityOrder(IEvaluator evaluator, bool prunes, bool isDeepFirst = false) : NodeOrder
{
    public override bool IsDeepFirst => isDeepFirst;

    public override long Priority(ReadOnlySpan<ulong> state, long cost, Cutoff cutoff) =>
        evaluator.UpperBound(state, cost, cutoff.Bound) is not IEvaluator.NoPlan and long bound ? -bound : DeadEnd;

    public override bool IsHopeless(long priority, Cutoff cutoff) => prunes && -priority <= cutoff.Threshold;

    public override long UpperBound(long priority) => prunes ? -priority : long.MaxValue;
}
