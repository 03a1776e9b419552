using Osp.Model;

namespace Osp.Pddl.Tests.Grounding;

public class WarningTests
{
    private const string Domain = """
        (:predicates (at ?a) (road ?a ?b) (lost)) (:functions (total-cost) (toll ?a))
        (:derived (lost) (forall (?a) (not (at ?a))))
        (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b)) :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?b))))
        """;

    private const string Objects = "(:objects a b c d e f g h i j)";

    [Test]
    public void A_sound_task_has_none_even_where_an_action_is_of_no_use()
    {
        Assert.That(Messages("(:init (at a) (road a b)) (:utility (= (at a) 1))"), Is.Empty);
    }

    [Test]
    public void Unreachable_utilities_are_named_up_to_a_few()
    {
        string[] messages = Messages($"(:init (at a) (road a b)) (:utility {string.Concat("bcdefghij".Select(place => $"(= (at {place}) 1)"))})");
        Assert.That(messages, Has.Length.EqualTo(5));
        Assert.That(messages[0], Is.EqualTo("OSP0110 (at c) can never be true, so its utility adds nothing."));
        Assert.That(messages[4], Does.EndWith("The same goes for 3 more utilities."));
    }

    [Test]
    public void An_action_that_never_applies_is_named()
    {
        Assert.That(Messages("(:init (at a) (road b c)) (:utility (= (at a) 1))"), Is.EqualTo(["OSP0111 Action 'go' can never apply in problem 'p'."]));
    }

    [Test]
    public void A_function_with_no_value_is_named_once_and_blocks_what_lies_behind()
    {
        string[] messages = Messages("(:init (at a) (road a b) (road a c) (road a d) (road c e) (= (toll b) 1) (= (toll e) 1)) (:utility (= (at e) 1)) (:use-cost-metric)");
        Assert.That(messages, Has.Length.EqualTo(2));
        Assert.That(messages[0], Does.Match(@"^OSP0112 \(toll [cd]\) has no value"));
        Assert.That(messages[1], Does.StartWith("OSP0110 (at e)"));
    }

    [TestCase("(road b a)")]
    [TestCase("(at c)")]
    [TestCase("(and (at a) (at b))")]
    public void A_goal_that_never_holds_gives_a_task_with_no_plan(string goal)
    {
        string problem = $"(:init (at a) (road a b)) (:utility (= (at b) 1)) (:goal {goal})";
        OspTask task = Ground.Task(Domain, $"{Objects} {problem}");
        Assert.That(Messages(problem), Has.One.StartsWith("OSP0113"));
        Assert.That((Ground.Best(task), task.Operators.Length), Is.EqualTo(((Testing.Worth?)null, 0)));
    }

    [TestCase("lost", "is derived")]
    [TestCase("raod", "no such predicate")]
    public void Only_a_basic_predicate_may_vary(string name, string reason)
    {
        Assert.That(Messages("(:utility (= (at a) 1))", new TranslateOptions { VaryingPredicates = [name] }), Has.One.StartsWith("OSP0105").And.One.Contains(reason));
    }

    private static string[] Messages(string problem, TranslateOptions? options = null) =>
        [.. Ground.Diagnose(Domain, $"{Objects} {problem}", options).Select(diagnostic => $"{diagnostic.Kind.Id} {diagnostic.Message}")];
}
