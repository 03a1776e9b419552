using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>All that the forward and the backward search of one variable order share. Each property has one writer, so they may run at once.</summary>
internal sealed class Meeting(StateEncoding encoding, SetArchive archive, long bound)
{
    public StateEncoding Encoding => encoding;

    /// <summary>The backward search fills it, and frees it once the forward search is gone.</summary>
    public SetArchive Archive => archive;

    /// <summary>The cost up to which the forward layers are complete.</summary>
    public long ForwardCost
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    } = -1;

    /// <summary>The approach from the highest incumbent.</summary>
    public Approach? Latest
    {
        get => Volatile.Read(ref field);
        private set => Volatile.Write(ref field, value);
    }

    /// <summary>The highest budget that an approach covers, or -1.</summary>
    public long BackwardCost => Furthest?.Settled ?? -1;

    /// <summary>It serves until the latest has caught up with it.</summary>
    private Approach? Furthest
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    public void Publish(Approach approach)
    {
        Latest = approach;
        if (approach.Settled >= BackwardCost)
            Furthest = approach;
    }

    /// <summary>The strongest approach that covers a budget.</summary>
    public Approach? Covering(long budget) =>
        Latest is { } latest && latest.Settled >= budget ? latest : Furthest is { } furthest && furthest.Settled >= budget ? furthest : null;

    /// <summary>Whether every forward layer that is still to come is pruned against this incumbent.</summary>
    public bool HaveMet(long incumbent) => Latest is { } latest && latest.Incumbent == incumbent && latest.Settled >= bound - ForwardCost - 1;
}
