using Osp.Pddl.Validation;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

internal sealed class PlanValidatorTests
{
    [TestCase("(heat stone)\n(bake rye stone)\n; cost = 7 (general cost)")]
    [TestCase("(HEAT Stone) (bake\n rye stone )")]
    [TestCase("0.000: (heat stone) [3.000]\r\n3.001:   (bake rye stone)  [D:4.00; C:4.00]")]
    [TestCase("step    0: HEAT STONE\n        1: BAKE RYE STONE")]
    [TestCase("0 : (heat stone)\n1 : (bake rye stone)")]
    [TestCase("heat stone (3)\nbake rye stone (4)")]
    [TestCase("((heat stone) (bake rye stone))")]
    [TestCase("ff: parsing domain file\ndomain 'BAKERY' defined\n(odd\nff: found legal plan as follows\n\nstep    0: HEAT STONE\n 1: BAKE RYE STONE\n 2: REACH-GOAL\n\ntime spent: 0.00 seconds (in all)\n 0.00 seconds searching")]
    [TestCase("Here is the plan :)\n```lisp\n(heat stone)\n(bake rye stone)\n```\nIt costs 7.")]
    [TestCase("1. (heat stone)\n2. (bake rye stone)")]
    [TestCase("heat(stone)\n2. bake(rye, stone)")]
    [TestCase("heat( stone )\nbake(rye,stone)")]
    public void Each_planners_form_is_read(string plan) => Assert.That(Outcome(Bakery.Plain, plan), Is.EqualTo((7m, 6m)));

    [TestCase("(heat stone) (bake cake stone)", 2, "the precondition (fits cake stone) does not hold.")]
    [TestCase("(heat stone) (heat stone)", 2, "the precondition (cold stone) does not hold.")]
    [TestCase("(haet stone)", 1, "Did you mean 'heat'?")]
    [TestCase("(heat stones)", 1, "Did you mean 'stone'?")]
    [TestCase("(heat)", 1, "takes 1 argument, not 0.")]
    [TestCase("(heat rye)", 1, "'rye' is not of type oven, as ?o must be.")]
    [TestCase("(heat stone) (heat tin) (bake rye stone)", 3, "it brings the cost to 10, over the bound of 9.")]
    [TestCase("(heat stone)\n(bake (rye) stone)", 2, "Start a comment with ';'.")]
    public void The_first_failure_is_named(string plan, int step, string ending)
    {
        PlanFailure failure = Validate(Bakery.Plain, plan).Failure!;
        Assert.That(failure.Step, Is.EqualTo(step));
        Assert.That(failure.Message, Does.EndWith(ending));
    }

    [Test]
    public void A_missed_goal_names_the_object_that_misses_it() => Assert.That(
        Validate(Bakery.Plain.WithGoal("(forall (?o - oven) (and (not (= ?o rye)) (hot ?o)))"), "(heat stone)").Failure!.Message,
        Is.EqualTo("The goal (hot tin) does not hold at the end of the plan."));

    [Test]
    public void An_undefined_cost_matters_only_where_costs_count()
    {
        Bakery task = Bakery.Plain.With("(= (minutes rye) 4)", "");
        Assert.That(Validate(task, "(heat stone) (bake rye stone)").Failure!.Message, Does.Contain("(minutes rye) has no value"));
        Assert.That(Outcome(task.With("(:use-cost-metric)", ""), "(heat stone) (bake rye stone)"), Is.EqualTo((2m, 6m)));
    }

    [Test]
    public void Conditions_are_read_before_the_action_and_an_add_wins()
    {
        Bakery task = Bakery.Plain.WithUtility("(= (hot stone) 100) (= (cold stone) 1000)").WithSections("""
            (:action flip :parameters (?o - oven)
              :effect (and (when (cold ?o) (hot ?o)) (when (hot ?o) (cold ?o)) (not (hot ?o)) (not (cold ?o))
                (forall (?l - loaf) (when (and (hot ?o) (fits ?l ?o)) (and (baked ?l) (increase (total-cost) (minutes ?l)))))))
            """);
        Assert.That(Outcome(task, "(flip stone)"), Is.EqualTo((0m, 100m)));
        Assert.That(Outcome(task, "(flip stone) (flip stone)"), Is.EqualTo((6m, 1011m)));
    }

    [Test]
    public void Derived_facts_are_recomputed_stratum_by_stratum()
    {
        Bakery task = Bakery.Plain.WithPredicates("(warm ?o) (next ?a ?b) (chilly)").WithInit("(next tin stone) (next stone rye)").WithUtility("(= (chilly) -2.5)")
            .WithSections("""
                (:constants rye - loaf)
                (:derived (chilly) (not (warm rye)))
                (:derived (warm ?o) (or (hot ?o) (exists (?p) (and (next ?p ?o) (warm ?p)))))
                """);
        Assert.That(Outcome(task, ""), Is.EqualTo((0m, -2.5m)));
        Assert.That(Outcome(task, "(heat tin)"), Is.EqualTo((3m, 0m)));
    }

    [Test]
    public void The_interpreter_visits_each_state_of_the_task_once()
    {
        var interpreter = new LiftedInterpreter(Read.Problem(Bakery.Plain));
        HashSet<LiftedState> seen = [interpreter.Initial];
        for (Queue<LiftedState> open = new(seen); open.TryDequeue(out LiftedState? state);)
        {
            foreach (var successor in interpreter.Successors(state).Where(successor => seen.Add(successor.Next)))
                open.Enqueue(successor.Next);
        }

        // The stone oven is cold, or hot with any of its two loaves baked; the tin one likewise with its one.
        Assert.That(seen, Has.Count.EqualTo((1 + 4) * (1 + 2)));
    }

    private static PlanVerdict Validate(Bakery task, string plan) => new PlanValidator(Read.Problem(task)).Validate([plan]);

    private static (decimal Cost, decimal Utility) Outcome(Bakery task, string plan)
    {
        PlanVerdict verdict = Validate(task, plan);
        Assert.That(verdict.Failure, Is.Null);
        return (verdict.Cost, verdict.Utility);
    }
}
