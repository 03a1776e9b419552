using Osp.Embedding.Tests.Harbour;
using static Osp.Embedding.Tests.Harbour.Facts;
using static Osp.Embedding.Tests.Harbour.Storm;

namespace Osp.Embedding.Tests;

/// <summary>Cases beside the random ones of <see cref="EditedProblem"/>.</summary>
public class GoalAndFilterTests
{
    [Test]
    public void States_checks_and_analyses_follow_the_goal()
    {
        using Replanner planner = CreatePlanner();
        planner.Require(Unloaded(Grain));

        Assert.That((planner.Solve(), planner.Utility, planner.Start.IsGoal, planner.Check().Fault), Is.EqualTo((SolveStatus.Optimal, 4m, false, PlanFault.GoalMissed)));
        Assert.That(planner.Explain().LeftOut.Single().Reason, Is.EqualTo(OmissionReason.ConflictsWithGoal));
        Assert.That(planner.FindTradeOff().Points.Select(point => (point.Cost, point.Utility)), Is.EqualTo(new[] { (3m, 4m) }));

        planner.Require(Quay(Constants.Sea));
        Assert.That((planner.Solve(), planner.Explain().IsGoalUnreachable), Is.EqualTo((SolveStatus.Unsolvable, true)));

        planner.ClearGoal();
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 7m)));
    }

    [Test]
    public void A_goal_that_the_ground_task_cannot_ask_for_is_refused_at_the_call()
    {
        using Replanner planner = CreatePlanner();
        Bakery hopeless = Bakery.Plain.WithGoal("(fits cake stone)");
        using Replanner empty = PlanningProblem.Parse(hopeless.Domain, hopeless.Problem).CreatePlanner();
        using Replanner whole = PlanningProblem.Parse(hopeless.Domain, hopeless.Problem, new() { VaryUtilities = ["baked"] }).CreatePlanner();
        whole.ClearGoal();

        Assert.That(() => planner.Require(Painted(Jib)), Throws.TypeOf<AssumptionException>().With.Message.Contains("OspVaryUtilities"));
        Assert.That(() => planner.Require(Docked(Coal, North), false), Throws.TypeOf<AssumptionException>().With.Message.Contains("alternatives"));
        Assert.That(empty.ClearGoal, Throws.TypeOf<AssumptionException>().With.Message.Contains("OspVaryUtilities"));
        Assert.That((whole.Solve(), whole.Utility), Is.EqualTo((SolveStatus.Optimal, 11m)));
    }

    [Test]
    public void A_filter_is_asked_anew_for_each_search_and_one_that_throws_spoils_nothing()
    {
        using Replanner planner = CreatePlanner();
        Berth? closed = Constants.Sea;
        planner.StepFilter = step => step is not Sail(_, var from, _) || from != closed!.Value;
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 4m)));
        Assert.That(planner.Check(new PlanStep("sail", [Coal, Constants.Sea, Storm.Lock])).Fault, Is.EqualTo(PlanFault.Forbidden));

        closed = null;
        Assert.That(() => planner.Solve(), Throws.InvalidOperationException);

        closed = North;
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 7m)));
    }
}
