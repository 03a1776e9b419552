using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Osp.Testing;

namespace Osp.Generator.Tests;

/// <summary>How generated code fits into a project.</summary>
public class SettingsTests
{
    private static readonly Bakery Task = Bakery.Plain;

    [Test]
    public void Generated_types_can_be_internal()
    {
        Built built = new Project().Property("OspAccessibility", "Internal").Add(Task).Build();

        Assert.That(built.Assembly.GetExportedTypes(), Is.Empty);
        Assert.That(built.Problem("App.Bakery.Morning").Solve().Utility, Is.EqualTo(11));
        Assert.That(new Project().Property("OspAccessibility", "private").Add(Task).Build().Errors, Has.One.Contain("OSP0202"));
    }

    [Test]
    public void A_type_called_task_is_warned_of_and_can_give_way()
    {
        Project Make() => new Project { Code = "using System.Threading.Tasks; using App.Bakery; static class Probe { public static object Run() => Task.CompletedTask; }" }
            .Add(Task.With("loaf", "task").With("morning", "path"));

        Built plain = Make().Build(), reserved = Make().Property("_OspReservedNames", "Task%3BPath").Build();

        Assert.That(plain.Diagnostics, Is.EquivalentTo(new[] { "OSP0205 /app/domain.pddl(1,17)", "OSP0205 /app/morning.pddl(1,18)" }));
        Assert.That(plain.CompilerMessages, Has.One.Contain("CS0104"));
        Assert.That(reserved.Diagnostics, Is.Empty);
        Assert.That(reserved.Assembly.GetTypes().Select(type => type.Name), Is.SupersetOf(new[] { "TaskType", "PathProblem" }));
    }

    [Test]
    public void A_missing_cost_is_reported_only_if_the_file_as_written_needs_it()
    {
        static string[] Warnings(Bakery task) => new Project().Add("domain.pddl", task.Domain).Add("morning.pddl", task.Problem, ("OspVaryStart", "fits")).Build().Diagnostics;
        Bakery noTime = Task.With("(= (minutes cake) 5)", "").With("(= (baked cake) 8)", "").With("(cold tin)", "");

        Assert.That(Warnings(noTime.With("(fits cake tin)", "")), Is.Empty);
        Assert.That(Warnings(noTime.With("(fits cake tin)", "(fits cake stone)")), Has.One.StartWith("OSP0112"));
    }

    [Test]
    public void An_editor_that_leaves_out_implementation_outputs_gets_the_whole_api_and_no_search_code()
    {
        Built built = new Project(disabled: IncrementalGeneratorOutputKind.Implementation) { Code = "class User { object Plan = App.Bakery.Morning.Solve(); }" }.Add(Task).Build();

        Assert.That(built.Files, Is.EquivalentTo(new[] { "Bakery.g.cs", "Bakery.Morning.g.cs" }));
        Assert.That(built.CompilerMessages, Is.Empty);
    }

    [TestCase("(:bound 9)", "(:bound 8)")]
    [TestCase("(fits cake tin)", "(fits cake stone)")]
    [TestCase("(total-cost) 3", "(total-cost) 2")]
    public void Any_edit_changes_a_constant_so_that_hot_reload_restarts(string old, string replacement)
    {
        static string[] Hashes(Bakery task) =>
            [.. new Project().Add(task).Build().Result.GeneratedSources.SelectMany(source => Regex.Matches(source.SourceText.ToString(), @"const ulong \w+Hash = \w+")).Select(match => match.Value)];

        Assert.That(Hashes(Task.With(old, replacement)), Has.Length.EqualTo(3).And.Not.EquivalentTo(Hashes(Task)));
    }
}
