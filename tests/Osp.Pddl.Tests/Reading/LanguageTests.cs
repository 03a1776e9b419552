using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

internal sealed class LanguageTests
{
    [Test]
    public void An_effect_tree_is_flattened_without_capturing_a_shadowed_variable()
    {
        LiftedProblem problem = Read.Problem(Bakery.Plain.WithSections("""
            (:action blast :parameters (?o - oven)
              :effect (when (hot ?o) (forall (?o - oven ?l - loaf) (when (fits ?l ?o) (and (baked ?l) (increase total-cost (minutes ?l)))))))
            """));
        const string Guard = "(forall (?o-1 - oven ?l - loaf) (when (and (hot ?o) (fits ?l ?o-1))";
        Assert.That(
            new PddlPrinter(problem).Effect(problem.Domain.Actions[0]),
            Is.EqualTo($"(and {Guard} (baked ?l))) {Guard} (increase (total-cost) (minutes ?l)))))"));
    }

    [Test]
    public void Conditions_keep_their_shape()
    {
        LiftedProblem problem = Read.Problem(Bakery.Plain.WithGoal("(and (and) (forall (?x - (either loaf oven)) (imply (not (= ?x tin)) (exists (?y) (or (fits ?x ?y) (or (hot ?y)))))))"));
        Assert.That(
            new PddlPrinter(problem).Condition(problem.Goal!.Condition, Array.Empty<Parameter>()),
            Is.EqualTo("(and (forall (?x - (either loaf oven)) (or (not (not (= ?x tin))) (exists (?y - object) (or (fits ?x ?y) (hot ?y))))))"));
    }

    [Test]
    public void A_type_has_all_its_supertypes_declared_or_not()
    {
        var types = Read.Problem(Bakery.Plain.With("(:types loaf oven)", "(:types loaf - food oven loaf - ware food - thing object)")).Domain.Types;
        Assert.That(types.Single(type => type.Name == "loaf").Ancestors.Select(index => types[index].Name), Is.EquivalentTo(new[] { "object", "loaf", "food", "ware", "thing" }));
    }

    [TestCase("(:derived (a) (b)) (:derived (b) (or (a) (c))) (:derived (c) (hot tin))", 0, 0, 0)]
    [TestCase("(:derived (a) (not (b))) (:derived (b) (imply (c) (b))) (:derived (c) (not (hot tin)))", 2, 1, 0)]
    [TestCase("(:derived (a) (not (not (a)))) (:derived (b) (forall (?o) (not (a)))) (:derived (c) (and (a) (b)))", 0, 1, 1)]
    public void Strata_are_the_lowest_possible(string rules, int a, int b, int c) =>
        Assert.That(Read.Problem(WithRules(rules)).Domain.Predicates.Take(4).Select(predicate => predicate.Stratum), Is.EqualTo(new[] { a, b, c, -1 }));

    [TestCase("(:derived (a) (not (a)))")]
    [TestCase("(:derived (a) (b)) (:derived (b) (c)) (:derived (c) (imply (a) (hot tin)))")]
    public void Negation_in_a_cycle_is_an_error(string rules) =>
        Assert.That(Read.Diagnostics(WithRules(rules)).Single().Kind, Is.EqualTo(Catalogue.NotStratified));

    [TestCase("assign")]
    [TestCase("increase")]
    [TestCase("always")]
    [TestCase("at")]
    public void A_keyword_of_an_extension_may_name_a_predicate(string name) =>
        Assert.That(Read.Diagnostics(Bakery.Plain.With("(baked", $"({name}").With("(fits", "(over").With("rye", "start")), Is.Empty);

    [Test]
    public void A_requirement_alone_refuses_nothing() =>
        Assert.That(Read.Diagnostics(Bakery.Plain.With(":strips", ":durative-actions :fluents :preferences")), Is.Empty);

    private static Bakery WithRules(string rules) => Bakery.Plain.WithPredicates("(a) (b) (c)").WithSections($"(:constants tin - oven) {rules}");
}
