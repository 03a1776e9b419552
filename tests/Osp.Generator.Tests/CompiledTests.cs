using System.Globalization;
using System.Text;
using Osp.Embedding.Tests;
using Osp.Search;
using Osp.Testing;
using OspCompiled;

namespace Osp.Generator.Tests;

/// <summary>Generated code, compiled and run. Each test makes one assembly of all its tasks.</summary>
public class CompiledTests
{
    [Test]
    public void Compiled_and_tables_agree_with_brute_force_on_random_pddl_and_its_overrides()
    {
        var project = new Project();
        PddlSample[] samples = [.. Enumerable.Range(1000, 24).Select(seed => seed % 3 == 0 ? RandomPddl.Strips(seed) : RandomPddl.Adl(seed))];
        GroundingOptions[] declared = [.. samples.Select(EditedProblem.Declare)];
        for (int index = 0; index < samples.Length; index++)
        {
            project.Add($"{index}/domain.pddl", samples[index].Domain, ("OspName", $"Yard{index}"), ("OspVaryStart", string.Join(';', declared[index].VaryStart)));
            project.Add($"{index}/problem.pddl", samples[index].Problem, ("OspVaryUtilities", string.Join(' ', declared[index].VaryUtilities)));
        }

        Built built = project.Build();
        Assert.That(built.Errors, Is.Empty);
        int answered = 0;
        foreach (var (index, sample) in samples.Index())
        {
            foreach (PlanningProblem problem in (PlanningProblem[])[built.Problem($"App.Yard{index}.Sample"), PlanningProblem.Parse(sample.Domain, sample.Problem, declared[index])])
            {
                using Replanner planner = problem.CreatePlanner(new() { Heuristic = index % 2 == 0 ? "auto" : "blind" });
                var edited = new EditedProblem(sample, planner, declared[index], index);
                edited.Run(rounds: 5);
                answered += edited.Answered;
            }
        }

        Assert.That(answered, Is.GreaterThan(150));
    }

    [Test]
    public void An_untidy_file_gives_the_result_of_the_clean_one()
    {
        static Func<string, byte[]> In(Encoding encoding, bool hasMark = false) =>
            text => [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("(:action bake", "(:action bake ; cr\u00E8me */ </code> \"\"\" \u0085 #error\n"))];
        static Func<string, byte[]> With(string old, string replacement) => text => Encoding.UTF8.GetBytes(text.Replace(old, replacement));

        Func<string, byte[]>[] spoilers =
        [
            In(Encoding.UTF8), In(Encoding.UTF8, true), In(Encoding.Latin1), In(Encoding.Unicode, true), In(Encoding.Unicode), In(Encoding.BigEndianUnicode, true), In(Encoding.UTF32, true),
            With("\n", "\r\n"), With("\n", "\r"), With("\n", "\u2028"), With(" ", "\t"), With(" ", "\u00A0"), With("rye", "r\u00E9.v2"),
            text => Encoding.UTF8.GetBytes(text.ToUpperInvariant()),
        ];
        var project = new Project();
        foreach (var (index, spoil) in spoilers.Index())
        {
            Bakery task = Bakery.Plain.With("bakery", $"bakery{index}");
            project.Add($"my files {index}/the domain.pddl", spoil(task.Domain)).Add($"my files {index}/a problem.pddl", spoil(task.Problem));
        }

        Built built = project.Add("both.pddl", Bakery.Plain.Problem + Bakery.Plain.Domain).Build();

        Assert.That(built.Diagnostics, Is.Empty);
        Assert.That(spoilers.Select((_, index) => $"{index}").Append("").Select(suffix => built.Problem($"App.Bakery{suffix}.Morning").Solve().Utility), Is.All.EqualTo(11));
    }

    [Test]
    public void A_task_past_the_code_budget_is_solved_from_its_data()
    {
        string objects = string.Join(' ', Enumerable.Range(0, 115).Select(index => $"n{index}"));
        Built built = new Project().Add("all.pddl", $"""
            (define (domain jump) (:predicates (at ?n)) (:action jump :parameters (?a ?b) :precondition (at ?a) :effect (and (not (at ?a)) (at ?b))))
            (define (problem far) (:domain jump) (:objects {objects}) (:init (at n0)) (:utility (= (at n114) 3)) (:bound 1))
            """).Build();

        Assert.That(built.Result.GeneratedSources.Select(source => source.SourceText.ToString()), Has.One.Contain("TableTask"));
        Assert.That(built.Problem("App.Jump.Far").Solve().Plan.Single().ToString(), Is.EqualTo("(jump n0 n114)"));
    }

    [TestCase("cases")]
    [TestCase("standard")]
    public void The_shared_cases_build_and_solve_or_are_errors(string suite)
    {
        if (Repository.Shared is null)
            Assert.Ignore("The shared benchmark material is not beside the checkout.");
        string benchmarks = Path.Combine(Repository.Shared, "benchmarks");
        string[][] table = [.. File.ReadLines(Path.Combine(benchmarks, "suites", suite + ".tsv")).Select(line => line.Split('\t'))];
        Dictionary<string, string>[] rows = [.. table.Skip(1).Select(cells => table[0].Zip(cells).ToDictionary())];
        var project = new Project();
        foreach (var (index, row) in rows.Index())
        {
            string problem = Path.Combine(benchmarks, row["task"]);
            project.Add($"{index}/domain.pddl", File.ReadAllBytes(Path.Combine(Path.GetDirectoryName(problem)!, row["domain"])), ("OspName", $"Case{index}"));
            project.Add($"{index}/problem.pddl", File.ReadAllBytes(problem), ("OspName", "Task"));
        }

        Built built = project.Build();
        foreach (var (index, row) in rows.Index())
        {
            string errors = string.Join('\n', built.Errors.Where(error => error.StartsWith($"/app/{index}/", StringComparison.Ordinal)));
            if (row["exit"] is "31" or "34" && row["mentions"] != "unbounded")
            {
                Assert.That(errors, Does.Contain(row["mentions"]).IgnoreCase, row["task"]);
                continue;
            }

            Assert.That(errors, Is.Empty, row["task"]);
            PlanResult result = built.Problem($"App.Case{index}.Task").Solve();
            Assert.That(result.Status, Is.EqualTo(row["exit"] switch { "11" => SolveStatus.Unsolvable, "34" => SolveStatus.Unbounded, _ => SolveStatus.Optimal }), row["task"]);
            string column = row.GetValueOrDefault("metric", "").Length > 0 ? "metric" : "utility";
            if (result.IsOptimal)
                Assert.That(column == "metric" ? result.Metric : result.Utility, Is.EqualTo(decimal.Parse(row[column], CultureInfo.InvariantCulture)), row["task"]);
        }
    }
}
