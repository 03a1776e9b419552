using System.Text.Json;
using System.Xml.Linq;
using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary><c>osp curve</c> and <c>osp explain</c>.</summary>
internal sealed class AnalysisTests
{
    private static readonly Bakery Task = Bakery.Plain;

    [Test]
    public void Curve_gives_a_plan_for_each_step_up()
    {
        Run run = Ask("curve", Task, "--json");

        Assert.That((run.Exit, run.Status, run.Number("bound")), Is.EqualTo((0, "optimal", (decimal?)9)));
        Assert.That(
            run.Json.GetProperty("points").EnumerateArray().Select(point => (point.GetProperty("cost").GetInt32(), point.GetProperty("utility").GetInt32(), point.GetProperty("plan").GetArrayLength())),
            Is.EqualTo(new[] { (0, 0, 0), (5, 5, 2), (7, 6, 2), (8, 8, 2), (9, 11, 3) }));
        Assert.That(Ask("curve", Task, "--bound", "5", "--plans").Output, Does.Match(@"5 +5 +2 +#+\s+\(heat stone\)\s+\(bake bun stone\)\s+Optimal at every budget up to 5"));
    }

    [TestCase("(:bound 9)", "(:bound 9)", 5)]
    [TestCase("(:bound 9)", "(:bound 0)", 1)]
    [TestCase("(:bound 9)", "", 8)]
    [TestCase("(:bound 9)", "(:bound 4611686018427387903)", 8)]
    [TestCase("(:bound 9)", "(:goal (baked cake)) (:bound 1)", 0)]
    [TestCase("(= (baked rye) 6) (= (baked bun) 5) (= (baked cake) 8)", "(= (cold tin) -0.000000000000000001)", 2)]
    public void The_picture_has_a_dot_for_each_point_inside_its_frame_and_names_stay_text(string old, string replacement, int dots)
    {
        using var scratch = new Scratch();
        Ask("curve", Task.With(old, replacement).With("morning", "<b>&x"), "--svg", scratch["curve.svg"]);

        XElement svg = XElement.Load(scratch["curve.svg"]);
        XElement[] circles = [.. svg.Elements(svg.Name.Namespace + "circle")];
        Assert.That(svg.Elements().First().Value, Does.StartWith("<b>&x: "));
        Assert.That(circles, Has.Length.EqualTo(dots));
        Assert.That(circles.SelectMany(dot => (double[])[(double)dot.Attribute("cx")! / 720, (double)dot.Attribute("cy")! / 420]), Is.All.InRange(0.05, 0.97));
    }

    [Test]
    public void Explain_gives_each_reason()
    {
        Bakery task = Task.WithBound("7").WithUtility("(= (fits cake stone) 1)");
        JsonElement[] leftOut = [.. Ask("explain", task, "--json").Json.GetProperty("leftOut").EnumerateArray()];

        Assert.That(
            leftOut.Select(omission => string.Join(' ', new[] { "fact", "reason", "leastCost", "bestUtilityWith" }.Select(field => omission.GetProperty(field))).TrimEnd()),
            Is.EqualTo(new[] { "(baked cake) overBudget 8", "(baked bun) tradedAway  5", "(fits cake stone) unreachable" }));
        Assert.That(Ask("explain", task).Output, Does.Contain("Optimal: utility 6 at cost 7.").And.Contain("(baked cake), worth 8: over the budget: it costs 8 by itself"));
    }

    [Test]
    public void Explain_says_why_there_is_no_plan()
    {
        Run run = Ask("explain", Task.WithGoal("(baked cake)"), "--bound", "7");

        Assert.That((run.Exit, run.Output.Trim()), Is.EqualTo((11, "Unsolvable: the goal costs 8, which is over the budget.")));
    }

    private static Run Ask(string command, Bakery task, params string[] flags)
    {
        using var scratch = new Scratch();
        return Run.Of([command, .. scratch.Write(task), .. flags]);
    }
}
