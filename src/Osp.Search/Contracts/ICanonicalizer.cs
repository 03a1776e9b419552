using Osp.Search.Storage;

namespace Osp.Search.Contracts;

/// <summary>Maps a state to a symmetric one that is stored in its place. The symmetries keep the start, the costs and the labels. Threads share it.</summary>
internal interface ICanonicalizer
{
    /// <summary>Replaces each successor of a canonical state by its own canonical state.</summary>
    void Canonicalize(SuccessorBatch successors);

    /// <summary>Replaces the last state of a path, which an operator made of a canonical state, and maps the states before it in the same way.</summary>
    void Canonicalize(Span<ulong> path, int action);
}
