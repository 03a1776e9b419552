using Osp.Bench.Results;
using Osp.Testing;

namespace Osp.Bench.Tests;

[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
internal sealed class RunTests
{
    [Test]
    public void Our_own_planner_goes_from_a_folder_to_every_report()
    {
        using Workspace space = new();
        space.Bench("run", Path.Combine(Repository.Root, "domains"), "--filter", "crater|morning", "--out", "out", "--heuristic", "blind", "--heuristic", "auto", "--jobs", "2")
            .Expect(0, "auto: 2 of 2 solved");
        Assert.That(space.Results, Has.Count.EqualTo(4).And.All.Matches<RunRecord>(run => run is { Plan.Length: > 0, Expanded: > 0, MaxUtility: > 0, CpuSeconds: > 0 }));

        space.Bench("report", "out").Expect(0, "Sum equal");
        space.Bench("report", "out", "--html", "r/a.html", "--markdown", "r/a.md", "--csv", "r/a.csv", "--latex", "r/a.tex", "--lab", "r/properties").Expect(0);
        Assert.That(Directory.GetFiles(space.PathOf("r")).Select(Path.GetFileName), Is.SupersetOf(["a.html", "a.md", "a-search-time.svg", "a.csv", "a.tex", "properties"]));
    }

    [Test]
    public void Another_planner_gets_its_arguments_untouched_and_its_output_is_read_by_patterns()
    {
        const string Name = "a b;$(echo x)'\"{plan}";
        using Workspace space = new Workspace().WithTasks(Name);
        space.Write("tasks/a.sas", "translated\n");
        space.Write("lists/list.tsv", $"task\tutility\tbound\tsas\nlamp-25/{Name}.pddl\t5\t2\ta.sas\n");
        string[] command = space.Experiment(
            space.Fake(
                "sweeper",
                """printf '%s\n' "$@" "$(cat)" > "$here/seen"; printf 'Expanded 1\nExpanded 42\nSearch time: 1.5e-1s\n'; exit 13""",
                """{ "stdin": "{file:sas}", "exitCodes": { "13": "exhausted" }, "patterns": { "expanded": "^Expanded (\\d+)$", "searchSeconds": "time: (.+)s" } }""",
                "astar(bound={column:bound+1}){{}}"),
            space.Fake("writer", @"printf '(LIGHT )\n(heat)\n; cost = 2\n' > sas_plan", """{ "planFile": "sas_plan" }"""));
        command = ["run", "lists/list.tsv", "--root", "tasks", .. command[2..]];
        space.Bench(command).Expect(0);

        Assert.That(space.Lines("seen"), Is.EqualTo([space.PathOf($"tasks/lamp-25/{Name}.pddl"), "astar(bound=3){}", "translated"]));
        Assert.That(space.Results[0] is { Status: RunStatus.Exhausted, IsSolved: true, Expanded: 42, SearchSeconds: 0.15 }, $"{space.Results[0]}");
        Assert.That(space.Results[1] is { Status: RunStatus.Optimal, Utility: 5, Cost: 2, Plan: ["(light)", "(heat)"] }, $"{space.Results[1]}");

        space.Write("tasks/a.sas", "translated anew\n");
        space.Bench(command).Expect(31, "what 'sweeper' reads for it has changed");
    }

    [Test]
    public void Wrong_answers_fail_the_command_and_fail_it_again_when_nothing_is_left_to_run()
    {
        using Workspace space = new Workspace().WithTasks("a");
        string[] command = space.Experiment(
            space.Fake("good", Workspace.Optimal),
            space.Fake("modest", "echo '(light)' > \"$2\"", "{}", "{plan}"),
            space.Fake("planless", "true", "{}", "{plan}"),
            space.Fake("backwards", "echo '(heat)' > \"$2\"", "{}", "{plan}"),
            space.Fake("torn", "echo '(light' > \"$2\"", "{}", "{plan}"),
            space.Fake("boaster", Workspace.Optimal.Replace("\"utility\":5", "\"utility\":6", StringComparison.Ordinal)));
        space.Bench(command).Expect(1);
        space.Bench(command).Expect(1, "0 runs to make")
            .Expect(1, "modest gives the optimal utility as 2, but good gives the optimal utility as 5")
            .Expect(1, "planless: claims an optimum and gives no plan")
            .Expect(1, "backwards: invalid plan: Step 1")
            .Expect(1, "torn: the plan cannot be validated")
            .Expect(1, "boaster: reports utility 6, and its plan has 5");
        space.Bench("report", "out").Expect(1, "5 wrong answers");
    }

    [Test]
    public void An_optimum_is_held_against_the_answer_file_and_against_the_list()
    {
        using Workspace space = new Workspace().WithTasks("a");
        space.Write("answers.tsv", "task\tutility\ntasks/lamp-25/a.pddl\t7\n");
        string[] command = space.Experiment(space.Fake("good", Workspace.Optimal));
        space.Bench([.. command, "--answers", "answers.tsv"]).Expect(1, "answers.tsv gives the optimal utility as 7");
        space.Bench(["run", "answers.tsv", .. command[2..]]).Expect(1, "answers.tsv gives the optimal utility as 7");
    }

    [Test]
    public void Changed_settings_or_inputs_are_refused_and_new_tasks_are_added()
    {
        using Workspace space = new Workspace().WithTasks("a");
        string[] command = space.Experiment(space.Fake("fake", Workspace.Optimal));
        space.Bench(command).Expect(0);

        space.Bench([.. command, "--time-limit", "5"]).Expect(31, "the limits were 60 s and 4096 MB, and are now 5 s and 4096 MB");
        space.Bench(space.Experiment(space.Fake("fake", Workspace.Optimal, arguments: "--fast"))).Expect(31, "the command was");
        space.Bench(space.Experiment(space.Fake("fake", "exit 1"))).Expect(31, "another build");
        space.Experiment(space.Fake("fake", Workspace.Optimal));
        space.Write("tasks/lamp-25/domain.pddl", $"{Workspace.Domain} ; edited");
        space.Bench(command).Expect(31, "domain file has changed");

        space.WithTasks("b").Bench(command).Expect(0, "1 run to make");
        Assert.That(space.Results, Has.Count.EqualTo(2));
    }

    [Test]
    public void Shards_split_the_tasks_and_merge()
    {
        using Workspace space = new Workspace().WithTasks("a", "c", "d", "e", "f");
        string[] command = space.Experiment(space.Fake("fake", ProcessTests.HangsOnB));
        space.Bench([.. command, "--shard", "1/3"]).Expect(0, "2 of 2 solved");
        space.Bench([.. command, "--shard", "3/3"]).Expect(0, "1 of 1 solved");
        space.Bench(command).Expect(0, "2 runs to make");

        Assert.That(space.Lines("started"), Is.EqualTo(["a", "e", "d", "c", "f"]));
        Assert.That(space.Lines("out/results.jsonl"), Has.Length.EqualTo(5));
        Assert.That(space.Bench("report", "out", "--csv", "all.csv").Expect(0).Error, Is.Empty);
        Assert.That(space.Lines("all.csv"), Has.Length.EqualTo(1 + 5));
    }

    [TestCase("--shard 0/2", 36, "I from 1 to N")]
    [TestCase("--jobs 0", 36, "--jobs must be at least 1")]
    [TestCase("--time-limit soon", 36, "time limit must be above 0")]
    [TestCase("--heuristic blnd", 36, "Configuration 'blnd'")]
    [TestCase("--heuristc blind", 36, "no option --heuristc")]
    [TestCase("--slurm-time 5", 36, "needs --slurm")]
    [TestCase("--filter (", 36, "--filter")]
    [TestCase("--filter zebra", 31, "names like lamp-25/a.pddl")]
    [TestCase("--answers none.tsv", 31, "none.tsv")]
    public void A_mistake_on_the_command_line_is_told_before_anything_runs(string words, int exitCode, string message)
    {
        using Workspace space = new Workspace().WithTasks("a");
        space.Bench([.. space.Experiment(space.Fake("fake", Workspace.Optimal)), .. words.Split(' ')]).Expect(exitCode, message);
        Assert.That(Directory.Exists(space.PathOf("out")), Is.False);
    }
}
