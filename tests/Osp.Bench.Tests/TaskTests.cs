using Osp.Bench.Tasks;

namespace Osp.Bench.Tests;

internal sealed class TaskTests
{
    [TestCase("x/domain.pddl", "x/p01.pddl", "x/p01.pddl")]
    [TestCase("x/p01-domain.pddl x/p02-domain.pddl", "x/p01-airport1.pddl", "x/p01-airport1.pddl")]
    [TestCase("x/domain_p01.pddl x/domain_p02.pddl", "x/p01.pddl", "x/p01.pddl")]
    [TestCase("x/domain.pddl y/domain.pddl", "x/instances/instance-1.pddl", "x/instances/instance-1.pddl")]
    [TestCase("x/domains/domain-1.pddl x/domains/domain-2.pddl", "x/instances/instance-1.pddl", "x/instances/instance-1.pddl")]
    [TestCase("deep/x/LAMP.PDDL", "deep/x/P1.PDDL", "x/P1.PDDL")]
    public void A_problem_finds_the_first_of_these_domain_files(string domains, string problem, string name)
    {
        using Workspace space = new();
        string[] written = [.. domains.Split(' ').Select(domain => space.Write(domain, Workspace.Domain))];
        string path = space.Write(problem, Workspace.Problem.Replace("(:init)", $"(:init {string.Concat(Enumerable.Repeat("(lit)\n", 2000))})", StringComparison.Ordinal));
        Assert.That(Find(space.Root), Is.EqualTo([new BenchTask(name, path, written[0], null)]));
    }

    [Test]
    public void A_file_that_is_no_pddl_is_left_out_with_a_warning_and_a_loop_of_links_ends()
    {
        using Workspace space = new Workspace().WithTasks("a");
        space.Write("tasks/notes.pddl", "to do");
        Directory.CreateSymbolicLink(space.PathOf("tasks/lamp-25/again"), space.PathOf("tasks"));
        using StringWriter warnings = new();
        Assert.That(new TaskFinder([], warnings).Find([space.PathOf("tasks")], new()), Has.Count.EqualTo(1));
        Assert.That(warnings.ToString(), Does.Contain("notes.pddl is left out"));
    }

    [TestCase("name\nx", "list.tsv(1,1): the first line")]
    [TestCase("utility\ttask\n5\tnone.pddl", "list.tsv(2,3): there is no file none.pddl")]
    [TestCase("task\n\na\tb", "list.tsv(3,1): the line has 2 cells")]
    public void A_mistake_in_a_list_is_told_at_its_place(string text, string message)
    {
        using Workspace space = new();
        Assert.That(() => Find(space.Write("list.tsv", text)), Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }

    [Test]
    public void Names_grow_only_where_they_would_collide() => Assert.That(
        TaskNames.Assign(["/r/2008/x/p.pddl", "/r/2011/x/p.pddl", "/r/2011/y/p.pddl"]).Values, Is.EquivalentTo(["2008/x/p.pddl", "2011/x/p.pddl", "y/p.pddl"]));

    [TestCase("barman-opt11-100/p.pddl", "barman-opt11", "100", "p.pddl")]
    [TestCase("ipc-2025/p.pddl", "ipc-2025", null, "p.pddl")]
    [TestCase("grid-25/problems/p.pddl", "grid", "25", "problems/p.pddl")]
    public void A_name_gives_the_domain_and_the_suite(string name, string domain, string? suite, string problem) =>
        Assert.That(TaskNames.Split(name), Is.EqualTo((domain, suite, problem)));

    [Test]
    public void A_sample_depends_on_the_seed_and_the_names_alone()
    {
        string[] names = [.. Enumerable.Range(0, 100).Select(i => $"x/p{i}.pddl")];
        string[] sample = [.. new TaskSelection(null, 3, 1).Apply(names)];

        // The three lowest SHA-256 hashes of "1:NAME".
        Assert.That(sample, Is.EqualTo(["x/p10.pddl", "x/p77.pddl", "x/p91.pddl"]));
        Assert.That(new TaskSelection(null, 3, 1).Apply(names.Reverse()), Is.EqualTo(sample));
        Assert.That(new TaskSelection(null, 20, 1).Apply(names), Is.SupersetOf(sample));
        Assert.That(new TaskSelection(null, 3, 2).Apply(names), Is.Not.EqualTo(sample));
    }

    private static List<BenchTask> Find(string source) => new TaskFinder([], TextWriter.Null).Find([source], new());
}
