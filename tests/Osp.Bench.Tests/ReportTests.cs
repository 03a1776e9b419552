using System.Text.Json.Nodes;
using Osp.Bench.Reports;
using Osp.Bench.Results;
using static Osp.Bench.Tests.Samples;

namespace Osp.Bench.Tests;

internal sealed class ReportTests
{
    private static readonly RunRecord[] Runs =
    [
        Run("same-25/p", "a", seconds: 8), Run("same-25/p", "b", seconds: 4) with { MaxUtility = 20, InitialUpperBound = 10 },
        Run("differs-100/p", "a", seconds: 8), Run("differs-100/p", "b", seconds: 1),
        Run("differs-25/p", "a"), Run("differs-25/p", "b", RunStatus.Memory, 1) with { MaxUtility = 10, InitialUpperBound = 5 },
    ];

    [Test]
    public void Coverage_is_by_domain_and_suite_with_equal_rows_folded()
    {
        Table table = Tables.Coverage(Study(Runs));
        Assert.That(table.Groups, Is.EqualTo([("", 2), ("25%", 2), ("100%", 2)]));
        Assert.That(Rows(table), Is.EqualTo(["differs|2|1*|0|1|1", "Sum equal|1|1|1|0|0", "Sum all|3|2*|1|1|1"]));
    }

    [Test]
    public void Speed_is_a_geometric_mean_over_the_tasks_that_both_solve() => Assert.That(Rows(Tables.Speed(Study(Runs))), Is.EqualTo(["b|2|4.00|2.00|4.00|"]));

    [Test]
    public void Rates_and_sizes_leave_out_runs_too_small_to_measure()
    {
        Study study = Study(
            Run("x/big", "a", seconds: 4) with { Expanded = 6_000_000, Stored = 4_000_000, PeakMemoryBytes = 100_000_000 },
            Run("x/tiny", "a", seconds: 0.01) with { Expanded = 5, Stored = 5, PeakMemoryBytes = 30_000_000 });
        Assert.That(Rows(Tables.Summary(study)), Is.EqualTo(["a|2|0|0|0|3,000,000|25.0"]));
    }

    [Test]
    public void Estimates_use_the_optimum_that_any_configuration_proved()
    {
        Study study = Study(Runs);
        Assert.That(Metrics.Estimates(study, study.Series[1]).Select(point => (study.Tasks[point.Task], point.Blind, point.Informed)), Is.EqualTo([("differs-25/p", 0.5, 1.0), ("same-25/p", 0.25, 0.5)]));
        Assert.That(Figures.All(study).Select(figure => figure.Key), Is.EqualTo(["solved", "search-time", "time", "estimates-b"]));
    }

    [Test]
    public void Published_runs_count_on_our_tasks_alone()
    {
        using Workspace space = new();
        string answers = space.Write("a.tsv", "task\tutility\ttheirs\nosp/same-25/p\t5\t900\nosp/differs-25/p\t5\t2\nosp/differs-100/p\t\t\nosp/more-25/p\t1\t1\n");
        Study study = new([("out", [.. Runs])], answers, ["theirs"]);
        Assert.That(Rows(Tables.Summary(study))[^1], Does.StartWith("theirs (published)|2|1|"));
        Assert.That(Rows(Tables.Coverage(study))[^1], Is.EqualTo("Sum all|3|2*|1|2*|1*|1*|0"));
    }

    [Test]
    public void Folders_merge_only_where_settings_and_inputs_are_the_same()
    {
        RunRecord first = Run("x/1", "a"), second = Run("x/2", "a");
        Assert.That(new Study([("old", [first]), ("new", [second])]).Series.Select(series => series.Name), Is.EqualTo(["a"]));

        Study apart = new([("old", [first]), ("new", [second with { Settings = second.Settings with { TimeLimit = 20 } }])]);
        Assert.That(apart.Series.Select(series => series.Name), Is.EqualTo(["a (old)", "a (new)"]));
        Assert.That(apart.Warnings, Has.Some.Contains("different limits").And.Some.Contains("a (old) has no run for 1 task"));

        Assert.That(() => new Study([("old", [first]), ("new", [first with { Inputs = new("domain", "edited") }])]), Throws.TypeOf<BenchException>());
    }

    [TestCase("=1+1")]
    [TestCase("+1")]
    [TestCase("-1")]
    [TestCase("@sum")]
    [TestCase(" =1")]
    [TestCase("\tx")]
    public void A_name_is_no_formula_in_csv_and_a_number_stays_a_number(string name) =>
        Assert.That(Print(CsvReport.Write, Run($"{name}/p\",", name, utility: -2)), Does.Contain($"\n\"'{name}/p\"\",\",\"'{name}\",,\"'{name}\",optimal,1,-2,"));

    [Test]
    public void Names_stay_text_in_latex_markdown_and_svg()
    {
        RunRecord[] runs = [Run("x/p", Awkward), Run("x/p", "b")];
        Assert.That(Print(LatexReport.Write, runs), Does.Contain(@"\textgreater{}\&amp;\textbar{}\_\textasciicircum{}\{a\}\textbackslash{}\$\%\#"",{[}b{]}"));
        Assert.That(Print((study, text) => MarkdownReport.Write(study, [], text), runs), Does.Contain(@"| =\</script\>\<img src=x onerror=window.ran=1\>\&amp;\|\_^{a}\\\$%#"",\[b\] |"));
        Assert.That(Figures.All(Study(runs)).Select(figure => figure.Svg.Value.Replace("\u200B", "", StringComparison.Ordinal)), Is.Not.Empty.And.All.Contains(Awkward));
    }

