using Osp.Testing;

namespace Osp.Generator.Tests;

public class DiagnosticTests
{
    private static readonly Bakery Task = Bakery.Plain;
    private static readonly string Noon = Task.Problem.Replace("morning", "noon");

    [TestCase("(dough rye)", "(duogh rye)", "OSP0012 /app/noon.pddl(3,35)")]
    [TestCase("(:bound 9)", "(:bound 9", "OSP0005 /app/noon.pddl(7,3)")]
    [TestCase("(:bound 9)", "(:bound -9)", "OSP0020 /app/noon.pddl(7,11)")]
    public void A_mistake_is_reported_once_at_its_place_and_the_other_problems_generate(string old, string mistake, string expected)
    {
        Built built = new Project().Add(Task).Add("noon.pddl", Noon.Replace(old, mistake).Replace("\n", "\r\n")).Build();

        Assert.That(built.Diagnostics, Is.EqualTo(new[] { expected }));
        Assert.That(built.Files, Is.EquivalentTo(new[] { "Bakery.g.cs", "Bakery.Morning.g.cs", "Bakery.Morning-Search.g.cs" }));
    }

    [Test]
    public void A_mistake_in_a_domain_is_reported_once_and_the_other_domains_generate()
    {
        Built built = new Project().Add(Task.With(":precondition (cold ?o)", ":precondition (cold ?x)")).Add("noon.pddl", Noon).Add(Task.With("bakery", "shop"), "shop/").Build();

        Assert.That(built.Diagnostics, Is.EqualTo(new[] { "OSP0015 /app/domain.pddl(7,25)" }));
        Assert.That(built.Files, Has.Length.EqualTo(3).And.All.StartsWith("Shop."));
    }

    [Test]
    public void A_warning_in_the_domain_names_its_problem()
    {
        Built built = new Project().Add(Task).Add("noon.pddl", Noon.Replace("(cold stone) (cold tin)", "(hot stone) (hot tin)")).Build();

        Assert.That(built.Messages, Does.StartWith("/app/domain.pddl(6,").And.Contain("warning OSP0111").And.Contain("problem 'noon'"));
        Assert.That(built.Files, Has.Length.EqualTo(5));
    }

    [Test]
    public void A_problem_without_its_domain_is_offered_the_nearest_name()
    {
        Built built = new Project().Add("a/domain.pddl", Task.Domain).Add("b/noon.pddl", Noon.Replace("bakery", "bakry")).Build();

        Assert.That(built.Diagnostics, Is.EqualTo(new[] { "OSP0200 /app/b/noon.pddl(1,18)" }));
        Assert.That(built.Messages, Does.Contain("Did you mean 'bakery'?"));
    }

    [Test]
    public void Metadata_chooses_between_domains_that_fit_equally()
    {
        Project project = new Project().Add("old/domain.pddl", Task.Domain).Add("new/domain.pddl", Task.Domain.Replace("(total-cost) 3", "(total-cost) 0")).Add("noon.pddl", Noon);

        Assert.That(project.Build().Diagnostics, Is.EqualTo(new[] { "OSP0201 /app/noon.pddl(1,18)" }));
        Assert.That(project.Add("noon.pddl", Noon, ("OspDomain", "/app/none.pddl")).Build().Diagnostics, Is.EqualTo(new[] { "OSP0200 /app/noon.pddl(1,18)" }));
        Assert.That(project.Add("noon.pddl", Noon, ("OspDomain", "/app/new/domain.pddl")).Build().Problem("App.Bakery.Noon").Solve().Utility, Is.EqualTo(14));
    }

    [TestCase("OspMaxOperators", "2", "OSP0100")]
    [TestCase("OspMaxFacts", "2", "OSP0101")]
    [TestCase("OspMaxDepth", "3", "OSP0003")]
    [TestCase("OspMaxFileSize", "1", "OSP0002")]
    [TestCase("OspMaxOperators", "5M", "OSP0202")]
    [TestCase("OspMaxFileSize", "4096", "OSP0202")]
    public void A_limit_comes_from_its_property_and_its_error_names_that(string property, string value, string id) =>
        Assert.That(new Project().Property(property, value).Add(Task with { Problem = Task.Problem.PadRight(2 << 20) }).Build().Errors, Is.Not.Empty.And.All.Contain(id).And.All.Contain(property));

    [Test]
    public void Nesting_that_would_overflow_the_stack_is_refused_and_can_be_allowed()
    {
        static Bakery Nested(int depth) => Task.With(":precondition (cold ?o)", $":precondition {string.Concat(Enumerable.Repeat("(not (not ", depth / 2))}(cold ?o){new string(')', depth)}");

        Assert.That(new Project().Add(Nested(200_000)).Build().Errors, Has.One.Contain("OSP0003"));
        Assert.That(new Project().Property("OspMaxDepth", "1000").Add(Nested(900)).Build().Problem("App.Bakery.Morning").Solve().Utility, Is.EqualTo(11));
    }

    [TestCase("OspName", "noon", "OSP0202")]
    [TestCase("OspName", "A { } class B", "OSP0202")]
    [TestCase("OspName", "Loaf", "OSP0202")]
    [TestCase("OspVaryStart", "fits, dogh", "OSP0105")]
    public void Bad_metadata_is_an_error_at_its_file(string name, string value, string id) =>
        Assert.That(new Project().Add(Task).Add("noon.pddl", Noon, (name, value)).Build().Diagnostics, Is.EqualTo(new[] { $"{id} /app/noon.pddl(1,18)" }));

    [Test]
    public void Other_files_are_left_alone_and_an_empty_one_is_an_error() =>
        Assert.That(new Project().Add("notes.txt", "(").Add("empty.PDDL", "").Build().Diagnostics, Is.EqualTo(new[] { "OSP0007 /app/empty.PDDL(1,1)" }));

    [Test]
    public void An_argument_of_the_wrong_type_does_not_compile()
    {
        Project project = new Project().Add(Task);
        project.Code = "class User { object Step = new App.Bakery.Heat(App.Bakery.Morning.Rye); }";

        Assert.That(project.Build().CompilerMessages, Has.One.Contain("CS1503"));
    }
}
