using Osp.Search.Contracts;
using Osp.Search.Storage;

namespace Osp.Search.Pdbs;

/// <summary>Prunes the engine's states by pattern databases, and rests while that costs more than it saves.</summary>
internal sealed class PdbFilter(PdbEvaluator evaluator, PdbCollection collection) : IStateFilter
{
    /// <summary>The look-ups in a pattern database that sparing one successor, and what would follow it, is worth.</summary>
    private const int LookupsPerSuccessor = 40;

    /// <summary>A filter that rests is tried on one of so many batches, in case it has come to pay.</summary>
    private const int ParentRetrial = 8, SuccessorRetrial = 32;

    private long _parentCredit;
    private int _successorCredit;
    private uint _batches;

    /// <remarks>What is not pruned now has successors that can be, so resting while few are dropped mends itself.</remarks>
    public void FilterParents(ParentBatch parents, Cutoff cutoff, int branching)
    {
        if (_batches++ % ParentRetrial != 0 && _parentCredit < 0)
            return;
        int before = parents.Count;
        evaluator.Filter(parents, cutoff);
        collection.CountPruned(before - parents.Count);
        _parentCredit = Math.Clamp(_parentCredit + ((long)(before - parents.Count) * branching * LookupsPerSuccessor) - (before * collection.Lookups), -20_000, 100_000);
    }

    /// <remarks>Most successors are duplicates, and a look-up costs more than finding that out. So it pays only while a third of them is dropped.</remarks>
    public void FilterSuccessors(SuccessorBatch successors, Cutoff cutoff)
    {
        if (_batches % SuccessorRetrial != 0 && _successorCredit < 0)
            return;
        int before = successors.Count;
        evaluator.Score(successors, cutoff, []);
        collection.CountPruned(before - successors.Count);
        _successorCredit = Math.Clamp(_successorCredit + before - (successors.Count * 3 / 2), -4096, 4096);
    }

    public void Dispose() => evaluator.Dispose();
}
