using Osp.Testing;

namespace Osp.Generator.Tests;

public class CachingTests
{
    private static readonly Bakery Task = Bakery.Plain;

    private Project _project = null!;

    [SetUp]
    public void BuildTwoDomainsWithThreeProblems()
    {
        _project = new Project().Add(Task).Add("noon.pddl", Named("noon")).Add(Task.With("bakery", "patisserie"), "other/");
        Assert.That(Work(), Is.EqualTo((5, 2, 3)));
    }

    [Test]
    public void Editing_csharp_does_nothing_again()
    {
        _project.Code = "class Edited { }";
        Assert.That(Work(), Is.EqualTo((0, 0, 0)));
    }

    [Test]
    public void Saving_a_file_unchanged_does_nothing_again()
    {
        _project.Add(Task);
        Assert.That(Work(), Is.EqualTo((0, 0, 0)));
    }

    [Test]
    public void Editing_one_problem_grounds_only_that_one()
    {
        _project.Add("noon.pddl", Named("noon").Replace("(:bound 9)", "(:bound 20)"));
        Assert.That(Work(), Is.EqualTo((1, 0, 1)));
        Assert.That(_project.Build().Problem("App.Bakery.Noon").Solve().Utility, Is.EqualTo(19));
    }

    [Test]
    public void Adding_or_renaming_a_problem_grounds_only_that_one()
    {
        _project.Add("afternoon.pddl", Named("afternoon"));
        Assert.That(Work(), Is.EqualTo((1, 0, 1)));
        _project.Add("noon.pddl", Named("midday"));
        Assert.That(Work(), Is.EqualTo((1, 0, 1)));
    }

    [Test]
    public void Editing_a_domain_grounds_only_its_problems()
    {
        _project.Add("domain.pddl", Task.Domain.Replace("(total-cost) 3", "(total-cost) 1"));
        Assert.That(Work(), Is.EqualTo((1, 1, 2)));
    }

    [Test]
    public void A_cancelled_run_throws_and_spoils_nothing()
    {
        _project.Add("noon.pddl", Named("midday"));
        Assert.That(() => _project.Build(new CancellationToken(true)), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(_project.Build().Files, Does.Contain("Bakery.Midday.g.cs"));
    }

    [Test]
    public void A_new_build_in_the_same_process_grounds_only_what_changed()
    {
        static object[] Outputs(string name) =>
        [
            .. new Project().Add(Task).Add("noon.pddl", Named(name)).Build().Result.TrackedSteps[PddlGenerator.ProblemStep].Select(step => step.Outputs[0].Value),
        ];

        (object[] first, object[] second) = (Outputs("first"), Outputs("second"));
        Assert.That(first.Zip(second, ReferenceEquals), Is.EqualTo(new[] { true, false }));
    }

    private static string Named(string name) => Task.Problem.Replace("morning", name);

    private (int Outlines, int Domains, int Problems) Work() =>
        _project.Build() is var built ? (built.Runs(PddlGenerator.OutlineStep), built.Runs(PddlGenerator.DomainStep), built.Runs(PddlGenerator.ProblemStep)) : default;
}
