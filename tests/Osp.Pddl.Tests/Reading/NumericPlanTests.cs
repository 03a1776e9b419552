using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Tests.Grounding;
using Osp.Pddl.Validation;

namespace Osp.Pddl.Tests.Reading;

internal sealed class NumericPlanTests
{
    private static readonly LiftedProblem Garden = Ground.Read(
        """
        (:types bed tool) (:predicates (wet ?b - bed) (shaded ?b - bed) (held ?t - tool)) (:functions (can) (spare) (depth ?b - bed))
        (:action use :parameters (?b - bed)
          :precondition (and (>= (can) (/ 1 3)) (preference cool (shaded ?b)))
          :effect (and (wet ?b) (decrease (can) (/ 1 3)) (increase (total-cost) (/ 2 3))))
        (:action use :parameters (?t) :effect (held hose))
        (:action swap :effect (and (assign (can) (spare)) (assign (spare) (can))))
        (:action dig :parameters (?a ?b - bed) :effect (and (assign (depth ?a) 1) (scale-down (depth ?b) (spare))))
        """,
        """
        (:objects herbs roses - bed hose - tool) (:init (shaded herbs) (= (can) 1) (= (spare) 0) (= (depth herbs) 2))
        (:goal (forall (?b - bed) (preference all (wet ?b)))) (:bound 2)
        (:metric minimize (+ (total-cost) (* 10 (is-violated all)) (* 100 (is-violated cool)) (/ (total-time) 7) (spare)))
        """);

    [Test]
    public void A_plan_has_its_exact_metric_and_its_violations()
    {
        PlanVerdict verdict = Validate("(use roses) (use roses) (use roses)");
        Assert.That((verdict.Failure, verdict.Cost, verdict.Metric), Is.EqualTo(((PlanFailure?)null, 2m, new Rational(312) + new Rational(3, 7))));
        Assert.That(verdict.Violations, Is.EqualTo(new Dictionary<string, int> { ["all"] = 1, ["cool"] = 3 }));
    }

    [Test]
    public void Right_hand_sides_are_read_before_the_step() =>
        Assert.That(Validate("(swap)").State.Fluents.Where(pair => pair.Key.Arguments.IsEmpty).OrderBy(pair => pair.Key.Symbol).Select(pair => pair.Value), Is.EqualTo(new Rational[] { 0, 1 }));

    [TestCase("(use herbs)", 1)]
    [TestCase("(use hose)", 2)]
    [TestCase("(swap) (use herbs)", 2)]
    public void A_step_is_the_first_action_of_its_name_that_applies(string plan, int dry) =>
        Assert.That((Validate(plan).IsValid, Validate(plan).Violations["all"]), Is.EqualTo((true, dry)));

    [TestCase("(dig roses herbs)", "it divides by zero.")]
    [TestCase("(swap) (dig herbs roses)", "(depth roses) has no value.")]
    [TestCase("(swap) (dig herbs herbs)", "it changes (depth herbs) twice, and only increases and decreases add up.")]
    public void A_step_without_a_result_is_named(string plan, string ending) => Assert.That(Validate(plan).Failure!.Message, Does.EndWith(ending));

    [Test]
    public void A_false_comparison_shows_its_values() => Assert.That(
        new PlanValidator(Ground.Read("(:functions (f)) (:action go :precondition (> (f) 0) :effect (decrease (f) 1.5))", "(:init (= (f) 1))")).Validate(["(go)", "(go)"]).Failure!.Message,
        Does.EndWith("the precondition (> (f) 0), where (f) is -0.5, does not hold."));

    private static PlanVerdict Validate(string plan) => new PlanValidator(Garden).Validate([plan]);
}
