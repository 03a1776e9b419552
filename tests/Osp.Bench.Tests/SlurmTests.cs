using Osp.Bench.Results;
using Osp.Bench.Running;

namespace Osp.Bench.Tests;

internal sealed class SlurmTests
{
    [TestCase("MaxArraySize            = 1001\nSchedulerParameters     = (null)", 1001)]
    [TestCase("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500", 500)]
    public void The_array_limit_is_the_lower_of_the_two_settings(string configuration, int limit) => Assert.That(Slurm.ArrayLimit(configuration), Is.EqualTo(limit));

    [Test]
    public void Indices_are_written_as_ranges() => Assert.That(Slurm.Ranges([7, 0, 1, 2, 4, 8]), Is.EqualTo("0-2,4,7-8"));

    [Test]
    [Category("Slurm")]
    public void A_job_array_is_cancelled_and_run_again()
    {
        if (Environment.GetEnvironmentVariable("OSP_TEST_SLURM") is null)
            Assert.Ignore("Needs the cluster of scripts/slurm-local.sh: run the tests through that script.");

        // The cluster allows three elements, so the second has b and e.
        using Workspace space = new Workspace().WithTasks("a", "b", "c", "d", "e");
        string[] command = [.. space.Experiment(space.Fake("fake", ProcessTests.HangsOnB)), "--slurm", "--slurm-time", "7", "--slurm-memory", "900M", "--slurm-option=--comment=mine"];
        string Queue() => space.Call("squeue", "--noheader", "--format=%K %P %l %m %k").Expect(0).Output.Trim();

        space.Bench([.. command, "--slurm-partition", "nowhere"]).Expect(31, "sbatch failed");
        string job = space.Bench([.. command, "--slurm-partition", "other"]).Expect(0, "5 runs in 3 shards").Output.Split(' ', ':')[3];
        Workspace.Await(() => Queue() == "1 other 7:00 900M mine" && space.Lines("group").Length == 2, "all but the second element to end");
        space.Bench(command).Expect(31, $"scancel {job}");

        space.Call("scancel", job).Expect(0);
        Workspace.Await(() => Queue() == "", "the cancelled job to end");
        Array.ForEach(["group", "daemon", "supervisor"], space.AwaitEndOf);
        Assert.That(space.Results.Select(run => run.Task).Distinct(), Is.EquivalentTo(["lamp-25/a.pddl", "lamp-25/c.pddl", "lamp-25/d.pddl"]));

        space.Write("go", "");
        space.Bench(command).Expect(0, "2 runs in 1 shard");
        Workspace.Await(() => Queue() == "", "the second job to end");
        space.Bench(command).Expect(0, "5 of 5 solved");
        Assert.That(space.Lines("started"), Is.EquivalentTo(["a", "b", "b", "c", "d", "e"]));
        Assert.That(ResultsReader.ReadFile(space.PathOf("out/results.jsonl")), Has.Count.EqualTo(5));
        Assert.That(Directory.GetFiles(space.PathOf("out/slurm"), "*.log"), Has.Length.EqualTo(4));
    }
}