    [Test]
    public void Lab_gets_its_own_keys_and_units()
    {
        using MemoryStream stream = new();
        LabReport.Write(Study(Run("x-25/p", "a") with { Expanded = 7, PeakMemoryBytes = 2048 }, Run("x-25/p", "b", RunStatus.Crash, null) with { Expanded = 1 }), stream);
        JsonNode properties = JsonNode.Parse(stream.ToArray())!;
        string Values(string run, string keys) => string.Join(' ', keys.Split(' ').Select(key => properties[run]![key]?.ToJsonString() ?? "-"));

        Assert.That(Values("a-x-25-p", "id algorithm domain problem"), Is.EqualTo("""
            ["a","x-25","p"] "a" "x-25" "p"
            """));
        Assert.That(Values("a-x-25-p", "error coverage expansions memory search_time unexplained_errors"), Is.EqualTo("\"success\" 1 7 2 0.5 -"));
        Assert.That(Values("b-x-25-p", "coverage expansions unexplained_errors"), Is.EqualTo("0 - [\"cause of Crash\"]"));
    }

    [TestCase(RunStatus.Unsolvable, 10, "translate-unsolvable", 0, 0.5)]
    [TestCase(RunStatus.Optimal, 0, "success", 1, 0.5)]
    [TestCase(RunStatus.Memory, 20, "translate-out-of-memory", 0, 0)]
    [TestCase(RunStatus.Timeout, 21, "translate-out-of-time", 0, 0)]
    [TestCase(RunStatus.Incomplete, 12, "search-unsolved-incomplete", 0, 0)]
    [TestCase(RunStatus.Crash, 30, "translate-critical-error", 0, 0)]
    [TestCase(RunStatus.Refused, 31, "translate-input-error", 0, 0)]
    [TestCase(RunStatus.Crash, 245, "segfault", 0, 0)]
    [TestCase(RunStatus.Crash, 2, "exitcode-2", 0, 0)]
    public void Lab_gets_its_own_outcomes_and_scores(RunStatus status, int exitCode, string error, int coverage, double score)
    {
        using MemoryStream stream = new();
        LabReport.Write(Study(Run("x/p", "a", status, null) with { ExitCode = exitCode, Expanded = 10_000 }), stream);
        JsonNode run = JsonNode.Parse(stream.ToArray())!["a-x-p"]!;
        Assert.That(((string)run["error"]!, (int)run["coverage"]!, Math.Round((double)run["score_expansions"]!, 9)), Is.EqualTo((error, coverage, score)));
    }

    [Test]
    public void Plans_on_unproven_tasks_are_compared_in_each_tasks_own_direction()
    {
        RunRecord Stopped(string task, string name, decimal? utility) => Run(task, name, RunStatus.Timeout, utility);
        Study study = Study(
            Run("x/easy", "a"), Run("x/easy", "b"),
            Stopped("x/gain", "a", 10), Stopped("x/gain", "b", 8),
            Stopped("x/loss", "a", 0) with { Metric = 8, Direction = MetricDirection.Minimize }, Stopped("x/loss", "b", 0) with { Metric = 4, Direction = MetricDirection.Minimize },
            Run("x/none", "a"), Stopped("x/none", "b", null));
        Assert.That(Rows(Quality.Summary(study)), Is.EqualTo(["a|3|2|83.3|100.0|50.0", "b|2|1|60.0|80.0|0.0"]));
        Assert.That(Rows(Quality.ByTask(study))[2], Is.EqualTo("x/loss|metric|4|timeout|8|1.00|timeout|4|1.00"));
    }

    [Test]
    [Platform("Linux")]
    public void The_tasks_of_make_tasks_fall_into_suites()
    {
        using Workspace space = new();
        string domain = space.Write("in/lamp.pddl", Workspace.Domain), problem = space.Write("in/p.pddl", "(define (problem p) (:domain lamp) (:init) (:goal (warm)))");
        space.Call("dotnet", Path.Combine(AppContext.BaseDirectory, "osp.dll"), "make-tasks", domain, problem, "--seed", "1", "--best-cost", "4", "--output", "made/tasks").Expect(0);
        space.Bench(["run", "made/tasks", .. space.Experiment(space.Fake("sweep", "exit 13", "{}"))[2..]]).Expect(0, "4 of 4 solved");
        Assert.That(Tables.Coverage(Study(space.Results)).Groups.Select(group => group.Name), Is.EqualTo(["", "25%", "50%", "75%", "100%"]));
    }

    private static string[] Rows(Table table) => [.. table.Body.Concat(table.Footer).Select(row => string.Join('|', row.Select(cell => cell.Text + (cell.IsBest ? "*" : ""))))];

    private static string Print(Action<Study, TextWriter> write, params RunRecord[] runs)
    {
        using StringWriter text = new();
        write(Study(runs), text);
        return text.ToString();
    }
}
