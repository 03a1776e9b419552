namespace Osp.Search.Routing;

/// <summary>Counts work in ticks, each about one look at a distance, and tells when a step has gone on for long enough.</summary>
internal sealed class RoutingMeter
{
    public const int TicksPerSuccessor = 40;

    /// <summary>About a tenth of a millisecond.</summary>
    private const int TicksPerStep = 50_000;

    private long _nextPause = TicksPerStep;

    public long Ticks { get; set; }

    /// <summary>Counts more work; true if a pause is due, which the caller then takes.</summary>
    public bool Add(long ticks = 0)
    {
        if ((Ticks += ticks) < _nextPause)
            return false;
        _nextPause = Ticks + TicksPerStep;
        return true;
    }
}
