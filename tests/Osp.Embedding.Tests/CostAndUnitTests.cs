using Osp.Embedding.Tests.Harbour;
using Osp.Model;
using Osp.Search.Heuristics;
using static Osp.Embedding.Tests.Harbour.Calm;
using static Osp.Embedding.Tests.Harbour.Facts;

namespace Osp.Embedding.Tests;

/// <summary>Edits that change the unit in which the search counts.</summary>
public class CostAndUnitTests
{
    private static readonly Sail Inbound = new(Coal, Constants.Sea, Calm.Lock);

    [Test]
    public void A_heuristic_of_ones_own_is_told_the_present_units()
    {
        OspTask? seen = null;
        using Replanner planner = CreatePlanner(new() { CustomHeuristic = (task, _) => new AtMost((seen = task).UtilityScale, 15) });
        planner.SetUtility(Unloaded(Grain), 7.25m);
        planner.SetCost(Inbound, 0.125m);
        planner.Budget = 6.125m;

        Assert.That((planner.Solve(), planner.Utility, planner.UpperBound, planner.Cost), Is.EqualTo((SolveStatus.Optimal, 14.25m, 14.25m, 6.125m)));
        Assert.That((seen!.UtilityScale.ToDecimal(seen.MaxUtility), seen.CostScale.ToDecimal(seen.Bound)), Is.EqualTo((14.25m, 6.125m)));
    }

    [Test]
    public void States_and_analyses_follow_a_new_cost()
    {
        using Replanner planner = CreatePlanner();
        planner.SetCost(Inbound, 3 + Math.Exp(-7));

        Assert.That((planner.Solve(), planner.Utility, planner.Start.CostOf(Inbound)), Is.EqualTo((SolveStatus.Optimal, 4m, (decimal?)3.000911882m)));
        Assert.That(planner.Explain().LeftOut.Single().LeastCost, Is.EqualTo(6.000911882m));
        planner.Budget = 7;
        Assert.That(planner.FindTradeOff().Points.Select(point => point.Cost), Is.EqualTo(new[] { 0, 3, 6.000911882m }));

        planner.ResetCost(Inbound);
        Assert.That((planner.Solve(), planner.Utility, planner.ToResult().Cost), Is.EqualTo((SolveStatus.Optimal, 7m, 6m)));
    }

    [Test]
    public void A_cost_that_cannot_be_exact_is_refused_at_the_call()
    {
        using Replanner planner = CreatePlanner();
        planner.SetCost(Inbound, 0.000000001m);

        foreach (decimal unfit in (decimal[])[-1, (decimal)Math.Exp(-7), 5e9m])
            Assert.That(() => planner.SetCost(new Unload(Coal, North), unfit), Throws.TypeOf<ArgumentOutOfRangeException>());
        planner.SetCost(Inbound, 5e9m);
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 4m)));
    }

    private sealed class AtMost(Scale unit, decimal utility) : IOspHeuristic
    {
        public long UpperBound(ReadOnlySpan<int> state, long budget) => unit.TryToUnits(utility, out long units) ? units : long.MaxValue;
    }
}
