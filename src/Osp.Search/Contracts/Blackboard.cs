namespace Osp.Search.Contracts;

/// <summary>Where techniques publish what they have built, for the engine and for each other. Only the planner's thread changes it, and only between the engine's steps.</summary>
internal sealed class Blackboard
{
    private readonly List<IPruner> _pruners = [];

    /// <summary>Rises with each change of the <see cref="Pruners"/>. A filter of an earlier version must only be disposed.</summary>
    public int Version { get; private set; }

    /// <summary>In the order in which they are asked.</summary>
    public IReadOnlyList<IPruner> Pruners => _pruners;

    public bool WantsEveryOrder => _pruners.Exists(static pruner => pruner.WantsEveryOrder);

    /// <summary>The best guide so far. A scorer of an earlier one must only be disposed.</summary>
    public IGuide? Guide { get; set; }

    /// <summary>The engine takes a new one up by starting again.</summary>
    public ICanonicalizer? Canonicalizer { get; set; }

    /// <summary>The engine's states.</summary>
    public IStoredStates? States { get; set; }

    /// <summary>Puts a pruner in the place of an earlier one. Either may be null, to add or to withdraw.</summary>
    public void Replace(IPruner? earlier, IPruner? pruner)
    {
        int place = earlier is null ? _pruners.Count : _pruners.IndexOf(earlier);
        if (earlier is not null)
            _pruners.RemoveAt(place);
        if (pruner is not null)
            _pruners.Insert(place, pruner);
        Version++;
    }
}
