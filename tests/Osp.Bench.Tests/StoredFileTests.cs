using System.Text.Json;
using System.Text.Json.Nodes;
using Osp.Bench.Experiments;
using Osp.Bench.Results;
using Osp.Bench.Tasks;
using Osp.Testing;

namespace Osp.Bench.Tests;

/// <summary>The folder <c>Stored</c> holds an experiment and the results that the release e186e32 wrote for it. Never write them anew.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
internal sealed class StoredFileTests
{
    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "Osp.Bench.Tests", "Stored");

    [Test]
    public void Every_field_of_every_line_is_read()
    {
        string path = Path.Combine(Stored, "out", "results.jsonl");
        List<RunRecord> records = ResultsReader.ReadFile(path);
        Assert.That(records, Has.Count.EqualTo(8));
        foreach ((string line, RunRecord record) in File.ReadLines(path).Zip(records))
            Assert.That(JsonNode.DeepEquals(JsonNode.Parse(line), JsonSerializer.SerializeToNode(record, BenchJson.Default.RunRecord)), line);
    }

    [Test]
    public void Each_configuration_has_the_definition_that_it_had()
    {
        ExperimentFile file = ExperimentFile.Read(Path.Combine(Stored, "experiment.json"));
        RunLimits limits = new(file.TimeLimit!.Value, file.MemoryLimit!.Value);
        List<RunRecord> records = ResultsReader.ReadFolder(Path.Combine(Stored, "out"));
        Assert.That(
            file.Configurations.Select(configuration => new Contender(configuration, limits, Stored, new TaskFinder([], TextWriter.Null)).Settings
                .ChangeSince(records.First(record => record.Configuration == configuration.Name).Settings)),
            Is.EqualTo(["the planner is another build", null, null, null]));
    }

    [Test]
    public void The_results_report_and_resume()
    {
        using Workspace space = new();
        space.Call("cp", "-R", $"{Stored}/.", ".").Expect(0);
        Assert.That(space.Bench("report", "out").Expect(0).Output, Does.Match(@"blind +2 +0 +0 +0 ").And.Match(@"idle +0 +2 +0 +0\n").And.Match(@"broken +0 +0 +0 +2\n"));

        // Runs of two builds of osp are never mixed, so the present one takes another name.
        string[] before = space.Lines("out/results.jsonl")[..^2];
        File.WriteAllLines(space.PathOf("out/results.jsonl"), before);
        space.Write("experiment.json", File.ReadAllText(space.PathOf("experiment.json")).Replace("\"name\": \"blind\"", "\"name\": \"new\"", StringComparison.Ordinal));
        space.Bench("run", "tasks", "--out", "out", "--experiment", "experiment.json").Expect(0, "3 runs to make").Expect(0, "new: 1 of 1 solved");
        Assert.That(space.Lines("out/results.jsonl")[..^3], Is.EqualTo(before));
    }
}
