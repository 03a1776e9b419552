using Osp.Model;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Tests.Grounding;

/// <summary>The limit on work is what these tests measure with: enumerating parameters or multiplying out a formula would pass it at once.</summary>
public class GrowthTests
{
    private static readonly TranslateOptions Tight = new() { Limits = new Limits(MaxOperators: 5000, MaxFacts: 5000) };
    private static readonly string Hundred = Ground.Each(100, index => $"o{index}");
    private static readonly string Ring = Ground.Each(100, index => $"(next o{index} o{(index + 1) % 100})");

    [Test]
    public void Thirty_parameters_are_joined_not_enumerated()
    {
        string chain = Ground.Each(29, index => $"(next ?v{index * 7 % 29} ?v{(index * 7 % 29) + 1}) (not (= ?v{index} ?v29))");
        OspTask task = Translate(
            $"(:predicates (next ?a ?b) (at ?a)) (:action leap :parameters ({Ground.Each(30, index => $"?v{index}")}) :precondition (and {chain} (at ?v0)) :effect (and (not (at ?v0)) (at ?v29)))",
            $"(:objects {Hundred}) (:init (at o0) {Ring}) (:utility (= (at o58) 1))");
        Assert.That((task.Operators.Length, Ground.Best(task)?.Cost), Is.EqualTo((100, 2m)));
    }

    [Test]
    public void Parameters_that_occur_only_in_a_disjunction_or_a_quantifier_are_joined_too()
    {
        OspTask task = Translate(
            """
            (:predicates (next ?a ?b) (done ?a))
            (:action mark :parameters (?a ?b ?c ?d ?e)
              :precondition (or (and (next ?a ?b) (next ?b ?c) (next ?c ?d) (next ?d ?e)) (exists (?x) (and (next ?x ?a) (next ?x ?b) (next ?x ?c) (next ?x ?d) (next ?x ?e))))
              :effect (and (done ?a) (done ?e)))
            """,
            $"(:objects {Hundred}) (:init {Ring}) (:utility {Ground.Each(100, index => $"(= (done o{index}) 1)")})");
        Assert.That(task.Operators, Has.Length.EqualTo(200));
    }

    [TestCase("(forall (?x) (or (p ?x) (q ?x)))", 250)]
    [TestCase("(exists (?a ?b ?c ?d ?e ?f) (and (p ?a) (q ?b) (p ?c) (not (q ?d)) (not (p ?e)) (q ?f)))", 450)]
    [TestCase("(forall (?a ?b ?c ?d ?e ?f) (or (p ?a) (q ?b) (p ?c) (not (q ?d)) (not (p ?e)) (q ?f)))", 450)]
    public void A_small_formula_stays_small(string condition, int maxAxioms)
    {
        OspTask task = Translate(
            $"(:predicates (p ?x) (q ?x) (won)) (:action set :parameters (?x) :effect (p ?x)) (:action put :parameters (?x) :effect (q ?x)) (:action win :precondition {condition} :effect (won))",
            $"(:objects {Hundred}) (:utility (= (won) 1))");
        Assert.That(task.Operators.Count(action => action.Name.Symbol == "win"), Is.InRange(1, 16));
        Assert.That(task.Structure.Axioms, Has.Length.AtMost(maxAxioms));
    }

    [Test]
    public void A_long_chain_of_quantified_variables_is_expanded_link_by_link()
    {
        OspTask task = Translate(
            "(:predicates (link ?a ?b)) (:action join :parameters (?a ?b) :effect (link ?a ?b))",
            $"(:objects a b c d e f g h) (:goal (exists ({Ground.Each(21, index => $"?v{index}")}) (and {Ground.Each(20, index => $"(link ?v{index} ?v{index + 1}) (not (= ?v{index} ?v{index + 1}))")})))");
        int[] GoalAfter(params string[] steps) => steps.Aggregate(task.InitialState.ToArray(), (state, step) =>
        {
            task.Structure.Apply(task.Operators.Single(action => action.ToString() == step), [.. state], state);
            return state;
        });
        Assert.That(TaskStructure.Holds(task.Goal, GoalAfter("(join a b)", "(join b c)")), Is.False);
        Assert.That(TaskStructure.Holds(task.Goal, GoalAfter("(join a b)", "(join b a)")), Is.True);
    }

    [TestCase("(:action boom :parameters (?a ?b ?c ?d ?e ?f) :effect (p ?a))", "OSP0100", "5000 operators", "--max-operators")]
    [TestCase("(:action boom :effect (forall (?a ?b ?c ?d) (r ?a ?b ?c ?d)))", "OSP0101", "5000 facts", "OspMaxFacts")]
    [TestCase("(:action boom :parameters (?a ?b ?c ?d ?e ?f) :precondition (or (r ?a ?b ?c ?d) (and (= ?e ?f) (not (= ?f ?e)))) :effect (p ?a))", "OSP0102", "steps", "OspMaxOperators")]
    [TestCase("(:action boom :effect (forall (?a ?b ?c ?d) (when (p ?a) (not (p ?b)))))", "OSP0102", "conditions and effects", "--max-operators")]
    [TestCase("(:action boom :effect (forall (?a) (when (p ?a) (increase (total-cost) 1))))", "OSP0103", "12 conditions", "actions of their own")]
    public void A_runaway_action_is_refused_by_name(string action, string id, string limit, string remedy)
    {
        PddlDiagnostic refusal = Ground.Diagnose(
            $"(:predicates (p ?a) (r ?a ?b ?c ?d)) (:functions (total-cost)) {action} (:action calm :parameters (?a) :effect (p ?a))",
            $"(:objects {Hundred}) (:utility (= (p o1) 1)) (:use-cost-metric)",
            Tight).Single();
        Assert.That((refusal.Kind.Id, refusal.Kind.Severity), Is.EqualTo((id, Severity.Unsupported)));
        Assert.That(refusal.Message, Does.Contain("action 'boom'").And.Contain(limit).And.Contain(remedy));
    }

    [Test]
    public void Cancelling_stops_a_join_that_would_run_for_hours()
    {
        LiftedProblem problem = Ground.Read(
            "(:predicates (p) (r ?a ?b ?c ?d)) (:action spin :parameters (?a ?b ?c ?d ?e ?f) :precondition (and (p) (or (r ?a ?b ?c ?d) (and (= ?e ?f) (not (= ?f ?e))))) :effect (not (p)))",
            $"(:objects {Hundred}) (:init (p)) (:utility (= (p) -1))");
        using CancellationTokenSource source = new(TimeSpan.FromMilliseconds(50));
        TranslateOptions unlimited = new() { Limits = new Limits(MaxOperators: int.MaxValue) };
        Assert.That(() => Translator.Translate(problem, unlimited, new DiagnosticBag(), source.Token), Throws.InstanceOf<OperationCanceledException>());
    }

    private static OspTask Translate(string domain, string problem) => Ground.Translate(Ground.Read(domain, problem), Tight).Task;
}
