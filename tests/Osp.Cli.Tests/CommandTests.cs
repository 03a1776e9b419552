using Osp.Testing;

namespace Osp.Cli.Tests;

internal sealed class CommandTests
{
    private Scratch _scratch = null!;
    private string[] _files = null!;

    [SetUp]
    public void WriteTask()
    {
        _scratch = new Scratch();
        _files = _scratch.Write(Bakery.Plain);
    }

    [TearDown]
    public void RemoveTask() => _scratch.Dispose();

    [Test]
    public void People_get_the_plan_what_it_gains_and_what_it_leaves_out()
    {
        _scratch.Write(Bakery.Plain.WithUtility("(= (hot tin) -0.5) (= (hot stone) -4)"));
        Assert.That(Solve().Output.ReplaceLineEndings("\n"), Does.StartWith("""
            Plan:
              (heat tin)
              (bake cake tin)
            Gains:
              8  (baked cake)
            Penalties:
              -0.5  (hot tin)
            Left out:
              6  (baked rye)
              5  (baked bun)

            Optimal: utility 7.5 at cost 8 of 9, in 2 steps.
            """));
    }

    [Test]
    public void The_json_fields_stay_as_they_are()
    {
        Run run = Solve("--json", "--heuristic", "blind");
        Assert.That(run.Json.EnumerateObject().Select(field => field.Name), Is.SupersetOf(new[]
        {
            "status", "utility", "upperBound", "cost", "plan", "initialUpperBound", "maxUtility", "expanded", "generated", "stored",
            "peakMemoryBytes", "translateSeconds", "compileSeconds", "searchSeconds",
        }));
        Assert.That((run.Number("initialUpperBound"), run.Number("maxUtility")), Is.EqualTo((19m, 19m)));
    }

    [Test]
    [SetCulture("de-DE")]
    public void The_bound_can_be_replaced([Values("8", "8.5")] string bound)
    {
        Assert.That(Solve("--json", "--bound", bound, "--plan-file", _scratch["plan"]).Number("utility"), Is.EqualTo(8));
        Assert.That(File.ReadAllText(_scratch["plan"]), Is.EqualTo("(heat tin)\n(bake cake tin)\n; cost = 8 (general cost)\n"));
        Assert.That(_scratch.Names, Is.EquivalentTo(new[] { "domain.pddl", "problem.pddl", "plan" }));
    }

    [TestCase("--heuristic ms-sd")]
    [TestCase("--heuristic LMCUT --search astar")]
    [TestCase("--heuristic step --guidance ms-sg")]
    [TestCase("--threads 2 --time-limit 1e6 --memory-limit 1000000")]
    public void Each_way_to_search_finds_the_optimum(string flags)
    {
        Run run = Solve(["--json", .. flags.Split(' ')]);
        Assert.That((run.Exit, run.Number("utility")), Is.EqualTo((0, 11m)));
        Assert.That(run.Number("initialUpperBound"), Is.InRange(11, 19));
    }

    [Test]
    public void Cheapest_breaks_a_tie_by_cost()
    {
        _scratch.Write(Bakery.Plain.WithSections("(:action buy :parameters (?l - loaf) :effect (and (baked ?l) (increase (total-cost) 20)))").With("(:bound 9)", ""));
        Assert.That(Solve("--json", "--cheapest").Number("cost"), Is.EqualTo(17));
    }

    [TestCase("--heuristic lmcat", "Did you mean 'lmcut'?")]
    [TestCase("--engine jit", "auto, compiled, tables")]
    [TestCase("--bound -1", "--bound takes a number")]
    [TestCase("--bound 1,5", "--bound takes a number")]
    [TestCase("--time-limit NaN", "--time-limit takes a number")]
    [TestCase("--time-limit", "--time-limit")]
    [TestCase("--memory-limit 2X", "--memory-limit takes a whole number")]
    [TestCase("--threads 0", "--threads takes a whole number")]
    [TestCase("--max-depth 99999", "to 10000")]
    [TestCase("--search astar --guidance lmcut", "--guidance does not go")]
    [TestCase("--time-limt 5", "Did you mean '--time-limit'?")]
    [TestCase("extra.pddl", "'extra.pddl' is not expected")]
    public void A_mistake_on_the_command_line_is_named(string flags, string said) => AssertFails(Solve(flags.Split(' ')), 36, said);

    [Test]
    public void A_missing_command_or_argument_is_named()
    {
        AssertFails(Run.Of(), 36, "solve");
        AssertFails(Run.Of("slove"), 36, "Did you mean 'solve'?");
        AssertFails(Run.Of("solve"), 36, "DOMAIN is missing");
        AssertFails(Run.Of("solve", _files[0], "--jsno"), 36, "Did you mean '--json'?");
        AssertFails(Run.Of("validate", _files[0]), 36, "PLAN is missing");
    }

