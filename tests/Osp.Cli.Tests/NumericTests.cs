using System.Text.Json;
using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary>Each command on tasks with fluents, preferences and a metric.</summary>
internal sealed class NumericTests
{
    private static readonly string[] Dunes = FilesOf("scout", "dunes"), MarketDay = FilesOf("villager", "market-day");

    [Test]
    public void Solve_gives_the_metric_its_bound_and_the_budgets_that_are_left([Values("tables", "compiled")] string engine)
    {
        Run run = Run.Of(["solve", .. Dunes, "--json", "--cheapest", "--engine", engine]);

        Assert.That((run.Exit, run.Number("metric"), run.Number("metricBound"), run.Number("utility")), Is.EqualTo((0, (decimal?)15, (decimal?)15, (decimal?)0)));
        Assert.That(run.Json.GetProperty("budgets").GetRawText(), Does.Contain("""{"name":"(battery)","start":40,"left":12}""").And.Contain("""{"name":"(storage)","start":100,"left":10}"""));
    }

    [Test]
    public void The_text_names_what_is_violated_and_verbose_tells_what_ran()
    {
        Run run = Run.Of(["solve", .. Dunes, "--set", "(battery) 12", "--set", "(= (storage) 25)", "--verbose"]);

        Assert.That(run.Output, Does.Match(@"(?s)Violated:.* 12  steam.*Budgets left:.* 5  \(storage\), from 25.*Optimal: metric 25 at cost 3"));
        Assert.That(run.Error, Does.Match(@"branch and bound +\d+\.\d{3} s  expanded \d+ states"));
    }

    [TestCase("(batery) 3", "Did you mean 'battery'?")]
    [TestCase("(battery)", "Expected a fluent and its value")]
    [TestCase("(size moon) 3", "'moon'")]
    public void A_mistake_in_a_setting_is_shown_at_its_place(string setting, string said)
    {
        Run run = Run.Of(["solve", .. Dunes, "--set", setting]);

        Assert.That((run.Exit, run.Output), Is.EqualTo((31, "")));
        Assert.That(run.Error, Does.Contain("--set(1,").And.Contain(said));
    }

    [Test]
    public void Check_says_how_each_fluent_was_understood() => Assert.That(
        Run.Of(["check", .. MarketDay, "--verbose"]).Output,
        Does.Contain("(hours) is a budget").And.Contain("(gold) is a resource: more is never worse. It is no budget, because").And.Contain("(hunger) is a resource: less"));

    [Test]
    public void Curve_goes_over_any_budget_and_refuses_other_fluents()
    {
        using var scratch = new Scratch();
        Run run = Run.Of(["curve", .. Dunes, "--over", "storage", "--json", "--svg", scratch["curve.svg"]]);

        Assert.That(run.Json.GetProperty("points").EnumerateArray().Select(point => (point.GetProperty("budget").GetInt32(), point.GetProperty("metric").GetInt32())),
            Is.EqualTo(new[] { (0, 28), (20, 25), (30, 24), (50, 21), (60, 19), (80, 16), (90, 15) }));
        Assert.That(File.ReadAllText(scratch["curve.svg"]), Does.Contain(">(storage)<").And.Contain("best metric"));
        Assert.That(Run.Of(["curve", .. Dunes, "--over", "(battery)"]).Output, Does.Contain("Optimal at every use of (battery) up to 40"));
        Assert.That(Run.Of(["curve", .. MarketDay, "--over", "gold"]) is { Exit: 34, Error: var error } && error.Contains("(gold) is a resource", StringComparison.Ordinal));
    }

    [Test]
    public void Explain_names_the_budget_that_stood_in_the_way()
    {
        JsonElement first = Run.Of(["explain", .. Dunes, "--set", "(storage) 35", "--json"]).Json.GetProperty("leftOut")[0];

        Assert.That(first.GetRawText(), Does.StartWith("""{"fact":"(imaged vent)","utility":12,"reason":"overBudget",""").And.Contain("""[{"budget":"(storage)","amount":5}]"""));
    }

