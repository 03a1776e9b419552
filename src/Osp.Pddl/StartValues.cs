using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl;

/// <summary>Changes the values that a problem gives its functions. A null result means that an error is in the bag.</summary>
internal static class StartValues
{
    /// <summary>Reads a setting such as <c>(battery) 80</c>, <c>(charge kite) = 2.5</c> or <c>(= (battery) 80)</c>.</summary>
    public static LiftedProblem? Override(LiftedProblem problem, SourceFile setting, DiagnosticBag diagnostics)
    {
        Reporter reporter = new(diagnostics, default);
        if (Parse(setting, diagnostics) is not { } nodes)
            return null;
        if (nodes is [{ Head: "=" } whole])
            nodes = [.. whole.Arguments];
        if (nodes is [_, { Word: "=" }, _])
            nodes.RemoveAt(1);
        if (nodes is not [var fluent, var number])
        {
            reporter.Report(Catalogue.Malformed, new SourceSpan(setting, 0, setting.Text.Length), "Expected a fluent and its value, such as '(battery) 80'.");
            return null;
        }

        if ((Resolve(problem, fluent, reporter), Numbers.Read(number, reporter)) is not ({ } term, { } value))
            return null;
        if (value >= 0 || !FactChecker.CostFunctions(problem.Domain).Contains(term.Symbol))
            return With(problem, term, value, number.Span);
        reporter.Report(Catalogue.NegativeCost, number.Span, $"{new PddlPrinter(problem).FunctionTerm(term)} is a cost, so it cannot be negative, but is {number}.");
        return null;
    }

    /// <summary>Reads the name of a fluent, such as <c>(charge kite)</c> or <c>battery</c>.</summary>
    public static GroundAtom? Find(LiftedProblem problem, SourceFile name, DiagnosticBag diagnostics)
    {
        List<Node>? nodes = Parse(name, diagnostics);
        if (nodes is [var fluent])
            return Resolve(problem, fluent, new Reporter(diagnostics, default));
        if (nodes is not null)
            diagnostics.Report(Catalogue.Malformed, new SourceSpan(name, 0, name.Text.Length), "Expected one fluent, such as '(battery)'.");
        return null;
    }

    public static LiftedProblem With(LiftedProblem problem, GroundAtom term, decimal value, SourceSpan span = default) => term.Symbol == LiftedFunction.TotalCost
        ? problem with { InitialCost = value }
        : problem with { FunctionValues = problem.FunctionValues.RemoveAll(known => known.Atom.Equals(term)).Add(new AtomValue(term, value, span)) };

    private static List<Node>? Parse(SourceFile text, DiagnosticBag diagnostics)
    {
        int errors = diagnostics.ErrorCount;
        SyntaxTree tree = Parser.Parse(text, Limits.Default, diagnostics, default);
        return diagnostics.ErrorCount == errors ? [.. tree.Root.Children] : null;
    }

    private static GroundAtom? Resolve(LiftedProblem problem, Node fluent, Reporter reporter)
    {
        Vocabulary vocabulary = new(problem.Domain with { Constants = problem.Objects }, reporter);
        return new FormulaChecker(vocabulary, reporter).Quantities.Call(fluent) is { } call ? FactChecker.Ground(call.Function, call.Arguments) : null;
    }
}
