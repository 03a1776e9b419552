using Osp.Model;

namespace Osp.Search.MultiCost;

/// <summary>A cost function that a plan must keep within a bound, such as battery or time.</summary>
public sealed class SecondaryCost
{
    /// <summary>Creates a secondary cost function.</summary>
    /// <param name="costs">The cost of each operator, 0 to <see cref="OspTask.MaxMagnitude"/>.</param>
    /// <param name="bound">The most that a plan may cost, in the same range; or <see cref="OspTask.NoBound"/>.</param>
    public SecondaryCost(ImmutableArray<long> costs, long bound)
    {
        if (costs.Any(cost => cost is < 0 or > OspTask.MaxMagnitude))
            throw new ArgumentException("A secondary cost is negative or too large.", nameof(costs));
        if (bound < 0 || (bound > OspTask.MaxMagnitude && bound != OspTask.NoBound))
            throw new ArgumentOutOfRangeException(nameof(bound), bound, "The bound is negative or too large.");
        Costs = costs;
        Bound = bound;
    }

    /// <summary>The cost of each operator.</summary>
    public ImmutableArray<long> Costs { get; }

    /// <summary>The most that a plan may cost, or <see cref="OspTask.NoBound"/>.</summary>
    public long Bound { get; }
}