    [Test]
    public void Validate_replays_fluents_and_counts_violations()
    {
        using var scratch = new Scratch();
        string plan = scratch.Write("plan", "(drive lander dune)\n(image dune)\n(drive dune lander)");

        Assert.That(Run.Of(["validate", .. Dunes, plan]).Output, Does.Match(@"(?s)\(battery\) 30.*Violated:\s+layers\s+span\s+steam\s.*metric 25"));
        Assert.That(Run.Of(["validate", .. Dunes, plan, "--set", "(battery) 9"]).Output, Does.Contain("Step 3").And.Contain("(battery) is 3"));
    }

    [Test]
    public void An_endless_gain_is_refused_as_unbounded([Values("solve", "curve", "explain")] string command)
    {
        using var scratch = new Scratch();
        string task = scratch.Write("task.pddl", """
            (define (domain mint) (:functions (coins)) (:action strike :effect (increase (coins) 1)))
            (define (problem rich) (:domain mint) (:init (= (coins) 0)) (:metric maximize (coins)))
            """);
        Run run = Run.Of(command, task, "--time-limit", command == "curve" ? "0.5" : "100");

        // Each further step is a new point of the curve, so that search has no end.
        Assert.That(run.Exit, command == "curve" ? Is.AnyOf(2, 21, 34) : Is.EqualTo(34));
        Assert.That(run.Output + run.Error, Does.Not.Contain("Optimal").And.Match("unbounded|Stopped"));
    }

    [Test]
    public void The_papers_recipes_refuse_numbers_by_name() =>
        Assert.That(Run.Of(["reformulate", .. Dunes, "--to", "soft-goals"]) is { Exit: 34, Error: var error } && error.Contains("numeric fluents", StringComparison.Ordinal));

    [Test]
    public void A_task_in_standard_pddl_takes_the_work_of_its_twin_with_utilities([Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        int[] places = [.. Enumerable.Range(0, 15)], prizes = [.. places.Select(_ => random.Next(1, 50))];
        string All(Func<int, string> text) => string.Join(' ', places.Select(text));
        string roads = All(from => All(to => $"(= (way p{from} p{to}) {random.Next(5, 40)})"));
        string Task(string guard, string effect, string init, string rest) => $"""
            (define (domain walk) (:predicates (at ?p) (seen ?p)) (:functions (way ?a ?b) (fuel) (total-cost))
              (:action go :parameters (?a ?b) :precondition (and (at ?a) (not (= ?a ?b)) {guard}) :effect (and (not (at ?a)) (at ?b) (seen ?b) {effect})))
            (define (problem round) (:domain walk) (:objects {All(place => $"p{place}")}) (:init (at p0) {roads} {init}) {rest})
            """;
        using var scratch = new Scratch();
        Run Solve(string text) => Run.Of("solve", scratch.Write("task.pddl", text), "--json", "--threads", "1", "--without", "integer-programming");

        Run plain = Solve(Task("", "(increase (total-cost) (way ?a ?b))", "", $"(:utility {All(place => $"(= (seen p{place}) {prizes[place]})")}) (:bound 85) (:use-cost-metric)"));
        Run standard = Solve(Task("(>= (fuel) (way ?a ?b))", "(decrease (fuel) (way ?a ?b))", "(= (fuel) 85)",
            $"(:goal (and {All(place => $"(preference w{place} (seen p{place}))")})) (:metric minimize (+ {All(place => $"(* {prizes[place]} (is-violated w{place}))")}))"));

        Assert.That(standard.Number("metric"), Is.EqualTo(prizes.Sum() - plain.Number("utility")));
        Assert.That(standard.Number("generated"), Is.GreaterThan(5000).And.EqualTo(plain.Number("generated")).Within(20).Percent);
    }

    private static string[] FilesOf(string domain, string problem) => [.. new[] { "domain", problem }.Select(name => Path.Combine(Repository.Root, "domains", domain, name + ".pddl"))];
}
