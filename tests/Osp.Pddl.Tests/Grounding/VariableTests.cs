using Osp.Model;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

public class VariableTests
{
    private const string Walk = "(:action walk :parameters (?a ?b) :precondition (at ?a) :effect (and (not (at ?a)) (at ?b)))";

    [Test]
    public void A_package_gets_one_variable_for_where_it_is()
    {
        OspTask task = Ground.Task(
            """
            (:types cup table) (:predicates (on ?c - cup ?t - table) (held ?c - cup) (free))
            (:action take :parameters (?c - cup ?t - table) :precondition (and (on ?c ?t) (free)) :effect (and (held ?c) (not (on ?c ?t)) (not (free))))
            (:action put :parameters (?c - cup ?t - table) :precondition (held ?c) :effect (and (on ?c ?t) (free) (not (held ?c))))
            """,
            """
            (:objects c d e f - cup s t u - table) (:init (free) (on c s) (on d s) (on e s) (on f s))
            (:utility (= (on c t) 1) (= (on d t) 1) (= (on e t) 1) (= (on f t) 1)) (:bound 4)
            """);
        Assert.That(Describe(task), Is.EqualTo([.. "cdef".Select(cup => $"(on {cup} s) (on {cup} t) (on {cup} u) (held {cup})"), "none (free)"]));
        Assert.That(task.Traits.MutexGroups.Select(group => group.Length), Is.EqualTo([5]));
    }

    [Test]
    public void A_position_may_take_two_arguments()
    {
        OspTask task = Ground.Task(
            "(:predicates (at ?x ?y)) (:action hop :parameters (?x ?y ?z) :precondition (at ?x ?y) :effect (and (not (at ?x ?y)) (at ?y ?z)))",
            "(:objects a b c) (:init (at a a)) (:utility (= (at c c) 1))");
        Assert.That(task.Variables.Select(variable => variable.Size), Is.EqualTo([9]));
    }

    [Test]
    public void A_domain_that_comes_ground_gets_the_same_variables()
    {
        static string Move(int from, int to, int tick) =>
            $"(:action go{from}-{to}-{tick} :precondition (and (at{from}) (t{tick})) :effect (and (not (at{from})) (at{to}) (not (t{tick})) (t{tick + 1})))";
        OspTask task = Ground.Task(
            $"(:predicates {Ground.Each(4, place => $"(at{place})")} {Ground.Each(8, tick => $"(t{tick})")}) {Ground.Each(28, index => Move(index % 4, (index + 1) % 4, index / 4))}",
            "(:init (at0) (t0)) (:utility (= (at3) 1) (= (t7) 1))");
        Assert.That(task.Variables.Select(variable => variable.Size), Is.EqualTo([4, 8]));
    }

    [Test]
    public void An_atom_and_its_spelt_out_opposite_share_a_bit()
    {
        OspTask task = Ground.Task(
            "(:predicates (open) (shut)) (:action pull :effect (and (open) (not (shut)))) (:action push :effect (and (shut) (not (open))))",
            "(:init (shut)) (:utility (= (open) 2) (= (shut) 1))");
        Assert.That(Describe(task), Is.EqualTo(["(open) (shut)"]));
    }

    [Test]
    public void Deleting_an_atom_that_may_be_false_needs_no_conditional_effect()
    {
        OspTask task = Ground.Task(
            $"(:constants pit) (:predicates (at ?a) (filled)) {Walk} (:action fill :effect (and (filled) (not (at pit))))",
            "(:objects a b c) (:init (at a)) (:utility (= (filled) 1) (= (at a) 2) (= (at pit) 4)) (:bound 1)");
        Assert.That(Describe(task), Is.EqualTo(["none (at pit)", "none (at a) (at b) (at c)", "none (filled)"]));
        Assert.That(task.Operators.SelectMany(action => action.Effects).SelectMany(effect => effect.Conditions), Is.Empty);
    }

    [Test]
    public void Only_what_can_help_is_kept()
    {
        OspTask task = Ground.Task(
            $"""
            (:predicates (at ?a) (seen ?a) (fresh) (both)) {Walk}
            (:action look :parameters (?a) :precondition (at ?a) :effect (seen ?a))
            (:action spoil :effect (not (fresh)))
            (:action straddle :parameters (?a ?b) :precondition (and (at ?a) (at ?b) (not (= ?a ?b))) :effect (both))
            """,
            "(:objects a b) (:init (at a) (fresh)) (:utility (= (seen b) 1) (= (fresh) 2) (= (both) 4))");
        Assert.That(task.Operators.Select(action => action.ToString()), Is.EquivalentTo(["(walk a b)", "(walk b a)", "(look b)"]));
        Assert.That((task.Variables.Length, task.ConstantUtility, task.MaxUtility), Is.EqualTo((2, 2, 3)));
    }

    [TestCase(4, 3, 0)]
    [TestCase(60, 1, 1)]
    public void A_negated_position_is_split_when_small_and_derived_when_large(int places, int operators, int axioms)
    {
        OspTask task = Ground.Task(
            $"(:constants p0) (:predicates (at ?a) (rung)) {Walk} (:action ring :precondition (not (at p0)) :effect (rung))",
            $"(:objects {Ground.Each(places - 1, place => $"p{place + 1}")}) (:init (at p0)) (:utility (= (rung) 3) (= (at p0) 1))");
        Assert.That((task.Operators.Count(action => action.Name.Symbol == "ring"), task.Structure.Axioms.Length), Is.EqualTo((operators, axioms)));
        Assert.That(Ground.Curve(task), Is.EqualTo([new Worth(1, 0), new Worth(3, 2), new Worth(4, 3)]));
    }

    [Test]
    public void A_rule_may_negate_a_position()
    {
        OspTask task = Ground.Task(
            $"(:constants a b) (:predicates (at ?a) (away) (near)) {Walk} (:derived (away) (and (not (at a)) (not (at b)))) (:derived (near) (not (away)))",
            "(:objects c d e f) (:init (at c)) (:utility (= (near) 3) (= (away) 1))");
        Assert.That(task.Variables.Select(variable => variable.Stratum), Is.EqualTo([-1, 1, 2, 0, 0]));
        Assert.That(Ground.Curve(task), Is.EqualTo([new Worth(1, 0), new Worth(3, 1)]));
    }

    [Test]
    public void Rules_over_static_facts_leave_no_axioms()
    {
        OspTask task = Ground.Task(
            """
            (:predicates (edge ?a ?b) (path ?a ?b) (cut ?a ?b) (sent ?a ?b))
            (:derived (path ?a ?b) (or (edge ?a ?b) (exists (?c) (and (edge ?a ?c) (path ?c ?b)))))
            (:derived (cut ?a ?b) (not (path ?a ?b)))
            (:action post :parameters (?a ?b) :precondition (cut ?a ?b) :effect (sent ?a ?b))
            """,
            "(:objects a b c) (:init (edge a b) (edge b c)) (:utility (= (sent a c) 1) (= (sent c a) 2) (= (path a c) 4))");
        Assert.That(task.Structure.Axioms, Is.Empty);
        Assert.That(Ground.Best(task), Is.EqualTo(new Worth(6, 1)));
    }

    private static IEnumerable<string> Describe(OspTask task) => task.Variables.Select(variable => string.Join(' ', variable.Values.Select(name => name?.ToString() ?? "none")));
}
