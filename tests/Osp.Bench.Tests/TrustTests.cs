using Osp.Bench.Experiments;
using Osp.Bench.Processes;
using Osp.Bench.Results;
using Osp.Bench.Running;
using Osp.Bench.Tasks;

namespace Osp.Bench.Tests;

/// <summary>What is recorded is what happened, and is recorded once.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
internal sealed class TrustTests
{
    [TestCase(2, 0.2, 8, RunStatus.Crash)]
    [TestCase(1, 0.2, 8, RunStatus.Crash)]
    [TestCase(1, 59, 8, RunStatus.Crash)]
    [TestCase(23, 1, 900, RunStatus.Crash)]
    [TestCase(23, 58, 8, RunStatus.Timeout)]
    [TestCase(22, 1, 400, RunStatus.Memory)]
    [TestCase(24, 1, 900, RunStatus.Memory)]
    [TestCase(21, 1, 8, RunStatus.Timeout)]
    [TestCase(12, 1, 8, RunStatus.Incomplete)]
    [TestCase(13, 1, 8, RunStatus.Exhausted)]
    public void An_exit_code_counts_where_the_measurements_agree_or_the_user_declares_it(int exitCode, double seconds, long megabytes, RunStatus status)
    {
        Contender contender = Make(new("other", Command: [new("sh")], ExitCodes: new() { [21] = RunStatus.Timeout }));
        Assert.That(Verdict.Of(contender, new(Ending.Exited, exitCode, seconds, seconds, megabytes << 20), "").Status, Is.EqualTo(status));
    }

    [Test]
    public void A_missing_script_is_a_crash_with_a_log_and_a_plan_without_a_proof_has_a_status()
    {
        using Workspace space = new Workspace().WithTasks("a");
        space.Bench(space.Experiment(
            space.Fake("lost", "echo 'cannot open planner.py' >&2; exit 2", "{}"),
            space.Fake("greedy", "echo '(light)' > \"$2\"", """{ "exitCodes": { "0": "satisficing" } }""", "{plan}"),
            space.Fake("good", Workspace.Optimal))).Expect(0, "lost: 0 of 1 solved, 1 crash").Expect(0, "greedy: 0 of 1 solved, 1 satisficing");
        Assert.That(File.ReadAllText(Directory.GetFiles(space.PathOf("out/logs/lost")).Single()), Does.Contain("cannot open planner.py"));
        Assert.That(space.Results[1].Utility, Is.EqualTo(2));
    }

    [Test]
    public void A_report_has_the_wrong_answers_of_its_run_until_the_answer_is_corrected()
    {
        using Workspace space = new Workspace().WithTasks("a");
        space.Write("tasks/lamp-25/list.csv", "# mine\nTask,Utility\na.pddl,7\n./a.pddl,7\n");
        string[] command = ["run", "tasks/lamp-25/list.csv", .. space.Experiment(space.Fake("good", Workspace.Optimal))[2..]];
        space.Bench(command).Expect(1, "list.csv gives the optimal utility as 7");
        space.Bench("report", "out").Expect(1, "list.csv gives the optimal utility as 7");

        space.Write("tasks/lamp-25/list.csv", "task,utility\na.pddl,5\n");
        space.Bench(command).Expect(0);
        Assert.That(KnownOptimum.Read(space.PathOf("out")), Is.EqualTo([new KnownOptimum("lamp-25/a.pddl", "list.csv", 5)]));
    }

    [TestCase("maximize", "(heat)", 0.6666667, RunStatus.Optimal, null)]
    [TestCase("maximize", "", 0.3333333, RunStatus.Optimal, "a gives the optimal metric as 0.333")]
    [TestCase("minimize", "(heat)", 0.6666667, RunStatus.Timeout, null)]
    [TestCase("minimize", "", 0.3333333, RunStatus.Timeout, "but a has a plan of metric 0.333")]
    [TestCase("minimize", "", 0.4, RunStatus.Timeout, "reports metric 0.4, and its plan has 0.333")]
    public void A_metric_is_replayed_and_held_against_the_answer_in_its_direction(string direction, string secondStep, decimal reported, RunStatus status, string? conflict)
    {
        using Workspace space = new();
        BenchTask task = new(
            "x/p", space.Write("p.pddl", $"(define (problem p) (:domain lamp) (:init) (:goal (lit)) (:metric {direction} (/ (total-time) 3)))"), space.Write("d.pddl", Workspace.Domain), null);
        RunRecord run = PlanCheck.Apply(Samples.Run("x/p", "a", status, null) with { Metric = reported }, task, $"(light)\n{secondStep}");
        Assert.That(Agreement.Check([run], [new KnownOptimum("x/p", "list", Metric: 0.666667m)]).SingleOrDefault().Conflict, conflict is null ? Is.Null : Does.Contain(conflict));
    }

    [Test]
    public void A_task_keeps_its_name_whatever_it_is_run_with()
    {
        using Workspace space = new();
        foreach (string folder in new[] { "a", "b" })
        {
            space.Write($"{folder}/x/domain.pddl", Workspace.Domain);
            space.Write($"{folder}/x/problem.pddl", $"{Workspace.Problem} ; {folder}");
        }

        string[] options = space.Experiment(space.Fake("good", Workspace.Optimal))[2..];
        space.Bench(["run", "b", .. options]).Expect(0, "1 run to make");
        space.Bench(["run", "a", "b", .. options]).Expect(0, "1 run to make");
        Assert.That(space.Results.Select(run => run.Task), Is.EqualTo(["x/problem.pddl", "a/x/problem.pddl"]));
        Assert.That(StoredNames.Keep(new TaskFinder([], TextWriter.Null).Find([space.PathOf("a")], new()), space.Results).Single().Name, Is.EqualTo("a/x/problem.pddl"));
    }

    [Test]
    public void Output_that_cannot_be_written_is_that_and_no_lock()
    {
        using Workspace space = new();
        space.Write("file", "");
        Directory.CreateDirectory(space.PathOf("out/.results.jsonl.lock"));
        foreach (string path in new[] { "file/results.jsonl", "out/results.jsonl" })
            Assert.That(() => ResultsWriter.Open(space.PathOf(path)), Throws.TypeOf<BenchException>().With.Property("ExitCode").EqualTo(36).And.Message.StartsWith("Cannot write"));
    }

    [Test]
    public void Runs_side_by_side_share_the_cores_unless_they_name_their_threads()
    {
        Contender plain = Make(new("plain")), eight = Make(new("eight", ["--threads=8"]));
        Assert.That(new[] { plain.ShareOfCores(16, 1), plain.ShareOfCores(16, 4), plain.ShareOfCores(2, 4), eight.ShareOfCores(16, 4) }, Is.EqualTo(new int?[] { null, 4, 1, null }));
        Assert.That(plain.Request(new("x/p", "p", "d", null), "", 4).Command[^2..], Is.EqualTo(["--threads", "4"]));
        Assert.That(new Experiment([], [plain, eight], "").Threads, Is.EqualTo(8));
    }

    [TestCase("--account=lab", "--cpus-per-task=16 --mem=3000M")]
    [TestCase("--mem-per-cpu=2G", "--cpus-per-task=16")]
    public void Slurm_is_asked_for_every_thread_and_for_memory_once(string option, string arguments) =>
        Assert.That(string.Join(' ', new Slurm(null, null, null, null, [option], 2).Resources(new(60, 1000), 8)), Is.EqualTo(arguments));

    private static Contender Make(Configuration configuration) => new(configuration, new(60, 1000), "", new TaskFinder([], TextWriter.Null));
}
