using System.Diagnostics;
using System.Globalization;
using Osp.Cli.Solving;
using Osp.Cli.Supervision;
using Osp.Pddl;
using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary>A stopped run still gives a valid plan and a true bound, in any phase.</summary>
internal sealed class StoppingTests
{
    private const int Loaves = 60;

    /// <summary>Any half of sixty more loaves fits the budget, which no blind search exhausts. The optimum is above 30.</summary>
    private static readonly Bakery LongSearch = Bakery.Plain
        .With("(:objects", $"(:objects {Each(loaf => loaf)}")
        .WithInit(Each(loaf => $"(dough {loaf}) (fits {loaf} tin) (= (minutes {loaf}) 1)"))
        .WithUtility(Each(loaf => $"(= (baked {loaf}) 1)") + "(= (cold stone) 2) (= (hot tin) -1)")
        .WithBound("33");

    /// <summary>Grounding has 63 to the fifth power of operators to make.</summary>
    private static readonly Bakery LongTranslation = LongSearch
        .WithPredicates("(stacked ?a ?b ?c ?d ?e - loaf)")
        .WithSections("(:action stack :parameters (?a ?b ?c ?d ?e - loaf) :effect (and (stacked ?a ?b ?c ?d ?e) (baked ?a)))");

    private static readonly string[] NoSizeLimits = ["--max-operators", "2000000000", "--max-facts", "2000000000"];

    private Scratch _scratch = null!;

    [SetUp]
    public void CreateFolder() => _scratch = new Scratch();

    [TearDown]
    public void RemoveFolder() => _scratch.Dispose();

    [Test]
    public void The_time_limit_stops_a_search() => AssertStopped(Run.Of(Solve(LongSearch, "--time-limit", "2")), 2, "timeout");

    [Test]
    public void The_time_limit_stops_a_translation_with_the_empty_plan()
    {
        var run = Run.Of(Solve(LongTranslation, ["--time-limit", "1", .. NoSizeLimits]));
        AssertStopped(run, 2, "timeout");
        Assert.That((run.Plan.Length, run.Number("utility"), run.Number("upperBound")), Is.EqualTo((0, 2m, 19m + Loaves + 2)));
    }

    [Test]
    public void With_a_hard_goal_a_stop_may_leave_no_plan()
    {
        const string Goal = "(forall (?l - loaf) (baked ?l))";
        Assert.That(Run.Of(Solve(LongTranslation.WithGoal(Goal), ["--time-limit", "1", .. NoSizeLimits])).Exit, Is.EqualTo(21));
        var run = Run.Of(Solve(LongSearch.WithGoal(Goal), "--time-limit", "2"));
        Assert.That((run.Exit, run.Status, run.Number("utility")), Is.EqualTo((23, "timeout", default(decimal?))));
        Assert.That(_scratch["plan"], Does.Not.Exist);
    }

    [Test]
    public void The_memory_limit_holds_for_the_whole_process([Values] bool whileTranslating)
    {
        const int Megabytes = 150;
        var run = Run.OfProcess(Solve(whileTranslating ? LongTranslation : LongSearch, ["--memory-limit", $"{Megabytes}", .. NoSizeLimits]));
        AssertStopped(run, 1, "memory");
        Assert.That(run.Number("peakMemoryBytes"), Is.InRange(Megabytes << 18, Megabytes << 20));
    }

    [Test]
    public void The_compiler_is_not_loaded_without_room_for_it()
    {
        var run = Run.OfProcess([.. Solve(LongSearch, "--memory-limit", "90").Select(word => word == "tables" ? "compiled" : word)]);
        AssertStopped(run, 1, "memory");
        Assert.That(run.Number("peakMemoryBytes"), Is.LessThan(90 << 20));
    }

    [Test]
    public void A_curve_that_is_stopped_in_translation_gives_the_empty_plan()
    {
        var translating = Run.Of(["curve", .. _scratch.Write(LongTranslation), "--time-limit", "500ms", .. NoSizeLimits]);
        Assert.That(translating.Exit, Is.EqualTo(2));
        Assert.That(translating.Output, Does.Match(@"\n +0 +2 +0").And.Contain("Stopped at the time limit while translating"));
    }

    [TestCase("check")]
    [TestCase("generate")]
    [TestCase("explain")]
    public void Other_commands_stop_at_a_limit_too(string command) =>
        Assert.That(Run.Of([command, .. _scratch.Write(LongTranslation), "--time-limit", "0", "--memory-limit", "16G", .. NoSizeLimits]).Exit, Is.EqualTo(21));

    [Test]
    public void A_runaway_grounding_is_refused_by_its_action()
    {
        var run = Run.Of(Solve(LongTranslation, "--max-operators", "5000"));
        Assert.That(run.Exit, Is.EqualTo(34));
        Assert.That(run.Error, Does.Contain("action 'stack'").And.Contain("--max-operators"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_request_to_terminate_ends_with_the_best_plan_so_far()
    {
        // The warning about the misspelt requirement shows that the tool is up and has read the files.
        var run = Run.OfProcess(Solve(LongSearch.With(":strips", ":strip")), process =>
        {
            process.StandardError.ReadLine();
            using Process kill = Process.Start("sh", ["-c", "kill -TERM \"$0\"", process.Id.ToString(CultureInfo.InvariantCulture)]);
            kill.WaitForExit();
        });
        AssertStopped(run, 2, "cancelled");
    }

    [Test]
    public void Work_that_ignores_cancellation_is_left_behind()
    {
        var release = new TaskCompletionSource();
        var watchdog = new Watchdog(TimeSpan.Zero);
        Assert.That(watchdog.TryRun(Limits.Default, _ => release.Task.Wait(CancellationToken.None)), Is.False);
        Assert.That(watchdog.Reasons, Is.EqualTo(StopReasons.Time));
        release.SetResult();
    }

    [Test]
    public void The_live_line_fits_the_terminal_and_gives_way_to_other_output()
    {
        using var terminal = new StringWriter { NewLine = "\n" };
        using (var line = new LiveLine(terminal, () => 16) { NewLine = "\n" })
        {
            line.Show(Phase.Translating, TimeSpan.FromSeconds(0.01), null);
            line.Show(Phase.Compiling, TimeSpan.FromSeconds(1), null);
            line.WriteLine("warning");
        }

        Assert.That(terminal.ToString(), Is.EqualTo($"\r1.00 s  compili\r\r{new string(' ', 15)}\rwarning\n"));
    }

    private static string Each(Func<string, string> text) => string.Join(" ", Enumerable.Range(0, Loaves).Select(index => text($"loaf{index}")));

    private string[] Solve(Bakery task, params string[] flags) =>
        ["solve", .. _scratch.Write(task), "--json", "--plan-file", _scratch["plan"], "--heuristic", "blind", "--engine", "tables", .. flags];

    private void AssertStopped(Run run, int exit, string status)
    {
        Assert.That(run.Exit, Is.EqualTo(exit), run.Error);
        Assert.That(run.Status, Is.EqualTo(status));
        Assert.That(run.Number("upperBound"), Is.GreaterThan(30));
        var replay = Run.Of("validate", _scratch["domain.pddl"], _scratch["problem.pddl"], _scratch["plan"], "--json");
        Assert.That((replay.Exit, replay.Number("utility"), replay.Number("cost")), Is.EqualTo((0, run.Number("utility"), run.Number("cost"))));
    }
}
