using System.Text.Json;
using Osp.Embedding.Tests.Scout;
using Osp.Embedding.Tests.Villager;
using Osp.Search;
using static Osp.Embedding.Tests.Scout.Dunes;

namespace Osp.Embedding.Tests;

/// <summary>Fluents, preferences and metrics in the generated API.</summary>
public class FluentTests
{
    private static readonly FluentTerm Battery = Scout.Fluents.Battery(), Storage = Scout.Fluents.Storage();

    [Test]
    public void A_result_has_the_metric_and_what_is_left_of_each_budget()
    {
        PlanResult result = Solve(new() { Cheapest = true });
        PlanResult copy = JsonSerializer.Deserialize<PlanResult>(JsonSerializer.Serialize(result))!;

        Assert.That(copy.ToString(), Is.EqualTo("Optimal: metric 15 of at best 15, cost 6, 6 steps"));
        Assert.That((copy.Utility, copy.Gap), Is.EqualTo((0m, (decimal?)0)));
        Assert.That(copy.Budgets, Is.EquivalentTo(new BudgetUse[] { new("(battery)", 40, 12), new("(storage)", 100, 10) }));
    }

    [Test]
    public void A_state_reads_sets_and_steps_its_fluents()
    {
        WorldState state = Problem.CreateState();
        state[Battery] = 6.5m;
        state.Apply(new Drive(Lander, Ridge));

        Assert.That((state[Battery], state[Scout.Fluents.Drain(Lander, Vent)], state.Clone()[Problem.GetFluent("BATTERY")]), Is.EqualTo(((decimal?)1.5m, (decimal?)null, (decimal?)1.5m)));
        Assert.That(state.WhyNot(new Image(Ridge)), Does.Contain("(battery) is 1.5"));
        Assert.That(JsonSerializer.Deserialize<FluentTerm>(JsonSerializer.Serialize(Scout.Fluents.Size(Arch))), Is.EqualTo(Scout.Fluents.Size(Arch)));
    }

    [Test]
    public void Budgets_and_weights_change_with_no_allocation()
    {
        using Replanner planner = CreatePlanner();
        decimal Play()
        {
            decimal total = 0;
            for (int round = 0; round < 6; round++)
            {
                planner.Start[Battery] = 12 + (9.5m * round);
                planner.Start[Storage] = 150 - (10 * round);
                planner.SetWeight("span", 2.25m * round);
                planner.Solve();
                total += planner.Metric!.Value + planner.Budgets[0].Left + planner.Check(planner.Plan).Metric!.Value;
            }

            return total;
        }

        decimal first = Play();
        long before = GC.GetAllocatedBytesForCurrentThread();
        decimal second = Play();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        // The last round has the battery for the vent, and the storage for one more picture beside it: the arch.
        Assert.That((allocated, second, planner.Metric, planner.GetWeight("span")), Is.EqualTo((0L, first, (decimal?)7, 11.25m)));
    }

    [Test]
    public void What_grounding_relied_on_is_refused_by_name()
    {
        using Replanner planner = CreatePlanner();
        Assert.That(() => planner.SetWeight("span", -1), Throws.TypeOf<AssumptionException>().With.Message.Contains("'span'"));
        Assert.That(() => planner.SetWeight("spam", 1), Throws.ArgumentException.With.Message.Contains("Did you mean 'span'?"));
        Assert.That(() => planner.SetWeight("span", 9e18m), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => planner.SetUtility(Scout.Facts.Imaged(Arch), 1), Throws.TypeOf<AssumptionException>());
        planner.Start[Scout.Fluents.Drain(Lander, Ridge)] = 1;
        Assert.That(() => planner.Solve(), Throws.TypeOf<AssumptionException>().With.Message.Contains("(drain lander ridge)"));
        planner.Reset();
        Assert.That((planner.Solve(), planner.Metric), Is.EqualTo((SolveStatus.Optimal, (decimal?)15)));
    }

    [Test]
    public void The_trade_off_over_a_budget_has_the_optimum_at_each_amount()
    {
        using Replanner planner = CreatePlanner();
        TradeOff curve = planner.FindTradeOffOver(Battery);

        Assert.That(curve.Points.Select(point => point.Cost), Is.EqualTo(new[] { 0, 10, 12, 22, 26, 28 }));
        for (int charge = 0; charge <= 40; charge++)
        {
            planner.Start[Battery] = charge;
            planner.Solve();
            Assert.That((curve.At(charge)!.Metric, planner.Check(curve.At(charge)!.Plan.AsSpan()).IsValid), Is.EqualTo((planner.Metric, true)));
        }

        using Replanner villager = MarketDay.CreatePlanner();
        Assert.That(() => villager.FindTradeOffOver(Villager.Fluents.Gold()), Throws.ArgumentException.With.Message.Contains("(gold) is no budget"));
    }

    [Test]
    public void An_explanation_names_the_budget_that_stood_in_the_way()
    {
        using Replanner planner = CreatePlanner();

        // Every step costs 1, so the ways by the ridge and by the dune are equally cheap. They drain 50 to 52.
        Assert.That(planner.Explain().LeftOut[0].ToString(), Does.Match(@"by itself, but the cheapest plan for it and the goal needs 1[012] more of \(battery\)$"));
        planner.Start[Storage] = 55;
        planner.Start[Battery] = 24;

        Assert.That(planner.Explain().LeftOut.Select(omission => omission.ToString()), Is.EqualTo(new[]
        {
            "(imaged vent), worth 12: over the budget: the cheapest plan for it needs 2 more of (battery)",
            "(imaged arch), worth 9: over the budget: the cheapest plan for it needs 5 more of (storage)",
        }));
    }

    [Test]
    public void A_builder_makes_the_problem_of_the_file()
    {
        var builder = new Villager.ProblemBuilder();
        (Place home, Place mill, Place tavern, Place market) = (builder.AddPlace("home"), builder.AddPlace("mill"), builder.AddPlace("tavern"), builder.AddPlace("market"));
        builder.Add(Villager.Facts.At(home), Villager.Facts.Hiring(mill), Villager.Facts.Hiring(tavern), Villager.Facts.Inn(tavern));
        builder.Require(Villager.Facts.At(home));
        builder.SetHours(14);
        builder.SetGold(3);
        builder.SetHunger(2);
        builder.SetWage(mill, 6);
        builder.SetWage(tavern, 4);
        builder.WeighFluent(Villager.Fluents.Gold(), -0.25m);
        foreach ((string name, Place shop, int price, int weight) in new[] { ("boots", market, 8, 10), ("lantern", market, 5, 6), ("lute", tavern, 15, 14) })
        {
            Ware ware = builder.AddWare(name);
            builder.Add(Villager.Facts.Sells(shop, ware));
            builder.SetPrice(ware, price);
            builder.Prefer(name, Villager.Facts.Owns(ware));
            builder.WeighPreference(name, weight);
        }

        Assert.That(builder.Build().Solve().Metric, Is.EqualTo(MarketDay.Solve().Metric).And.LessThan(14));
        builder.RequireWithin(Villager.Fluents.Gold(), atLeast: 15, atMost: null);
        Assert.That(builder.Build().Solve().Budgets.Single(budget => budget.Name == "(gold)").Left, Is.GreaterThanOrEqualTo(15));
        builder.SetUtility(Villager.Facts.At(mill), 1);
        Assert.That(() => builder.Build(), Throws.InvalidOperationException);
    }
}
