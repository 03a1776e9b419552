using Osp.Embedding.Tests.Harbour;
using static Osp.Embedding.Tests.Harbour.Facts;

namespace Osp.Embedding.Tests;

/// <summary>Problems from a builder and from text.</summary>
public class RunTimeProblemTests
{
    private static (ProblemBuilder Builder, Barge Barge, Berth Pier) Pier()
    {
        var builder = new ProblemBuilder();
        var (barge, pier) = (builder.AddBarge("Old Tom"), builder.AddBerth("pier"));
        builder.Add(Docked(barge, Constants.Sea), Channel(Constants.Sea, pier), Quay(pier));
        builder.SetLength(Constants.Sea, pier, 0.1m);
        return (builder, barge, pier);
    }

    [TestCase(1.1, true, 2.5)]
    [TestCase(1.09, true, 0)]
    [TestCase(1.9, false, 0)]
    [TestCase(2, false, 2.5)]
    public void A_built_problem_is_solved_exactly(decimal budget, bool useCosts, decimal expected)
    {
        var (builder, barge, pier) = Pier();
        builder.SetUtility(Unloaded(barge), 2.5m);
        (builder.Budget, builder.UseCosts) = (budget, useCosts);

        PlanResult result = builder.Build().Solve();

        Assert.That(result.Utility, Is.EqualTo(expected));
        Assert.That(result.Plan, Is.EqualTo(expected == 0 ? [] : new PlanStep[] { new Sail(barge, Constants.Sea, pier), new Unload(barge, pier) }));
        Assert.That(result.Plan.Where(step => step is not (Sail or Unload)), Is.Empty);
    }

    [Test]
    public void A_goal_alone_gets_its_cheapest_plan_or_the_reason_for_none()
    {
        var (builder, barge, _) = Pier();
        builder.Require(Busy(Constants.Sea), false);
        builder.Require(Painted(barge));
        using Replanner planner = builder.Build().CreatePlanner();

        Assert.That((planner.Solve(), planner.Cost), Is.EqualTo((SolveStatus.Optimal, 0.6m)));
        Assert.That(planner.Check().Fault, Is.EqualTo(PlanFault.GoalMissed));
        planner.Budget = 0.5m;
        Assert.That(planner.Explain() is { Result: { Status: SolveStatus.Unsolvable, Gap: null }, GoalCost: 0.6m });
    }

    [Test]
    public void A_problem_does_not_change_with_its_builder()
    {
        var (builder, barge, _) = Pier();
        builder.SetUtility(Unloaded(barge), 1);
        PlanningProblem first = builder.Build();
        builder.SetUtility(Painted(builder.AddCrane("hook")), 4);

        Assert.That((first.Solve().Utility, builder.Build().Solve().Utility), Is.EqualTo((1m, 5m)));
    }

