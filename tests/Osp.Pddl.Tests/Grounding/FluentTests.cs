using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

internal sealed class FluentTests
{
    private const string Places = "(:objects a b c) (:init (at a) (= (km a b) 2) (= (km b c) 3) (= (km c a) 4) (= (km b a) 2))";

    [TestCase("(>= (f) (km ?a ?b))", "(decrease (f) (km ?a ?b))", "(= (f) 6)", "")]
    [TestCase("(<= (+ (f) (km ?a ?b)) (cap))", "(increase (f) (km ?a ?b))", "(= (f) 1) (= (cap) 7)", "")]
    [TestCase("(>= 2 (+ (/ (km ?a ?b) 3) (f)))", "(assign (f) (+ (f) (/ (km ?a ?b) 3)))", "(= (f) 0)", "")]
    [TestCase("", "(increase (total-cost) (km ?a ?b))", "", "(<= (total-cost) 6)")]
    public void A_twin_with_a_fluent_and_preferences_is_the_same_task(string guard, string update, string values, string goal)
    {
        OspTask plain = Ground.Task(
            Roads("", "(increase (total-cost) (km ?a ?b))"), $"{Places} (:utility (= (seen b) 4) (= (seen c) 2.5) (= (at c) -1)) (:bound 6) (:use-cost-metric)");
        OspTask twin = Ground.Task(Roads(guard, update), $"""
            {Places} (:init {values}) (:goal (and {goal} (preference b (seen b)) (preference c (seen c)) (preference home (not (at c)))))
            (:metric minimize (+ (* 4 (is-violated b)) (* (is-violated c) 2.5) (is-violated home)))
            """);

        Assert.That(Shape(twin), Is.EqualTo(Shape(plain)));
        Assert.That(twin.Structure.Numerics.Fluents, Is.Empty);
        Assert.That(twin.Structure.Numerics.Resources.Single().Start, Is.EqualTo(plain.Bound));
        Assert.That(twin.Operators.Select(action => action.Numeric.Uses.Single()), Is.EqualTo(plain.Operators.Select(action => new ResourceUse(0, -action.Cost, action.Cost))));
    }

    [TestCase("(< (f) 5)", "(assign (f) 5)", FluentRole.Resource, "more is never worse")]
    [TestCase("(< (f) 5)", "(increase (f) 1)", FluentRole.Resource, "more is never worse")]
    [TestCase("(< (f) 5)", "(increase (f) 2)", FluentRole.Field, "from 0 to 6. It is no budget, because action 'other' limits it from above")]
    [TestCase("(< (f) 2)", "(assign (f) 5)", FluentRole.Field, "from 0 to 5")]
    [TestCase("(< (f) 5)", "(assign (f) 5) (seen ?a)", FluentRole.Field, "neither more nor less")]
    [TestCase("(not (= (f) 1))", "(seen ?a)", FluentRole.Field, "rules out a single value")]
    [TestCase("", "(scale-up (f) 2)", FluentRole.Field, "from 0 up. It is no budget, because action 'other' changes it by an amount that depends on the state")]
    [TestCase("", "(when (> (f) 1) (seen ?a))", FluentRole.Field, "an effect of action 'other' depends on it")]
    [TestCase("", "(decrease (f) 1)", FluentRole.Budget, "only runs towards its limit")]
    public void A_second_action_decides_what_a_tank_is(string guard, string effect, object role, string said)
    {
        string domain = $"{Roads("(>= (f) (km ?a ?b))", "(decrease (f) (km ?a ?b))")} (:action other :parameters (?a) :precondition (and (at ?a) {guard}) :effect (and {effect}))";
        FluentUse use = Ground.Translate(Ground.Read(domain, $"{Places} (:init (= (f) 3)) (:utility (= (seen c) 1))")).Numbers.Fluents.Single();
        Assert.That(use.Role, Is.EqualTo(role));
        Assert.That(use.Explanation, Does.Contain(said));
    }

    [TestCase("", false, FluentRole.Resource)]
    [TestCase("", true, FluentRole.Field)]
    [TestCase("(:bound 9)", false, FluentRole.Field)]
    public void A_clock_is_a_resource_only_where_waiting_is_free(string bound, bool mayChangeBound, object role)
    {
        LiftedProblem problem = Ground.Read(
            """
            (:predicates (served)) (:functions (clock))
            (:action wait :precondition (< (clock) 4) :effect (assign (clock) 4))
            (:action serve :precondition (and (>= (clock) 4) (<= (clock) 5)) :effect (and (served) (increase (clock) 1)))
            """,
            $"(:init (= (clock) 0)) (:utility (= (served) 1)) {bound}");
        Translation translation = Ground.Translate(problem, new TranslateOptions { MayChangeBound = mayChangeBound });
        Assert.That(translation.Numbers.Fluents.Single().Role, Is.EqualTo(role));
        Assert.That(translation.Numbers.MayChangeBound, Is.EqualTo(role is FluentRole.Field));
        Assert.That(string.Concat(new LabelSearch(translation.Task).Run()!.Plan), Is.EqualTo("(wait)(serve)"));
    }

    [Test]
    public void A_divisor_that_its_guard_rules_out_at_first_has_a_range()
    {
        OspTask task = Ground.Task(
            """
            (:functions (share) (people))
            (:action divide :precondition (>= (people) 2) :effect (assign (share) (/ 6 (people))))
            (:action invite :precondition (< (people) 3) :effect (increase (people) 1))
            """,
            "(:init (= (share) 0) (= (people) 0)) (:metric maximize (share))");
        Assert.That(string.Concat(new LabelSearch(task).Run()!.Plan), Is.EqualTo("(invite)(invite)(divide)"));
    }

