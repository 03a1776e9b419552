namespace Osp.Search.Routing;

/// <summary>A task as a routing problem. Once it is built any thread may read it.</summary>
internal sealed class RoutingModel(RouteOrigin origin, RouteSupplies supplies) : IDisposable
{
    public RouteOrigin Origin => origin;

    public RouteSupplies Supplies => supplies;

    /// <summary>One for each mover.</summary>
    public List<RoadMap> Roads { get; } = [];

    public List<RouteStop> Stops { get; } = [];

    public List<RouteJob> Jobs { get; } = [];

    /// <summary>Each mover's first stop.</summary>
    public List<RouteStop> Starts { get; } = [];

    /// <summary>The stops with which each mover's route may end. The first is the goal's, or else the open end.</summary>
    public List<List<RouteStop>> Ends { get; } = [];

    /// <summary>Stops that gain nothing, but refill a supply or reset a variable that jobs compete for. A tour may have each many times.</summary>
    public List<RouteStop> Refills { get; } = [];

    /// <summary>The supplies' levels at the start, and then the packed state if any variable is tracked.</summary>
    public long[] Start { get; set; } = [];

    /// <summary>For each word of that state, the bits of the variables that several jobs touch; empty if there are none.</summary>
    public long[] Contested { get; set; } = [];

    /// <summary>The utility of the start, without that of the movers' places.</summary>
    public double BaseUtility { get; set; }

    /// <summary>Whether a tour that does not fit has just too much in it, and nothing in the wrong order.</summary>
    public bool IsAdditive { get; set; }

    public void Dispose() => Roads.ForEach(roads => roads.Dispose());
}
