using Osp.Bench.Experiments;
using Osp.Testing;

namespace Osp.Bench.Tests;

internal sealed class ExperimentFileTests
{
    [TestCase("""{ "name": "a", "flag": [] }""", "'flag' is not a known key")]
    [TestCase("""{ "flags": [] }""", "'name' is missing")]
    [TestCase("""{ "name": "a", "name": "b" }""", "Duplicate")]
    [TestCase("""{ "name": null }""", "wrong kind of value")]
    [TestCase("""{ "name": "a", "command": "planner --fast" }""", "command has the wrong kind of value")]
    [TestCase("""{ "name": "a", "command": [] }""", "must start with a program")]
    [TestCase("""{ "name": "a", "command": ["p", null] }""", "A string is needed")]
    [TestCase("""{ "name": "a", "command": ["p", "{probem}"] }""", "{probem} is not one of")]
    [TestCase("""{ "name": "a", "command": ["p"], "patterns": { "expanded": "\\d+" } }""", "needs parentheses")]
    [TestCase("""{ "name": "a", "command": ["p"], "patterns": { "expanded": "(" } }""", "Invalid pattern")]
    [TestCase("""{ "name": "a", "command": ["p"], "patterns": { "nodes": "(x)" } }""", "'nodes' is not one of: utility")]
    [TestCase("""{ "name": "a", "command": ["p"], "exitCodes": { "12": "done" } }""", "'done' is not one of: optimal")]
    [TestCase("""{ "name": "a", "command": ["p"], "planFile": "../plan" }""", "within the run's working folder")]
    [TestCase("""{ "name": "a", "flags": ["--bound=3"] }""", "--bound=3 is not for a configuration")]
    [TestCase("""{ "name": "a" "flags": [] }""", "invalid")]
    public void A_mistake_is_told_at_its_line(string configuration, string message)
    {
        using Workspace space = new();
        string path = space.Write("e.json", $"{{ \"version\": 1, // a comment\n\"configurations\": [\n{configuration}\n] }}");
        Assert.That(() => ExperimentFile.Read(path), Throws.TypeOf<BenchException>().With.Message.StartsWith($"{path}(3,").And.Message.Contains(message).And.Message.Not.Contains("Osp.Bench"));
    }

    [Test]
    public void The_speed_experiment_and_the_manuals_example_are_valid()
    {
        using Workspace space = new();
        string example = File.ReadAllText(Path.Combine(Repository.Root, "docs", "experiments.md")).Split("```jsonc")[1].Split("```")[0];
        foreach (string path in new[] { Path.Combine(Repository.Root, "benchmarks", "speed.json"), space.Write("example.json", example) })
            Assert.That(ExperimentFile.Read(path).Configurations, Has.Length.GreaterThan(1));
    }
}
