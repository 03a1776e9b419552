using System.Text;
using System.Text.Json;
using Osp.Cli.Shell;
using Osp.Pddl.Diagnostics;
using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary>An answer reaches its reader, however long it is.</summary>
internal sealed class OutputTests
{
    [Test]
    public void Json_is_written_while_its_items_are_still_being_made()
    {
        using var output = new StringWriter();
        StringBuilder written = output.GetStringBuilder();
        var json = new JsonObject(output);
        int mostHeldBack = 0;
        json.Add("points", Enumerable.Range(0, 10_000), index =>
        {
            json.Add("plan", ["(a)", "(\"b\")"]);
            mostHeldBack = Math.Max(mostHeldBack, (index * """{"plan":["(a)","(\"b\")"]},""".Length) - written.Length);
        }).Add("last", true).End();

        Assert.That(mostHeldBack, Is.LessThan(10_000));
        Assert.That(JsonSerializer.Deserialize<JsonElement>(output.ToString()).GetProperty("points")[9_999].GetProperty("plan")[1].GetString(), Is.EqualTo("(\"b\")"));
    }

    [Test]
    public void A_curve_that_runs_out_of_memory_gives_its_points()
    {
        // The utilities are the costs, which all differ, so neither a bound nor a symmetry shortens the search.
        string Each(Func<string, int, string> text) => string.Join(' ', Enumerable.Range(0, 40).Select(index => text($"loaf{index}", 1000 + (index * index))));
        Bakery task = Bakery.Plain.With("(:objects", $"(:objects {Each((loaf, _) => loaf)}")
            .WithInit(Each((loaf, size) => $"(dough {loaf}) (fits {loaf} tin) (= (minutes {loaf}) {size})"))
            .WithUtility(Each((loaf, size) => $"(= (baked {loaf}) {size})")).WithBound("30000");
        using var scratch = new Scratch();
        var run = Run.OfProcess(["curve", .. scratch.Write(task), "--memory-limit", "80M", "--svg", scratch["curve.svg"]]);

        Assert.That(run.Exit, Is.EqualTo(1), run.Error);
        Assert.That(run.Output, Does.Match(@"\n +0 +0 +0").And.Contain("Stopped at the memory limit while searching: these are real plans"));
        Assert.That(scratch["curve.svg"], Does.Exist);
    }

    [Test]
    [Platform("Linux")]
    public void A_full_disk_behind_standard_output_is_no_mistake_in_the_input()
    {
        using var full = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        using var output = new StandardOutput(full);
        Assert.That(() => output.Write("plan"u8), Throws.TypeOf<CommandException>().With.Property("ExitCode").EqualTo(36));
    }

    [TestCase("```\n1. (heat stone)\n2. (bake bun stone)\n```")]
    [TestCase("heat(stone)\nbake(bun, stone)")]
    [TestCase("ff: found legal plan as follows\nstep 0: HEAT STONE\n 1: BAKE BUN STONE\n 2: REACH-GOAL")]
    public void Validate_gives_the_metric_of_a_plan_as_people_write_it(string plan)
    {
        using var scratch = new Scratch();
        string[] files = scratch.Write(Bakery.Plain);
        scratch.Write("problem.pddl", Bakery.Plain.Problem[..Bakery.Plain.Problem.IndexOf("(:utility", StringComparison.Ordinal)] + "(:goal (baked bun)) (:metric maximize (/ (total-time) 4)))");
        var run = Run.Of(["validate", .. files, scratch.Write("plan", plan), "--json", "--time-limit", "1h"]);
        Assert.That(run.Exit, Is.Zero, run.Error + run.Output);
        Assert.That(run.Number("metric"), Is.EqualTo(0.5m));
    }

    [Test]
    public void An_error_names_the_help_that_explains_it()
    {
        using var scratch = new Scratch();
        Assert.That(Run.Of(["check", .. scratch.Write(Bakery.Plain.WithInit("(dough nothing)"))]).Error, Does.Contain("'osp help OSP0014'"));
        Assert.That(Run.Of("help", "osp14").Output, Does.StartWith(Catalogue.UndeclaredObject.Id).And.Contain("an object is not declared").And.Not.Contain("a variable is not declared"));
        Assert.That(Run.Of("help", "bench", "run").Output, Does.Contain("--slurm"));
        Assert.That((Run.Of("help").Exit, Run.Of("help", "OSP9999").Exit, Run.Of("help", "slove").Exit), Is.EqualTo((0, 36, 36)));
    }
}