    [Test]
    public void The_cheapest_plan_for_a_goal_stays_classical_and_has_a_metric()
    {
        Translation translation = Ground.Translate(Ground.Read(
            Roads("(>= (f) 1)", "(decrease (f) 1) (increase (total-cost) (km ?a ?b))"), $"{Places} (:init (= (f) 2) (= (total-cost) 10)) (:goal (at c)) (:metric minimize (total-cost))"));
        Assert.That(translation.Task.Traits.IsClassical && translation.Task.Operators.All(action => action.Numeric.Penalty == 0));
        Assert.That(translation.Numbers.Metric!.ValueOf(0, new LabelSearch(translation.Task).Run()!.State.Cost), Is.EqualTo(new Rational(15)));
    }

    [TestCase("", "(:metric minimize (* (f) (f)))", "OSP0033")]
    [TestCase("", "(:metric minimize (cap))", "OSP0106")]
    [TestCase("", "(:metric minimize (/ (f) 0))", "OSP0106")]
    [TestCase("(increase (total-cost) (- 1 (km ?a ?b)))", "(:metric minimize (total-cost))", "OSP0019")]
    [TestCase("(increase (f) (* 9e18 9e18))", "(:metric minimize (f))", "OSP0104")]
    [TestCase("(when (at ?b) (increase (f) (cap)))", "(:metric minimize (f))", "OSP0112")]
    [TestCase("(increase (f) (/ 1 (- (km ?a ?b) 2)))", "(:metric minimize (f))", "OSP0114")]
    [TestCase("(when (seen ?b) (assign (f) 0))", "(:metric minimize (f))", "OSP0115")]
    public void Grounding_reports(string effect, string metric, string id) =>
        Assert.That(Ground.Diagnose(Roads("", $"(increase (f) (km ?a ?b)) {effect}"), $"{Places} (:init (= (f) 0)) {metric}").Select(found => found.Kind.Id), Does.Contain(id));

    [TestCase("(f) 80", null)]
    [TestCase("F = 80", null)]
    [TestCase("(= (f) 80)", null)]
    [TestCase("(f)", "such as '(battery) 80'")]
    [TestCase("(cpa) 80", "'cap'?")]
    [TestCase("(km a d) 80", "'d' is not declared")]
    [TestCase("(km a) 80", "takes 2 arguments")]
    [TestCase("(f) many", "Expected a number")]
    [TestCase("(km a b) -1", "cannot be negative")]
    [TestCase("(f 80", "closed")]
    public void A_start_value_is_set_from_text(string setting, string? error)
    {
        DiagnosticBag diagnostics = new();
        LiftedProblem problem = Ground.Read(Roads("(>= (f) 1)", "(decrease (f) 1) (increase (total-cost) (km ?a ?b))"), $"{Places} (:init (= (f) 2)) (:goal (at c))");
        LiftedProblem? edited = StartValues.Override(problem, new SourceFile("setting", setting), diagnostics);
        if (error is null)
            Assert.That(Ground.Translate(edited!).Task.Structure.Numerics.Resources.Single().Start, Is.EqualTo(80));
        else
            Assert.That((edited, diagnostics.Items.Single().Message.Contains(error, StringComparison.Ordinal)), Is.EqualTo(((LiftedProblem?)null, true)), diagnostics.Items[0].Message);
    }

    [Test]
    public void The_standard_cases_have_their_stated_optima()
    {
        if (Repository.Shared is null)
            Assert.Ignore("The shared benchmarks are absent.");
        string root = Path.Combine(Repository.Shared!, "benchmarks");
        string[][] rows = [.. File.ReadLines(Path.Combine(root, "suites", "standard.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => row[2] + row[3] != "")];
        Assert.That(rows, Is.Not.Empty);
        foreach (string[] row in rows)
        {
            string path = Path.Combine(root, row[0]);
            Translation translation = Ground.Translate(LiftedBruteForce.Read(File.ReadAllText(Path.Combine(Path.GetDirectoryName(path)!, row[1])), File.ReadAllText(path)));
            GroundState end = new LabelSearch(translation.Task).Run()!.State;
            long utility = end.Utility(translation.Task);
            decimal found = row[3] == "" ? translation.Task.UtilityScale.ToDecimal(utility) : translation.Numbers.Metric!.ValueOf(utility, end.Cost).ToDecimal();
            Assert.That(found, Is.EqualTo(decimal.Parse(row[3] == "" ? row[2] : row[3], System.Globalization.CultureInfo.InvariantCulture)), row[0]);
        }
    }

    private static string Roads(string guard, string update) => $"""
        (:predicates (at ?a) (seen ?a)) (:functions (km ?a ?b) (f) (cap))
        (:action go :parameters (?a ?b) :precondition (and (at ?a) {guard}) :effect (and (not (at ?a)) (at ?b) (seen ?b) {update}))
        """;

    private static IEnumerable<string> Shape(OspTask task) =>
    [
        .. task.Variables.Select(variable => string.Join(' ', variable.Values)),
        .. task.Operators.Select(action => $"{action} {string.Concat(action.Preconditions)} {string.Concat(action.Effects.Select(effect => effect.Fact))} {action.Numeric.Penalty}"),
        .. task.Rewards.Select(reward => $"{reward.Name} {reward.Fact} {reward.Value} {task.UtilityScale}"),
    ];
}
