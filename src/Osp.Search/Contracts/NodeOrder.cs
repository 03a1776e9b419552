using Osp.Search.Storage;

namespace Osp.Search.Contracts;

/// <summary>Gives each node a priority; the lowest is expanded first.</summary>
internal abstract class NodeOrder
{
    /// <summary>The priority of a node from which no plan exists.</summary>
    public const long DeadEnd = long.MaxValue;

    /// <summary>Whether the dearest node wins a tie, as suits a search that ends at its first goal.</summary>
    public abstract bool IsDeepFirst { get; }

    public abstract long Priority(ReadOnlySpan<ulong> state, long cost, Cutoff cutoff);

    /// <summary>Whether no node of this priority or a later one leads to a better plan.</summary>
    public abstract bool IsHopeless(long priority, Cutoff cutoff);

    /// <summary>At least the utility that any node of this priority or a later one leads to.</summary>
    public virtual long UpperBound(long priority) => long.MaxValue;
}
