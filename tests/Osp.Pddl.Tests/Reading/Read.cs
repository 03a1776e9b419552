using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

internal static class Read
{
    public static LiftedProblem Problem(Bakery task) => Problem(Files(task));

    public static LiftedProblem Problem(params SourceFile[] files)
    {
        var diagnostics = new DiagnosticBag();
        return new PddlReader(Limits.Default, diagnostics).ReadTask(files)
            ?? throw new AssertionException(string.Join("\n", diagnostics.Items.Select(DiagnosticRenderer.Render)));
    }

    public static IReadOnlyList<PddlDiagnostic> Diagnostics(Bakery task, Limits? limits = null) => Diagnostics(Files(task), limits);

    public static IReadOnlyList<PddlDiagnostic> Diagnostics(SourceFile[] files, Limits? limits = null)
    {
        var diagnostics = new DiagnosticBag();
        LiftedProblem? problem = new PddlReader(limits ?? Limits.Default, diagnostics).ReadTask(files);
        Assert.That(problem is null, Is.EqualTo(diagnostics.HasErrors), "There is a task exactly when there is no error.");
        return diagnostics.Items;
    }

    public static string Marked(this PddlDiagnostic diagnostic) => diagnostic.Span.File!.Text.Substring(diagnostic.Span.Start, diagnostic.Span.Length);

    /// <summary>All that a task means, as text to compare.</summary>
    public static string Describe(LiftedProblem problem)
    {
        var printer = new PddlPrinter(problem);
        return string.Join("\n", [
            .. problem.Domain.Actions.Select(action => $"{action.Name} ({printer.Variables(action.Parameters)}) {printer.Condition(action.Precondition, action.Preferences, action.Parameters)} {printer.Effect(action)}"),
            .. problem.Objects.Select(item => $"{item.Name} - {printer.Type(item.Types)}"),
            .. problem.Init.Select(printer.Fact),
            .. problem.FunctionValues.Select(value => $"{printer.FunctionTerm(value.Atom)} = {value.Value}"),
            .. problem.Utilities.Select(value => $"{printer.Fact(value.Atom)} is worth {value.Value}"),
            .. problem.FormulaUtilities.Select(utility => $"{printer.Condition(utility.Condition, [], [])} is worth {utility.Value}"),
            .. problem.Goal is { } goal ? [printer.Condition(goal.Condition, goal.Preferences, [])] : Array.Empty<string>(),
            .. problem.Metric is { IsPlainCost: false } metric ? [printer.Metric(metric)] : Array.Empty<string>(),
            $"{problem.Name} {problem.Domain.Name} {problem.Bound} {problem.UsesCosts}"]);
    }

    private static SourceFile[] Files(Bakery task) => [SourceDecoder.FromText("domain.pddl", task.Domain), SourceDecoder.FromText("problem.pddl", task.Problem)];
}
