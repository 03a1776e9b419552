using System.Text.RegularExpressions;

namespace Osp.Cli.Tests.Paper;

public partial class MakeTasksTests : LampTaskFixture
{
    private const string ThreeLamps = "(:goal (and (lit l1) (lit l2) (lit l3)))";

    [Test]
    public void The_bounds_are_quarters_of_the_optimal_cost_rounded_down()
    {
        string[] tasks = Make(Problem(3, ThreeLamps), "--seed", "1");

        Assert.That(tasks.Select(task => Bound().Match(task).Groups[1].Value), Is.EqualTo(new[] { "1.8", "3.7", "5.6", "7.5" }));
        Assert.That(tasks.Select(task => Bound().Replace(task[task.IndexOf('(', StringComparison.Ordinal)..], "")).Distinct().Count(), Is.EqualTo(1));
    }

    [Test]
    public void The_domain_goes_beside_the_tasks_and_replaces_no_other()
    {
        string copy = Path.Combine(Folder, "out", "domain.pddl"), text = File.ReadAllText(Domain);
        Make(Problem(3, ThreeLamps), "--seed", "1");
        File.AppendAllText(Domain, "; another");
        Make(Problem(3, ThreeLamps), "--seed", "1");

        Assert.That(File.ReadAllText(copy), Is.EqualTo(text));
        Assert.That(File.ReadAllText(Path.Combine(Folder, "out", "hall-domain.pddl")), Is.EqualTo(text + "; another"));
    }

    [Test]
    public void A_given_cost_is_taken_on_trust() =>
        Assert.That(Make(Problem(3, ThreeLamps), "--seed", "1", "--best-cost", "40").Select(task => Bound().Match(task).Groups[1].Value), Is.EqualTo(new[] { "10", "20", "30", "40" }));

    [Test]
    public void Goals_are_worth_10_and_a_twentieth_of_the_facts_1_to_5()
    {
        Dictionary<string, string> utilities = Utilities(Make(Problem(400, ThreeLamps), "--seed", "7", "--best-cost", "8")[0]);

        Assert.That(utilities.Where(entry => entry.Value == "10").Select(entry => entry.Key), Is.EquivalentTo(new[] { "lit l1", "lit l2", "lit l3" }));
        Assert.That(utilities, Has.Count.EqualTo(3 + 40));
        Assert.That(utilities.Values.Distinct(), Is.EquivalentTo(new[] { "1", "2", "3", "4", "5", "10" }));
    }

    [Test]
    public void The_seed_decides_the_bytes()
    {
        string problem = Problem(20, ThreeLamps);
        string[] first = Make(problem, "--seed", "0");

        Assert.That(Make(problem, "--seed", "0"), Is.EqualTo(first));
        Assert.That(Make(problem, "--seed", "1"), Is.Not.EqualTo(first));

        // Worked out apart from the product, from the method in docs/cli.md.
        Assert.That(Utilities(first[0]).Skip(3).Select(entry => $"{entry.Key}: {entry.Value}"), Is.EqualTo(new[] { "lit l6: 1", "lit l10: 5" }));
    }

    [Test]
    public void A_plan_of_the_classical_task_earns_every_goal_at_the_full_bound()
    {
        Make(Problem(3, ThreeLamps), "--seed", "1");
        string plan = Path.Combine(Folder, "plan");
        File.WriteAllText(plan, "(light l1)\n(light l2)\n(light l3)\n");

        Assert.That(Run("validate", Domain, Path.Combine(Folder, "out", "hall-100.pddl"), plan).Output, Does.Contain("cost 7.5, utility 30"));
        Assert.That(Run("validate", Domain, Path.Combine(Folder, "out", "hall-75.pddl"), plan).ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void Quantified_negated_and_derived_goals_become_utilities() => Assert.That(
        Utilities(Make(Problem(2, "(:goal (and (bright) (forall (?l - lamp) (not (fresh ?l)))))"), "--seed", "1")[0]),
        Is.EquivalentTo(new Dictionary<string, string> { ["bright"] = "10", ["fresh l1"] = "-10", ["fresh l2"] = "-10" }));

    [TestCase("(:goal (or (lit l1) (lit l2)))", "1", 34, "hall.pddl:4:")]
    [TestCase("(:goal (and (lit l1) (fresh l1)))", "1", 11, "no plan")]
    [TestCase("(:utility (= (lit l1) 1))", "1", 31, "not a classical task")]
    [TestCase(ThreeLamps, "1.5", 36, "--seed takes a whole number")]
    public void What_the_recipe_cannot_take_is_refused_and_nothing_is_written(string sections, string seed, int exitCode, string message)
    {
        var result = Run("make-tasks", Domain, Problem(3, sections), "--seed", seed, "--output", Folder);

        Assert.That(result.ExitCode, Is.EqualTo(exitCode));
        Assert.That(result.Error, Does.Contain(message));
        Assert.That(Directory.GetFiles(Folder), Has.Length.EqualTo(2));
    }

    private static Dictionary<string, string> Utilities(string task) =>
        Utility().Matches(task[task.IndexOf("(:utility", StringComparison.Ordinal)..]).ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value);

    [GeneratedRegex(@"\(:bound ([\d.]+)\)")]
    private static partial Regex Bound();

    [GeneratedRegex(@"\(= \((.+?)\) (-?\d+)\)")]
    private static partial Regex Utility();

    private string[] Make(string problem, params string[] options)
    {
        string folder = Path.Combine(Folder, "out");
        var result = Run(["make-tasks", Domain, problem, "--output", folder, .. options]);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return [.. new[] { 25, 50, 75, 100 }.Select(percentage => File.ReadAllText(Path.Combine(folder, $"hall-{percentage}.pddl")))];
    }
}
