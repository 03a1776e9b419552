using System.Diagnostics;
using Osp.Bench.Results;

namespace Osp.Bench.Tests;

/// <summary>Planners that misbehave, and benchmarks that are killed.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
internal sealed class ProcessTests
{
    /// <summary>Hangs on task b while there is no file 'go', with a child and a daemon.</summary>
    internal const string HangsOnB = $"""
        echo "$task" >> "$here/started"
        if [ "$task" = b ] && [ ! -e "$here/go" ]; then
          echo $PPID > "$here/supervisor"
          (setsid sleep 100 & echo $! > "$here/daemon")
          sleep 100 & printf '%s\n' $$ $! > "$here/group"
          wait
        fi
        {Workspace.Optimal}
        """;

    [Test]
    public void Each_way_to_fail_is_recorded_as_that_and_the_rest_go_on()
    {
        using Workspace space = new Workspace().WithTasks("a");
        space.Bench(space.Experiment(
            space.Fake("segfault", "echo 'about to fall' >&2; ulimit -c 0; kill -SEGV $$"),
            space.Fake("garbage", "echo 'not json'"),
            space.Fake("unsupported", "echo 'error: durative actions' >&2; exit 34"),
            space.Fake("incumbent", """echo '{"status":"timeout","utility":2,"upperBound":5,"cost":1,"plan":["(light)"]}'; exit 2"""),
            space.Fake("full", """echo '{"status":"memory","utility":null,"plan":[]}'; exit 22"""),
            space.Fake("noisy", $"head -c 30000000 /dev/zero >&2; {Workspace.Optimal}"),
            space.Fake("good", Workspace.Optimal))).Expect(0, "good: 1 of 1 solved");

        Assert.That(space.Results.Select(run => (run.Status, run.Cause, run.Utility)), Is.EqualTo(new (RunStatus, string?, decimal?)[]
        {
            (RunStatus.Crash, "segmentation fault (SIGSEGV): about to fall", null),
            (RunStatus.Crash, "no JSON result, exit code 0", null),
            (RunStatus.Refused, "exit code 34: error: durative actions", null),
            (RunStatus.Timeout, "stopped at the limit of 60 s", 2),
            (RunStatus.Memory, "stopped at the limit of 4096 MB", null),
            (RunStatus.Optimal, null, 5),
            (RunStatus.Optimal, null, 5),
        }));
        Assert.That(File.ReadAllText(Directory.GetFiles(space.PathOf("out/logs/segfault")).Single()), Does.Contain("about to fall"));
    }

    [Test]
    public void A_planner_past_its_time_is_killed_with_all_it_started()
    {
        using Workspace space = new Workspace().WithTasks("b");
        space.Bench([.. space.Experiment(
            space.Fake("untold", HangsOnB),
            space.Fake("told", "trap '' TERM; sleep 100", arguments: "{time-limit}"),
            space.Fake("late", $"sleep 1.2; {Workspace.Optimal}", arguments: "{time-limit}")), "--time-limit", "1", "--jobs", "3"]).Expect(0);

        Assert.That(space.Results.Select(run => (run.Configuration, run.Status, run.Cause)), Is.EquivalentTo(new[]
        {
            ("untold", RunStatus.Timeout, "killed at the limit of 1 s"),
            ("told", RunStatus.Hang, "still running 3 s after its time limit"),
            ("late", RunStatus.Timeout, "finished after the limit of 1 s"),
        }));
        space.AwaitEndOf("group");
        space.AwaitEndOf("daemon");
    }

    [Test]
    public void The_memory_limit_counts_all_of_a_runs_processes()
    {
        using Workspace space = new Workspace().WithTasks("a");
        const string HoldThirtyMegabytes = "dd if=/dev/zero bs=30M count=1 | sleep 100";
        space.Bench([.. space.Experiment(space.Fake("two", $"{HoldThirtyMegabytes} & {HoldThirtyMegabytes}")), "--memory-limit", "50"]).Expect(0, "1 memory");
        Assert.That(space.Results.Single().PeakMemoryBytes, Is.GreaterThan(50 << 20));
    }

    [TestCase("KILL", 137)]
    [TestCase("TERM", 130)]
    public void After_a_signal_no_child_is_left_and_nothing_finished_is_lost_or_run_again(string signal, int exitCode)
    {
        using Workspace space = new Workspace().WithTasks("a", "b", "c");
        string[] command = space.Experiment(space.Fake("fake", HangsOnB));
        Process bench = space.Start(command);
        Workspace.Await(() => space.Lines("group").Length == 2, "the second run");
        space.Bench(command).Expect(31, "another 'osp bench run' is writing");

        space.Call("sh", "-c", $"kill -{signal} {bench.Id}").Expect(0);
        Workspace.Finish(bench).Expect(exitCode);
        Array.ForEach(["group", "daemon", "supervisor"], space.AwaitEndOf);
        Assert.That(Directory.GetDirectories(space.PathOf("tmp"), "osp-bench-*"), Is.Empty);

        File.AppendAllText(space.PathOf("out/results.jsonl"), """{"version":1,"task":"lamp-25/b.pd""");
        space.Write("go", "");
        space.Bench(command).Expect(0, "3 of 3 solved");
        Assert.That(space.Lines("started"), Is.EqualTo(["a", "b", "b", "c"]));
        Assert.That(space.Lines("out/results.jsonl"), Has.Length.EqualTo(3));
    }

    [TestCase(true)]
    [TestCase(false)]
    public void A_run_dies_with_its_supervisor(bool benchDiesToo)
    {
        using Workspace space = new Workspace().WithTasks("b", "c");
        Process bench = space.Start(space.Experiment(space.Fake("fake", HangsOnB.Replace("setsid ", "", StringComparison.Ordinal))));
        Workspace.Await(() => space.Lines("group").Length == 2, "the first run");

        space.Call("sh", "-c", $"kill -KILL {space.Lines("supervisor")[0]} {(benchDiesToo ? bench.Id : null)}").Expect(0);
        Array.ForEach(["group", "daemon"], space.AwaitEndOf);
        Workspace.Finish(bench).Expect(benchDiesToo ? 137 : 0);
        Assert.That(space.Results.Select(run => run.Status), Is.EqualTo(benchDiesToo ? [] : new[] { RunStatus.Crash, RunStatus.Optimal }));
    }
}
