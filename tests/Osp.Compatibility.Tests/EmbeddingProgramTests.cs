using Osp.Search;
using OspCompiled;
using Released.Ferry;

namespace Osp.Compatibility.Tests;

/// <summary>The typed API and the library, as the release's manual uses them.</summary>
public class EmbeddingProgramTests
{
    [TestCase("auto")]
    [TestCase("blind")]
    [TestCase("step")]
    [TestCase("lmcut")]
    [TestCase("ms-sd")]
    [TestCase("ms-sg")]
    public void A_compiled_problem_is_solved(string heuristic)
    {
        PlanResult result = Monday.Solve(new SolveOptions { Heuristic = heuristic, Cheapest = true, MemoryLimit = 256 << 20, Threads = 1 });

        Assert.That(result.ToString(), Is.EqualTo("Optimal: utility 7 of at most 7, cost 5.5, 3 steps"));
        Assert.That((result.Status, result.IsOptimal, result.HasPlan, result.Gap), Is.EqualTo((SolveStatus.Optimal, true, true, (decimal?)0)));
        Assert.That(result.Plan, Is.EqualTo(new PlanStep[] { new Cross(Constants.Home, Monday.Isle), new Board(Monday.Post, Monday.Isle), new Cross(Monday.Isle, Monday.Reef) }));
        Assert.That(result.Plan[1] is Board(var vehicle, _) { Action: Board.ActionName } && (Van)vehicle == Monday.Post && !Car.TryCast(vehicle, out _));
    }

    [Test]
    public async Task A_replanner_follows_edits()
    {
        using Replanner planner = Monday.CreatePlanner();
        planner.Budget = 6;
        Assert.That((planner.Solve(), planner.Utility, planner.Cost, planner.Plan.Length), Is.EqualTo((SolveStatus.Optimal, 11m, 6m, 4)));

        planner.SetUtility(Facts.Waiting(Monday.Mini, Monday.Isle), 4.25m);
        planner.SetUtility(Facts.Empty(), 2);
        planner.Forbid(new Cross(Monday.Isle, Monday.Reef));
        Assert.That((await planner.SolveAsync()).Utility, Is.EqualTo(6.25m));

        planner.Reset();
        planner.Budget -= planner.Start.Apply(new Cross(Constants.Home, Monday.Isle));
        decimal best = 0;
        planner.Improved += (_, _) => best = planner.Utility;
        planner.Begin();
        while (!planner.Advance(TimeSpan.FromMilliseconds(1)))
            Assert.That(planner.UpperBound, Is.GreaterThanOrEqualTo(7));
        Assert.That((best, planner.Check(planner.Plan) is { IsValid: true, Cost: 3.5m }), Is.EqualTo((7m, true)));

        planner.Start[Facts.Moored(Monday.Reef)] = true;
        Assert.That(Assert.Throws<AssumptionException>(() => planner.Solve())!.Atoms, Is.EquivalentTo(new[] { Facts.Moored(Monday.Isle), Facts.Moored(Monday.Reef) }));
    }

    [Test]
    public void A_state_runs_conditional_effects_and_rules()
    {
        WorldState state = Monday.Problem.CreateState();
        Assert.That(state.GetApplicableSteps().Select(step => step.ToString()), Is.EquivalentTo(new[] { "(board mini home)", "(cross home isle)" }));
        Assert.That((state.Apply(new Board(Monday.Mini, Constants.Home)), state[Facts.Empty()]), Is.EqualTo((0.5m, false)));
        Assert.That((state.Apply(Monday.Problem.GetStep("cross", "home", "isle")), state[Facts.Waiting(Monday.Mini, Monday.Isle)]), Is.EqualTo((2m, true)));
        Assert.That(state.WhyNot(new Board(Monday.Mini, Constants.Home)), Does.Contain("(moored home)"));
    }

    [Test]
    public void The_trade_off_and_the_explanation_are_right()
    {
        using Replanner planner = Monday.CreatePlanner();
        Omission omission = planner.Explain().LeftOut.Single();
        Assert.That((omission.Fact, omission.Reason, omission.BestWith!.Utility), Is.EqualTo((Facts.Waiting(Monday.Mini, Monday.Isle), OmissionReason.TradedAway, 5m)));

        planner.Budget = null;
        Assert.That(planner.FindTradeOff().Points.Select(point => (point.Cost, point.Utility)), Is.EqualTo(new[] { (0m, 1m), (2.5m, 5m), (5.5m, 7m), (6m, 11m) }));
    }

    [Test]
    public void A_builder_grounds_the_stored_domain()
    {
        var builder = new ProblemBuilder { Budget = 4 };
        (Car taxi, Port bay) = (builder.AddCar("taxi"), builder.AddPort("bay"));
        builder.Add(Facts.Moored(Constants.Home), Facts.Waiting(taxi, Constants.Home), Facts.Route(Constants.Home, bay));
        builder.SetMiles(Constants.Home, bay, 3);
        builder.SetUtility(Facts.Waiting(taxi, bay), 2);
        builder.Require(Facts.Empty());

        Assert.That(builder.Build(new GroundingOptions { MaxOperators = 100 }).Solve().ToString(), Is.EqualTo("Optimal: utility 2 of at most 2, cost 3.5, 2 steps"));
    }

    [Test]
    public void Text_is_read_at_run_time()
    {
        string domain = Path.Combine(AppContext.BaseDirectory, "Pddl", "domain.pddl");
        var problem = PlanningProblem.Load(domain, Path.Combine(AppContext.BaseDirectory, "Pddl", "monday.pddl"), new GroundingOptions { VaryUtilities = ["moored"] });
        using Replanner planner = problem.CreatePlanner();
        planner.SetUtility(problem.GetAtom("moored", "reef"), -3);
        planner.Solve();
        Assert.That((problem.Name, problem.GetObject("post").Is("vehicle"), planner.Utility), Is.EqualTo(("monday", true, 5m)));

        PddlMessage mistake = Assert.Throws<PddlException>(() => PlanningProblem.Parse(File.ReadAllText(domain), "(define (problem p) (:domain ferry) (:goal (moored bay)))"))!.Messages[0];
        Assert.That((mistake.Id, mistake.IsError, mistake.Line, mistake.Column), Is.EqualTo(("OSP0014", true, 1, 52)));
    }
}