    [Test]
    public void A_plan_file_that_cannot_be_written_is_refused_before_the_search()
    {
        AssertFails(Solve("--plan-file", _scratch["no/such/folder"]), 36, "folder does not exist");
        AssertFails(Solve("--plan-file", _scratch["."]), 36, "not the name of a file");
        AssertFails(Solve("--plan-file", _files[1]), 36, "one of the input files");
        Assert.That(File.ReadAllText(_files[1]), Is.EqualTo(Bakery.Plain.Problem));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_plan_is_written_through_a_link()
    {
        File.CreateSymbolicLink(_scratch["link"], _scratch.Write("plan", "old"));
        Solve("--plan-file", _scratch["link"]);
        Assert.That(File.ReadAllText(_scratch["plan"]), Does.StartWith("(heat stone)"));
    }

    [TestCase("(baked rye)", "(bakes rye)", 31, "problem.pddl(6,17): error OSP0012")]
    [TestCase("(baked rye)", "(baked rey)", 31, "Did you mean 'rye'?")]
    [TestCase("(fits ?l ?o))", "(fits ?l))", 31, "'fits' takes 2 arguments")]
    [TestCase("(minutes cake) 5))", "(minutes cake) 5)", 31, "    3 |   (:init")]
    [TestCase("(:bound 9)", "(:bound -9)", 31, "bound")]
    [TestCase("(minutes cake) 5", "(minutes cake) -5", 31, "(minutes cake)")]
    [TestCase("(:action heat", "(:durative-action heat", 34, "durative")]
    [TestCase("(not (dough ?l))", "(decrease (total-cost) 1)", 34, "total-cost")]
    public void Bad_input_is_refused_by_each_command(string right, string wrong, int exit, string said)
    {
        _scratch.Write(Bakery.Plain.With(right, wrong));
        AssertFails(Solve("--json"), exit, said);
        AssertFails(Run.Of(["check", .. _files]), exit, said);
        AssertFails(Run.Of(["generate", .. _files]), exit, said);
        AssertFails(Run.Of(["validate", .. _files, _scratch.Write("plan", "")]), exit, said);
    }

    [Test]
    public void What_is_no_pddl_file_is_refused()
    {
        AssertFails(Run.Of("solve", _files[0], _scratch.Write("empty.pddl", "")), 31, "empty.pddl(1,1)");
        AssertFails(Run.Of("solve", _files[0], _scratch["."]), 31, "it is a folder");
        AssertFails(Run.Of("solve", _files[0], ""), 31, "no such file");
        AssertFails(Run.Of("solve", _files[0], typeof(Run).Assembly.Location), 31, "Osp.Cli.Tests.dll(");
    }

    [Test]
    public void The_deepest_formula_allowed_is_solved()
    {
        const int Pairs = 4990;
        _scratch.Write(Bakery.Plain.With(":precondition (cold ?o)", $":precondition {string.Concat(Enumerable.Repeat("(or (hot ?o) (and (cold ?o) ", Pairs))}{new string(')', 2 * Pairs)}"));
        AssertFails(Solve(), 34, "--max-depth");
        Assert.That(Solve("--json", "--max-depth", "10000", "--plan-file", _scratch["plan"]).Number("utility"), Is.EqualTo(11));
        Assert.That(Run.Of(["validate", .. _files, _scratch["plan"], "--max-depth", "10000"]).Exit, Is.Zero);
    }

    [Test]
    public void Check_passes_a_domain_alone_and_a_task_with_warnings()
    {
        Assert.That(Run.Of("check", _files[0]).Output, Does.StartWith("Domain bakery: 5 predicates, 2 actions. No errors, 0 warnings."));
        var run = Run.Of(["check", .. _scratch.Write(Bakery.Plain.With("(fits cake tin)", ""))]);
        Assert.That(run.Exit, Is.Zero);
        Assert.That(run.Error, Does.Contain("warning OSP0110").And.Contain("(baked cake)"));
    }

    [Test]
    public void Validate_gives_the_worth_of_a_plan_or_its_first_failure()
    {
        string[] command = ["validate", .. _files, _scratch.Write("plan", "(heat stone)\n(bake rye stone)\n")];
        Assert.That(Run.Of(command).Output, Does.StartWith("The plan is valid: 2 steps, cost 7, utility 6."));
        Assert.That(Run.Of([.. command, "--bound", "6", "--json"]).Number("failedStep"), Is.EqualTo(2));

        _scratch.Write("plan", "(heat stone)\n(bake cake tin)\n");
        var run = Run.Of(command);
        Assert.That(run.Exit, Is.EqualTo(1));
        Assert.That(run.Output, Does.Contain("plan(2,1): error OSP0081: Step 2, (bake cake tin), fails: the precondition (hot tin) does not hold."));
    }

    private static void AssertFails(Run run, int exit, string said)
    {
        Assert.That((run.Exit, run.Output), Is.EqualTo((exit, "")), run.Error);
        Assert.That(run.Error, Does.Contain(said));
    }

    private Run Solve(params string[] flags) => Run.Of(["solve", .. _files, .. flags]);
}
