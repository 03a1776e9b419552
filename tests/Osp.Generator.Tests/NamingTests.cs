using Osp.Generator.Naming;
using Osp.Testing;

namespace Osp.Generator.Tests;

public class NamingTests
{
    private static readonly Bakery Task = Bakery.Plain;

    [TestCase("pick-up", "PickUp")]
    [TestCase("pick_up", "PickUp")]
    [TestCase("truck-1", "Truck1")]
    [TestCase("cell-1-12", "Cell1_12")]
    [TestCase("2nd.floor", "_2ndFloor")]
    [TestCase("\u00E9clair", "\u00C9clair")]
    [TestCase("class", "Class")]
    [TestCase("+", "_")]
    public void A_name_is_spelt_in_pascal_case(string name, string expected) => Assert.That(Identifier.Plain(name), Is.EqualTo(expected));

    [Test]
    public void Colliding_names_all_give_up_the_plain_form_in_any_order()
    {
        string[] names = ["a-b", "a_b", "ab", "a1", "a-1", "solve"], expected = ["ADashB", "A_B", "Ab", "A1_", "ADash1", "SolveObject"];

        Assert.That(new NameScope(["Solve"]).Assign(names, "Object"), Is.EqualTo(expected));
        Assert.That(new NameScope(["Solve"]).Assign(names.Reverse(), "Object"), Is.EqualTo(expected.Reverse()));
    }

    /// <summary>One name for the domain, the problem and one of each kind of declaration at once.</summary>
    [Test]
    public void Any_name_can_stand_anywhere()
    {
        string[] names =
        [
            "class", "this", "value", "name", "facts", "constants", "problem", "solve", "problem-builder", "domain-data", "compiled-task", "problem-data", "system", "osp",
            "action", "action-name", "arguments", "equals", "to-string", "get-type", "deconstruct", "try-cast", "print-members", "clone", "atom", "plan-step", "utility", "add",
            "data", "state", "global", "var", "objects", "a-b", "ab", "7up", "+", "\u30D1\u30F3", "stra\u00DFe", "a*/b", "a</c>&b", "a\\u0022b", "\U0001F35E", new string('x', 2000),
        ];
        var project = new Project { Code = "[assembly: System.CLSCompliant(true)]" };
        foreach (var (index, name) in names.Index())
        {
            project.Add($"{index}.pddl", $"""
                (define (domain {name}) (:types {name}) (:constants other - {name}) (:predicates ({name} ?{name} - {name})) (:functions (total-cost) ({name} ?{name} - {name}))
                  (:action {name} :parameters (?{name} - {name}) :effect (and ({name} ?{name}) (increase (total-cost) ({name} ?{name})))))
                (define (problem {name}) (:domain {name}) (:objects {name} - {name}) (:init (= ({name} {name}) 1)) (:utility (= ({name} {name}) 1)) (:use-cost-metric))
                """);
        }

        Built built = project.Build();

        Assert.That(built.Errors, Is.Empty);
        Assert.That(
            built.Assembly.GetTypes().Where(type => type.GetMethod("CreatePlanner") is not null).Select(type => built.Problem(type.FullName!).Solve().Plan.Single().ToString()),
            Is.EquivalentTo(names.Select(name => $"({name} {name})")));
    }

    [Test]
    public void Two_supertypes_and_objects_of_two_types_convert_to_each()
    {
        Project project = new Project().Property("RootNamespace", "my-app.event").Add("all.pddl", """
            (define (domain d) (:types duck - boat duck - car crate) (:predicates (wet ?b - boat) (parked ?c - car) (seen ?x - (either boat car)) (pair ?x ?x)))
            (define (problem p) (:domain d) (:objects quack - duck raft - boat raft - crate) (:init (wet raft)) (:utility (= (wet raft) 1)))
            """);
        project.Code = """
            using my_app.@event.D;
            static class Probe
            {
                public static string Run() => $"{Facts.Wet(P.Quack)} {Facts.Parked(P.Quack)} {Facts.Seen(P.Raft)} {(Crate)P.Raft} {Facts.Pair(x1: P.Raft, x2: P.Quack)}";
            }
            """;

        Assert.That(project.Build().Probe(), Is.EqualTo("(wet quack) (parked quack) (seen raft) raft (pair raft quack)"));
    }

    [Test]
    public void Problems_of_one_name_are_named_after_their_files_or_by_metadata()
    {
        Built built = new Project().Add("domain.pddl", Task.Domain, ("OspName", "Shop"))
            .Add("p01.pddl", Task.Problem).Add("p02.pddl", Task.WithBound("5").Problem).Add("p03.pddl", Task.WithBound("8").Problem, ("OspName", "Late")).Build();

        Assert.That(built.Diagnostics, Is.EquivalentTo(new[] { "OSP0203 /app/p01.pddl(1,18)", "OSP0203 /app/p02.pddl(1,18)" }));
        Assert.That(new[] { "P01", "P02", "Late" }.Select(name => built.Problem("App.Shop." + name).Solve().Utility), Is.EqualTo(new[] { 11m, 5, 8 }));
    }

    [Test]
    public void Each_problem_of_a_suite_gets_the_domain_file_of_its_name()
    {
        Bakery cheap = Task.With("(total-cost) 3", "(total-cost) 0").With("morning", "loaf");
        Built built = new Project().Add("p01-domain.pddl", Task.Domain).Add("p01-a.pddl", Task.Problem).Add("p02-domain.pddl", cheap.Domain).Add("p02-a.pddl", cheap.Problem).Build();

        Assert.That(built.Diagnostics, Is.Empty);
        Assert.That((built.Problem("App.Bakery.Morning").Solve().Utility, built.Problem("App.Bakery.Loaf").Solve().Utility), Is.EqualTo((11m, 14m)));
        Assert.That(built.Problem("App.Bakery.Loaf").Solve().Plan[0].GetType().FullName, Is.EqualTo("App.Bakery.P02Domain.Heat"));
    }

    [Test]
    public void Copies_of_a_domain_share_their_types()
    {
        Built built = new Project().Add(Task, "a/").Add(Task.With("morning", "noon").Map(text => "; a copy\n" + text), "b/").Build();

        Assert.That(built.Problem("App.Bakery.Noon").Solve().Plan[0], Is.TypeOf(built.Assembly.GetType("App.Bakery.Heat")!));
    }
}
