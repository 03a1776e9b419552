using Dispatch.Courier;
using OspCompiled;

namespace Dispatch;

/// <summary>A response. When a limit stopped the search, no plan earns more than <paramref name="AtMost"/>.</summary>
internal sealed record Itinerary(bool Optimal, decimal Fees, decimal AtMost, decimal Minutes, string[] Steps)
{
    public static Itinerary Of(PlanResult result) => new(result.IsOptimal, result.Utility, result.UpperBound, result.Cost, [.. result.Plan.Select(Describe)]);

    private static string Describe(PlanStep step) => step switch
    {
        Drive(_, _, var to) => $"drive to {to}",
        Collect collect => $"collect {collect.P}",
        Deliver deliver => $"deliver {deliver.P}",
        _ => step.ToString(),
    };
}
