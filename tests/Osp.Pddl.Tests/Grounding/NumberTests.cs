using Osp.Model;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

public class NumberTests
{
    [TestCase("0.3", 3, 3)]
    [TestCase("0.2999", 2, 2)]
    public void Decimals_are_exact_and_the_bound_rounds_down(string bound, long units, int utility)
    {
        OspTask task = Ground.Task(Domain("0.1", "0.20"), Problem("1", "2", bound));
        Assert.That((task.CostScale.Digits, task.Bound, Ground.Best(task)?.Utility), Is.EqualTo((1, units, (decimal)utility)));
    }

    [Test]
    public void Values_may_take_62_bits()
    {
        OspTask task = Ground.Task(Domain("2000000000000000000", "2000000000000000001"), Problem("2000000000000000000", "2000000000000000001", "4000000000000000000"));
        Assert.That(Ground.Best(task), Is.EqualTo(new Worth(2000000000000000001, 2000000000000000001)));
    }

    [Test]
    public void A_bound_that_no_plan_can_reach_is_no_bound()
    {
        Assert.That(Ground.Task(Domain("1", "2"), Problem("1", "2", "9000000000000000000")).Bound, Is.EqualTo(OspTask.NoBound));
    }

    [TestCase("5000000000000000000", "1", "1", "1", "9", "cost 5000000000000000000 of action 'one'")]
    [TestCase("1000000000000", "0.000000001", "1", "1", "9", "unit is 0.000000001")]
    [TestCase("1", "1", "3000000000000000000", "-3000000000000000000", "9", "sum of the utilities")]
    [TestCase("4000000000000000000", "4000000000000000000", "1", "1", "5000000000000000000", "bound 5000000000000000000")]
    [TestCase("100000000000000) (increase (total-cost) 0.000000000000000001", "1", "1", "1", "9", "too many digits")]
    public void What_cannot_be_held_exactly_is_refused(string first, string second, string firstUtility, string secondUtility, string bound, string message)
    {
        var refusal = Ground.Diagnose(Domain(first, second), Problem(firstUtility, secondUtility, bound)).Single();
        Assert.That(refusal.Kind.Id, Is.EqualTo("OSP0104"));
        Assert.That(refusal.Message, Does.Contain(message));
    }

    [Test]
    public void A_conditional_cost_is_read_in_the_state_before()
    {
        OspTask task = Ground.Task(
            """
            (:predicates (wet) (done)) (:functions (total-cost))
            (:action dry :effect (and (not (wet)) (increase (total-cost) 2)))
            (:action paint :effect (and (done) (not (wet)) (increase (total-cost) 1) (when (wet) (increase (total-cost) 5))))
            """,
            "(:init (wet)) (:utility (= (done) 1)) (:use-cost-metric)");
        Assert.That(Ground.Best(task), Is.EqualTo(new Worth(1, 3)));
    }

    private static string Domain(string first, string second) =>
        $"(:predicates (p) (q)) (:functions (total-cost)) (:action one :effect (and (p) (increase (total-cost) {first}))) (:action two :effect (and (q) (increase (total-cost) {second})))";

    private static string Problem(string first, string second, string bound) => $"(:utility (= (p) {first}) (= (q) {second})) (:bound {bound}) (:use-cost-metric)";
}
