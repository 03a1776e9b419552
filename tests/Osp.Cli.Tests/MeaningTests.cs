using System.Text;
using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary>Each corner of the language, from files to a validated plan, on both engines. The optima are worked out in the comments.</summary>
[TestFixture("tables")]
[TestFixture("compiled")]
[Parallelizable(ParallelScope.All)]
internal sealed class MeaningTests(string engine)
{
    private static readonly Bakery Plain = Bakery.Plain;

    // Rye is worth 6 and takes 4, bun 5 and 2, both in the stone oven; cake 8 and 5, in the tin one. Heating takes 3.
    private static IEnumerable<TestCaseData> Solvable()
    {
        yield return Case("plain", Plain, 11, 9);
        yield return Case("mixed case", Plain.With("(baked rye)", "(Baked RYE)").With("(:action bake", "(:ACTION Bake"), 11, 9);
        yield return Case("no space before a variable", Plain.With(" ?", "?"), 11, 9);
        yield return Case("repeated parameter name", Plain.With("(fits ?l - loaf ?o - oven)", "(fits ?x - loaf ?x - oven)"), 11, 9);
        yield return Case("no requirements", Plain.With("(:requirements :strips :typing :action-costs)", ""), 11, 9);
        yield return Case("sections out of order", Plain.With("(:types loaf oven)", "").With("(:action bake", "(:types loaf oven) (:action bake").With("(:bound 9)", "").With("(:objects", "(:bound 9) (:objects"), 11, 9);
        yield return Case("keywords of C#", Plain.With("bakery", "namespace").With("heat", "class").With("rye", "int").With("baked", "void"), 11, 9);
        yield return Case("names that collide in C#", Plain.With("rye", "x-y").With("bun", "x_y").With("cake", "x.y"), 11, 9);
        yield return Case("names that would end a comment or a string", Plain.With("rye", "*/\"\"\"\\").With("bun", "</summary>&{").With("heat", "ch\u00E2uffe\U0001F525"), 11, 9);
        yield return Case("one name for a type, a predicate, an action and an object", Plain.With("hot", "oven").With("heat", "oven").With("stone", "oven"), 11, 9);
        yield return Case("constant repeated in objects", Plain.WithSections("(:constants stone - oven)"), 11, 9);
        yield return Case("undeclared supertype", Plain.With("(:types loaf oven)", "(:types loaf - food oven)"), 11, 9);
        yield return Case("empty precondition and effect", Plain.WithSections("(:action wait :parameters () :precondition () :effect ()) (:action hum :effect (and))"), 11, 9);
        yield return Case("negative literal in init", Plain.WithInit("(not (hot tin))"), 11, 9);
        yield return Case("standard metric", Plain.With("(:use-cost-metric)", "(:metric minimize (total-cost))"), 11, 9);
        yield return Case("utility on an unreachable fact", Plain.WithUtility("(= (fits cake stone) 50)"), 11, 9);
        yield return Case("utility on a static fact", Plain.WithUtility("(= (fits cake tin) 50)"), 61, 9);
        yield return Case("repeated utility", Plain.WithUtility("(= (BAKED rye) 7) (= (baked BUN) 1)"), 12, 9);
        yield return Case("bound zero", Plain.WithBound("0"), 0, 0);
        yield return Case("no bound", Plain.With("(:bound 9)", ""), 19, 17);
        yield return Case("empty plan is best", Plain.WithUtility("(= (cold stone) 20) (= (cold tin) 20)"), 40, 0);

        // Cake alone, in each.
        yield return Case("undefined cost", Plain.With("(= (minutes bun) 2)", ""), 8, 8);
        yield return Case("negative utility", Plain.WithUtility("(= (hot stone) -4)"), 8, 8);
        yield return Case("utility lost by acting", Plain.WithUtility("(= (dough rye) 4)"), 12, 8);
        yield return Case("hard goal", Plain.WithGoal("(hot tin)"), 8, 8);
        yield return Case("unit costs without a metric", Plain.With("(:use-cost-metric)", "").WithBound("2"), 8, 2);
        yield return Case("quantified goal", Plain.WithGoal("(forall (?l - loaf) (imply (fits ?l stone) (dough ?l)))"), 8, 8);

        // A hot grill takes the cake: 5 for it, and the 4 left cannot bake anything more.
        yield return Case(
            "either",
            Plain.With("(:types loaf oven)", "(:types loaf oven grill)").With("?o - oven", "?o - (either oven grill)").With("(:objects", "(:objects embers - grill").WithInit("(hot embers) (fits cake embers)").WithBound("10"),
            13,
            10);

        // 0.1 + 0.2 for the bun, and nothing for the rye.
        yield return Case(
            "exact decimals",
            Plain.With("(total-cost) 3", "(total-cost) 0.1").With("(minutes bun) 2", "(minutes bun) 0.2").With("(minutes rye) 4", "(minutes rye) 0").With("(baked bun) 5", "(baked bun) 5.25").WithBound("0.3"),
            11.25m,
            0.3m);
        yield return Case(
            "64-bit values",
            Plain.With("(total-cost) 3", "(total-cost) 3000000000000000000").With("(baked bun) 5", "(baked bun) 4000000000000000001").WithBound("3000000000000000006"),
            4000000000000000007,
            3000000000000000006);

        // Moving the heat to the same oven keeps it hot, which the goal needs.
        yield return Case(
            "an add wins over a delete",
            Plain.WithSections("(:action shift :parameters (?a ?b - oven ?l - loaf) :precondition (and (hot ?a) (hot ?b) (fits ?l ?b)) :effect (and (not (hot ?a)) (hot ?b) (baked ?l)))").WithGoal("(hot stone)").WithBound("3"),
            11,
            3);

        // Heat moves between ovens for free, so all three loaves take 3 + 11.
        yield return Case(
            "a free cycle, with negation and equality",
            Plain.WithSections("(:action pass :parameters (?a ?b - oven) :precondition (and (hot ?a) (not (hot ?b)) (not (= ?a ?b))) :effect (and (not (hot ?a)) (hot ?b)))").WithBound("14"),
            19,
            14);

        // Both ovens, and one batch for 2.
        yield return Case(
            "conditional effect",
            Plain.WithSections("(:action batch :effect (and (increase (total-cost) 2) (forall (?l - loaf ?o - oven) (when (and (hot ?o) (fits ?l ?o)) (baked ?l)))))"),
            19,
            8);

        // A batch pays for each loaf that it bakes, but needs no heat: bun and cake for 7.
        yield return Case(
            "conditional cost",
            Plain.WithPredicates("(tray ?l - loaf)").WithSections("""
                (:action load :parameters (?l - loaf) :effect (tray ?l))
                (:action batch :effect (forall (?l - loaf) (when (tray ?l) (and (baked ?l) (increase (total-cost) (minutes ?l))))))
                """).WithBound("7"),
            13,
            7);

        // The cake empties the tin oven, for 8 + 4.
        yield return Case(
            "utility on a derived fact",
            Plain.WithPredicates("(busy ?o - oven) (done ?o - oven)").WithUtility("(= (done tin) 4)")
                .WithSections("(:derived (busy ?o - oven) (exists (?l - loaf) (and (fits ?l ?o) (dough ?l)))) (:derived (done ?o - oven) (not (busy ?o)))"),
            12,
            8);
        yield return Case("classical", Plain.WithoutUtility().WithGoal("(or (baked cake) (baked rye))").With("(:bound 9)", ""), 0, 7);
    }

