using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>All that the forward and the backward search of one variable order share. Each property has one writer, so they may run at once.</summary>
internal sealed class SharedFrontiers(StateEncoding encoding, MddArchive archive, CostLimits limits)
{
    public StateEncoding Encoding => encoding;

    /// <summary>The backward search fills it, and frees it once the forward search is gone.</summary>
    public MddArchive Archive => archive;

    /// <summary>The cost up to which the forward layers are complete.</summary>
    public long ForwardCost
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    } = -1;

    /// <summary>The newest snapshot, which is for the highest incumbent.</summary>
    public BackwardSnapshot? Latest
    {
        get => Volatile.Read(ref field);
        private set => Volatile.Write(ref field, value);
    }

    /// <summary>The highest budget that a snapshot covers, or -1.</summary>
    public long BackwardCost => Furthest?.Settled ?? -1;

    /// <summary>The snapshot of the highest cost. After a restart, it prunes until the new backward search has come as far.</summary>
    private BackwardSnapshot? Furthest
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    public void Publish(BackwardSnapshot snapshot)
    {
        Latest = snapshot;
        if (snapshot.Settled >= BackwardCost)
            Furthest = snapshot;
    }

    /// <summary>The snapshot that prunes most among those that are complete up to a budget.</summary>
    public BackwardSnapshot? Covering(long budget) =>
        Latest is { } latest && latest.Settled >= budget ? latest : Furthest is { } furthest && furthest.Settled >= budget ? furthest : null;

    /// <summary>Whether every forward layer that is still to come is pruned against this incumbent.</summary>
    public bool HaveMet(long incumbent) =>
        Latest is { } latest && latest.GoalKey == limits.GoalKey(incumbent) && latest.Settled >= limits.MaxCost(incumbent) - 1 - ForwardCost;
}
