using Osp.Search.Storage;

namespace Osp.Search.Contracts;

/// <summary>What a technique may ask about the states that the engine has stored.</summary>
internal interface IStoredStates
{
    /// <summary>A stored state, by how far through the store it lies, from 0 to below 1. The start if there is none.</summary>
    ReadOnlySpan<ulong> Sample(double position);

    /// <summary>Says for each query whether its state is stored at no more than its cost, with labels as good. Only while parents are filtered.</summary>
    void FindAsGood(SuccessorBatch queries, Span<bool> found);
}