    [TestCaseSource(nameof(Solvable))]
    public void The_optimum_is_found(Bakery task, decimal utility, decimal cost)
    {
        using var scratch = new Scratch();
        AssertOptimum(scratch, scratch.Write(task), utility, cost);
    }

    [Test]
    public void Encodings_and_the_order_of_files_do_not_matter()
    {
        using var scratch = new Scratch();
        Bakery task = Plain.With("rye", "s\u00E8gle");
        File.WriteAllText(scratch["d"], task.Domain.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        File.WriteAllBytes(scratch["p"], [0xEF, 0xBB, 0xBF, (byte)';', 0xE9, (byte)'(', (byte)'\r', .. Encoding.UTF8.GetBytes(task.Problem)]);
        AssertOptimum(scratch, [scratch["p"], scratch["d"]], 11, 9);
        AssertOptimum(scratch, [scratch.Write("both", task.Domain + task.Problem)], 11, 9);
    }

    [TestCase("(and (baked rye) (baked cake))")]
    [TestCase("(fits rye tin)")]
    public void A_goal_out_of_reach_is_unsolvable(string goal)
    {
        using var scratch = new Scratch();
        var run = Run.Of(["solve", .. scratch.Write(Plain.WithGoal(goal)), "--engine", engine, "--json", "--plan-file", scratch["plan"]]);
        Assert.That((run.Exit, run.Status, run.Number("utility"), run.Number("cost")), Is.EqualTo((11, "unsolvable", default(decimal?), default(decimal?))));
        Assert.That(scratch["plan"], Does.Not.Exist);
    }

    private static TestCaseData Case(string name, Bakery task, decimal utility, decimal cost) => new TestCaseData(task, utility, cost).SetArgDisplayNames(name);

    private void AssertOptimum(Scratch scratch, string[] files, decimal utility, decimal cost)
    {
        var run = Run.Of(["solve", .. files, "--engine", engine, "--cheapest", "--json", "--plan-file", scratch["plan"]]);
        Assert.That(run.Exit, Is.Zero, run.Error);
        Assert.That((run.Status, run.Number("utility"), run.Number("upperBound"), run.Number("cost")), Is.EqualTo(("optimal", utility, utility, cost)));
        Assert.That(run.Number("compileSeconds") > 0, Is.EqualTo(engine == "compiled"));
        Assert.That(File.ReadAllLines(scratch["plan"])[..^1], Is.EqualTo(run.Plan));

        var replay = Run.Of(["validate", .. files, scratch["plan"], "--json"]);
        Assert.That((replay.Exit, replay.Number("utility"), replay.Number("cost")), Is.EqualTo((0, utility, cost)), replay.Output);
    }
}
