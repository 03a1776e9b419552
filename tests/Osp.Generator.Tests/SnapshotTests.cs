using System.Runtime.CompilerServices;
using DiffEngine;
using Osp.Generator.Emit;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Testing;
using VerifyTests;

namespace Osp.Generator.Tests;

/// <summary>To accept a change, rename the .received files in Snapshots to .verified.</summary>
public class SnapshotTests
{
    private static readonly Bakery Rich = Bakery.Plain
        .With("(:types loaf oven)", "(:types loaf oven - thing) (:constants grill - oven)")
        .WithPredicates("(ready) (clean ?x - (either loaf oven))")
        .WithSections("(:derived (ready) (forall (?l - loaf) (not (dough ?l))))")
        .WithUtility("(= (ready) 0.5)");

    [OneTimeSetUp]
    public void Initialize()
    {
        DiffRunner.Disabled = true;
        VerifySourceGenerators.Initialize();
        VerifierSettings.AssignTargetAssembly(typeof(SnapshotTests).Assembly);
    }

    [Test]
    public Task Strips() => Verify(new Project().Add(Bakery.Plain));

    [Test]
    public Task Adl() => Verify(new Project().Add(Rich));

    /// <summary>Several words, with conditional effects, axioms and each kind of fluent.</summary>
    [Test]
    public async Task Rules()
    {
        using InnerVerifier verifier = Verifier("Random", nameof(Rules));
        await verifier.Verify(GeneratedSource.OfSearch(new RandomRules(1).Create(), RulesTests.NamesOf(1)).Text);
    }

    [Test]
    public void The_tool_gets_the_files_that_a_build_does()
    {
        LiftedProblem problem = LiftedBruteForce.Read(Rich.Domain, Rich.Problem);
        Translation translation = Translator.Translate(problem, Variation.Options(problem.Domain, Limits.Default, [], []), new DiagnosticBag())!;

        Assert.That(
            new Project().Add(Rich).Build().Result.GeneratedSources.Select(source => new GeneratedSource(source.HintName, source.SourceText.ToString())),
            Is.EquivalentTo(GeneratedSource.OfTask(translation, "App")));
    }

    private static async Task Verify(Project project, [CallerMemberName] string name = "")
    {
        Assert.That(project.Build().CompilerMessages, Is.Empty);
        using InnerVerifier verifier = Verifier("Bakery", name);
        await verifier.Verify(project.Driver);
    }

    private static InnerVerifier Verifier(string task, string name)
    {
        var settings = new VerifySettings();
        settings.ScrubLinesWithReplace(line => line.Replace($"\"{ApiWriter.Version}\"", "\"VERSION\""));
        return new InnerVerifier(Path.Combine(Repository.Root, "tests", "Osp.Generator.Tests", "SnapshotTests.cs"), settings, task, name, null, new PathInfo("Snapshots"));
    }
}
