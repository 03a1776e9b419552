namespace Osp.Search.Strategies;

/// <summary>A way to find a better plan than the incumbent, or to show that there is none.</summary>
internal abstract class Strategy
{
    /// <summary>Starts over, for the incumbent's present objective.</summary>
    public abstract void Begin();

    /// <summary>Does a little work; true once no better plan can exist.</summary>
    public abstract bool Step();
}
