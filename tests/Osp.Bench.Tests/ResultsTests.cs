using Osp.Bench.Results;
using Osp.Bench.Tasks;
using static Osp.Bench.Tests.Samples;

namespace Osp.Bench.Tests;

internal sealed class ResultsTests
{
    /// <summary>Every later release must read this.</summary>
    private const string VersionOne = """{"version":1,"task":"x/é.pddl","configuration":"a","status":"optimal","utility":0.3,"wallSeconds":1.5,"laterField":[1],"product":"1.0.0","settings":{"command":["osp"],"definitionHash":"d","programHash":"p","timeLimit":10,"memoryLimit":100},"inputs":{"domain":"1","problem":"2"},"machine":{"host":"h","processor":"p","cores":2,"memoryBytes":8,"system":"s","runtime":"r","jobs":1}}""";

    [Test]
    public void A_file_cut_at_any_byte_keeps_its_whole_lines_and_takes_more()
    {
        using Workspace space = new();
        byte[] line = System.Text.Encoding.UTF8.GetBytes($"{VersionOne}\n");
        for (int cut = 0; cut <= line.Length; cut++)
        {
            byte[] content = [.. line, .. line[..cut]];
            Assert.That(ResultsReader.WholeLength(content), Is.EqualTo(cut >= line.Length - 1 ? content.Length : line.Length));
            if (cut is > 1 and < 100 || (cut > 100 && cut < line.Length - 2))
                continue;

            File.WriteAllBytes(space.Write("out/results.jsonl", ""), content);
            using (ResultsWriter writer = ResultsWriter.Open(space.PathOf("out/results.jsonl")))
                writer.Append(Run("x/new.pddl", "a"));
            Assert.That(space.Results.Select(run => run.Utility), Is.EqualTo(cut >= line.Length - 1 ? [0.3m, 0.3m, 5m] : new[] { 0.3m, 5m }));
        }
    }

    [TestCase("{\"version\":2}", "results.jsonl(2,1): the line has version 2")]
    [TestCase("{\"version\":1,\"task\":oops", "results.jsonl(2,21): the line is not a result")]
    [TestCase("null", "results.jsonl(2,1): the line is not a result")]
    public void A_bad_line_before_the_last_is_an_error(string line, string message)
    {
        using Workspace space = new();
        space.Write("out/results.jsonl", $"{VersionOne}\n{line}\n{VersionOne}\n");
        Assert.That(() => space.Results, Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }

    private static IEnumerable<TestCaseData> Claims()
    {
        RunRecord five = Run("x/p", "a"), stopped = Run("x/p", "b", RunStatus.Timeout, 4) with { UpperBound = 5 }, cheap = five with { Classical = true, Utility = 0, Cost = 3 };
        yield return new(five, stopped, null);
        yield return new(five, Run("x/p", "b", RunStatus.Exhausted, null), null);
        yield return new(five with { Cost = 1 }, five with { Cost = 2 }, null);
        yield return new(five, stopped with { Utility = 6, UpperBound = 9 }, "a gives the optimal utility as 5, but b has a plan of utility 6");
        yield return new(five, stopped with { UpperBound = 4 }, "b bounds the utility by 4, but a gives the optimal utility as 5");
        yield return new(five, stopped with { InitialUpperBound = 4.5m }, "b bounds the utility by 4.5, but a gives the optimal utility as 5");
        yield return new(five, Run("x/p", "b", RunStatus.Unsolvable, null), "b finds the task unsolvable, but a gives the optimal utility as 5");
        RunRecord least = five with { Metric = 3, Direction = MetricDirection.Minimize }, most = least with { Direction = MetricDirection.Maximize };
        yield return new(least, stopped with { Metric = 4, MetricBound = 2 }, null);
        yield return new(most, stopped with { Metric = 2, MetricBound = 4 }, null);
        yield return new(most, stopped with { Metric = 4 }, "a gives the optimal metric as 3, but b has a plan of metric 4");
        yield return new(least, stopped with { Metric = 2 }, "a gives the optimal metric as 3, but b has a plan of metric 2");
        yield return new(least, stopped with { Metric = 5, MetricBound = 4 }, "b bounds the metric by 4, but a gives the optimal metric as 3");
        yield return new(Run("x/p", "a", utility: null) with { Metric = 3 }, Run("x/p", "b", utility: null) with { Metric = 4 }, "a gives the optimal metric as 3, but b gives the optimal metric as 4");
        yield return new(cheap, cheap with { Status = RunStatus.Timeout, Cost = 4 }, null);
        yield return new(cheap, cheap with { Configuration = "b", Cost = 2 }, "a gives the optimal cost as 3, but b gives the optimal cost as 2");
    }

    [TestCaseSource(nameof(Claims))]
    public void Two_runs_conflict_only_when_they_cannot_both_be_right(RunRecord first, RunRecord second, string? conflict) =>
        Assert.That(Agreement.Check([first, second], []).SingleOrDefault().Conflict, Is.EqualTo(conflict));

    [TestCase("task\tutility\nother/p\t1", "names none of the tasks")]
    [TestCase("task\tvalue\nx/p\t1", "needs a column 'utility' or 'cost'")]
    [TestCase("task\tutility\nx/p\tten", "(2,5): 'ten' in column 'utility' is not a number")]
    public void An_answer_file_that_could_check_nothing_is_refused(string text, string message)
    {
        using Workspace space = new();
        Assert.That(() => Answers.Read(space.Write("a.tsv", text), ["x/p"]), Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }
}