    [Test]
    public void A_builder_refuses_what_pddl_would()
    {
        var (builder, barge, pier) = Pier();
        builder.SetUtility(Unloaded(barge), 1);

        Assert.That(() => builder.AddBerth("PIER"), Throws.ArgumentException.With.Message.Contains("already"));
        Assert.That(() => builder.Add(Quay(Calm.North)), Throws.ArgumentException.With.Message.Contains("'north'"));
        Assert.That(() => builder.Add(Busy(pier)), Throws.ArgumentException.With.Message.Contains("derived"));
        Assert.That(() => builder.SetLength(pier, pier, -1), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => builder.Build(new() { MaxOperators = 1 }), Throws.TypeOf<PddlException>().With.Message.Contains("OSP0100"));
        Assert.That(() => builder.Build(new() { VaryStart = ["chanel"] }), Throws.TypeOf<PddlException>().With.Message.Contains("chanel"));
        Assert.That(() => builder.Build(cancellationToken: new CancellationToken(true)), Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public void Text_is_solved_in_either_order_and_keeps_its_warnings()
    {
        Bakery task = Bakery.Plain.WithUtility("(= (baked rye) 1)");
        var problem = PlanningProblem.Parse(task.Problem, task.Domain);

        Assert.That(problem.Solve().Utility, Is.EqualTo(11));
        Assert.That(problem.Warnings.Select(warning => warning.Id), Is.EqualTo(new[] { "OSP0055" }));
    }

    [Test]
    public void Names_of_the_wrong_type_are_refused()
    {
        Assert.That(() => Calm.Problem.GetStep("unload", "nipper", "north"), Throws.ArgumentException.With.Message.Contains("Argument 1 of 'unload' must be of type barge"));
        Assert.That(() => Calm.Problem.GetAtom("painted", "sea"), Throws.ArgumentException.With.Message.Contains("boat or crane"));
        Assert.That(Calm.Problem.GetAtom("painted", "coal"), Is.EqualTo(Painted(Calm.Coal)));
    }

    [Test]
    public void A_builder_keeps_names_as_typed_and_lets_types_share_one()
    {
        var (builder, tom, pier) = Pier();
        var (berth, barge, crane) = (builder.AddBerth("1"), builder.AddBarge("1"), builder.AddCrane("1"));
        builder.Add(Docked(barge, berth), Quay(berth));
        builder.SetUtility(Unloaded(barge), 1);
        builder.SetUtility(Painted(crane), 2);
        builder.Require(Docked(tom, pier));
        PlanningProblem problem = builder.Build();
        PlanResult result = problem.Solve();

        Assert.That(result.Plan.Select(step => step.ToString()), Is.EquivalentTo(new[] { "(sail Old Tom sea pier)", "(unload 1 1)", "(paint 1)" }));
        Assert.That(result.Plan, Does.Contain(new Paint(crane)).And.Not.Contain(new Paint(barge)));
        Assert.That(problem.CreateState()[problem.GetAtom("docked", "1", "1")] && problem.CreateState()[Docked(new Barge("1"), new Berth("1"))]);
        Assert.That(problem.GetStep(new Paint(crane)), Is.EqualTo(new Paint(crane)));
        Assert.That(problem.GetObject("OLD TOM").Name, Is.EqualTo("Old Tom"));
        Assert.That(() => problem.GetAtom("painted", "1"), Throws.ArgumentException.With.Message.Contains("Several objects"));
        Assert.That(() => builder.AddBoat("1"), Throws.ArgumentException.With.Message.Contains("already"));
    }

    [Test]
    public void A_step_means_the_first_action_of_its_name_that_applies_and_a_borrowed_object_has_its_type()
    {
        var problem = PlanningProblem.Parse(
            """
            (define (domain d) (:types cat dog) (:predicates (fed ?x) (awake) (happy ?x))
              (:action feed :effect (awake))
              (:action feed :parameters (?c - cat) :precondition (not (fed ?c)) :effect (fed ?c))
              (:action feed :parameters (?x - (either cat dog)) :precondition (and (awake) (fed tom)) :effect (happy ?x)))
            """,
            "(define (problem p) (:domain d) (:objects tom - cat rex - dog) (:utility (= (happy tom) 2) (= (happy rex) 1)) (:bound 4))");
        using Replanner planner = problem.CreatePlanner();

        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 3m)));
        Assert.That(planner.Check(planner.Plan) is { IsValid: true, Utility: 3, Cost: 4 });
        planner.Forbid(problem.GetStep("feed", "rex"));
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 2m)));
        planner.Forbid("feed");
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 0m)));
    }

    [Test]
    public void A_problem_with_numbers_keeps_the_utility_of_a_formula_beside_an_edited_one()
    {
        Bakery task = Bakery.Plain.WithUtility("(= (and (baked rye) (baked bun)) 0.25)");
        using Replanner planner = PlanningProblem.Parse(task.Domain, task.Problem).CreatePlanner();
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 11.25m)));

        planner.SetUtility(planner.Problem.GetAtom("baked", "rye"), 1);
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 8m)));
        planner.SetUtility(planner.Problem.GetAtom("baked", "rye"), 3.125m);
        Assert.That((planner.Solve(), planner.Utility, planner.Check(planner.Plan).Utility), Is.EqualTo((SolveStatus.Optimal, 8.375m, 8.375m)));

        planner.Reset();
        planner.Budget = 8;
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 8m)));
    }

    [Test]
    public void Pddl_becomes_a_ground_task_for_the_search_library()
    {
        using var parsed = Search.Planner.Create(PlanningProblem.Parse(Bakery.Plain.Domain, Bakery.Plain.Problem).GroundTask);
        using var compiled = Search.Planner.Create(Calm.Problem.GroundTask);

        Assert.That((parsed.Solve(), parsed.Utility, compiled.Solve(), compiled.Utility), Is.EqualTo((SolveStatus.Optimal, 11L, SolveStatus.Optimal, 7L)));
    }

    [Test]
    public void A_mistake_in_text_is_thrown_with_its_place()
    {
        Bakery task = Bakery.Plain.With("(dough rye)", "(duogh rye)");

        PddlMessage message = Assert.Throws<PddlException>(() => PlanningProblem.Parse(task.Domain, task.Problem))!.Messages.Single();

        Assert.That((message.Id, message.IsError, message.Path, message.Line, message.Column), Is.EqualTo(("OSP0012", true, "problem", 3, 35)));
    }

    [Test]
    public void Files_are_loaded_and_take_generated_atoms()
    {
        string folder = Path.Combine(Repository.Root, "tests", "Osp.Embedding.Tests", "Pddl");
        using Replanner planner = PlanningProblem.Load(Path.Combine(folder, "harbour.pddl"), Path.Combine(folder, "calm.pddl")).CreatePlanner();
        planner.SetUtility(Unloaded(Calm.Grain), 20);
        planner.Solve();

        Assert.That(planner.Utility, Is.EqualTo(20));
        Assert.That(() => PlanningProblem.Load(Path.Combine(folder, "none.pddl"), folder), Throws.TypeOf<PddlException>().With.Message.Contains("no such file"));
    }
}
