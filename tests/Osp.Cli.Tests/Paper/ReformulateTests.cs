using System.Text.Json;
using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Cli.Tests.Paper;

public class ReformulateTests : LampTaskFixture
{
    private const string Utilities = "(:utility (= (lit l1) 2) (= (lit l2) 3.5) (= (fresh l2) 1) (= (lit l3) -1) (= (bright) 4))";

    [Test]
    public void The_json_holds_the_whole_task([Values("soft-goals", "state-delta")] string kind, [Values] bool isAmple)
    {
        var result = Run("reformulate", Domain, Problem(3, Utilities), "--to", kind, "--bound", isAmple ? "7.5" : "7.4");
        JsonElement root = JsonElement.Parse(result.Output);

        McfResult best = McfSolver.Solve(Read(root));

        Assert.That(root.GetProperty("reformulation").GetString(), Is.EqualTo(kind));
        Assert.That((root.GetProperty("utilityDigits").GetInt32(), root.GetProperty("costDigits").GetInt32()), Is.EqualTo((1, 1)));
        Assert.That(root.GetProperty("utilityOffset").GetInt64() - best.PrimaryCost, Is.EqualTo(isAmple ? 85 : 55));
        Assert.That(
            best.Plan.Select(index => root.GetProperty("operators")[index]).Where(step => !step.GetProperty("collects").GetBoolean()).Select(step => step.GetProperty("name").GetString()),
            Is.EquivalentTo(new[] { "(light l1)", "(light l2)", "(light l3)" }.Take(isAmple ? 3 : 2)));
    }

    [Test]
    public void The_sas_file_is_the_soft_goals_task_under_its_primary_cost()
    {
        string file = Path.Combine(Folder, "task.sas");

        var result = Run("reformulate", Domain, Problem(1, "(:utility (= (lit l1) 2)) (:bound 2)"), "--to", "soft-goals", "--format", "sas", "--output", file);

        Assert.That(result.ExitCode, Is.Zero, result.Error);
        Assert.That(File.ReadAllText(file).Replace('\n', '|'), Is.EqualTo(
            "begin_version|3|end_version|begin_metric|1|end_metric|2|"
            + "begin_variable|var0|-1|2|<none of those>|Atom lit(l1)|end_variable|"
            + "begin_variable|var1|-1|2|Atom @collected(0)|Atom @collected(1)|end_variable|"
            + "0|begin_state|0|0|end_state|begin_goal|1|1 1|end_goal|3|"
            + "begin_operator|light l1|1|1 0|1|0 0 -1 1|0|end_operator|"
            + "begin_operator|@collect 0 0|1|0 0|1|0 1 0 1|2|end_operator|"
            + "begin_operator|@collect 0 1|1|0 1|1|0 1 0 1|0|end_operator|0|"));
    }

    [TestCase("", "2", 36, "--to is missing")]
    [TestCase("--to softgoals", "2", 36, "soft-goals")]
    [TestCase("--to state-delta --format sas", "2", 36, "no negative costs")]
    [TestCase("--to soft-goals --format sas", "3000000000", 34, "32 bits")]
    public void What_cannot_be_written_is_refused(string options, string utility, int exitCode, string message)
    {
        var result = Run(["reformulate", Domain, Problem(1, $"(:utility (= (lit l1) {utility}))"), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((exitCode, "")));
        Assert.That(result.Error, Does.Contain(message));
    }

    /// <summary>A reader that knows only docs/cli.md.</summary>
    private static McfTask Read(JsonElement root)
    {
        static ImmutableArray<T> List<T>(JsonElement owner, string name, Func<JsonElement, T> read) => [.. owner.GetProperty(name).EnumerateArray().Select(read)];
        static Fact Pair(JsonElement pair) => new(pair[0].GetInt32(), pair[1].GetInt32());

        var structure = new TaskStructure(
            List(root, "variables", variable => new Variable(List(variable, "values", _ => (GroundName?)null), variable.TryGetProperty("stratum", out JsonElement stratum) ? stratum.GetInt32() : -1)),
            List(root, "operators", action => new GroundOperator(
                new GroundName("step"),
                List(action, "preconditions", Pair),
                List(action, "effects", effect => new Effect(Pair(effect.GetProperty("fact")), List(effect, "conditions", Pair))),
                0)),
            List(root, "axioms", axiom => new Axiom(Pair(axiom.GetProperty("fact")).Variable, List(axiom, "conditions", Pair))));
        return new McfTask(
            structure,
            List(root, "initialState", value => value.GetInt32()),
            List(root, "goal", Pair),
            List(root, "operators", action => action.GetProperty("primaryCost").GetInt64()),
            new SecondaryCost(List(root, "operators", action => action.GetProperty("secondaryCost").GetInt64()), root.GetProperty("bound").GetInt64()));
    }
}
