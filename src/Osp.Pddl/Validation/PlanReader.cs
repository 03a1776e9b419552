using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl.Validation;

/// <summary>A step of a plan, by its names in lower case.</summary>
internal sealed record WrittenStep(string Action, ImmutableArray<string> Arguments, SourceSpan Span = default)
{
    public override string ToString() => $"({string.Join(" ", Arguments.Prepend(Action))})";
}

/// <summary>
/// Reads the forms in which planners print a sequential plan: <c>(a x y)</c>, <c>0.000: (a x y) [1.000]</c>,
/// <c>step 0: A X Y</c> and <c>a x y (1)</c>; and those in which people type one: <c>1. (a x y)</c> and <c>a(x, y)</c>.
/// </summary>
internal static class PlanReader
{
    public static ImmutableArray<WrittenStep>? Read(SourceFile file, Limits limits, DiagnosticBag diagnostics, CancellationToken cancellation = default)
    {
        int errors = diagnostics.ErrorCount;
        SyntaxTree tree = Parser.Parse(PlanWrapping.Remove(file), limits, diagnostics, cancellation);
        if (diagnostics.ErrorCount > errors)
            return null;

        // A Lisp planner prints its whole plan as one list.
        NodeList nodes = tree.Root.Children;
        if (nodes.Count() == 1 && nodes.First is { IsList: true, Head: null })
            nodes = nodes.First.Children;

        var steps = ImmutableArray.CreateBuilder<WrittenStep>();
        while (!nodes.IsEmpty)
        {
            if (!ReadLine(TakeLine(ref nodes, file.Text), steps, diagnostics))
                return null;
        }

        return steps.ToImmutable();
    }

    private static List<Node> TakeLine(ref NodeList nodes, string text)
    {
        List<Node> line = [nodes.First];
        for (nodes = nodes.Rest; !nodes.IsEmpty; nodes = nodes.Rest)
        {
            for (int index = line[^1].Span.Start + line[^1].Span.Length; index < nodes.First.Span.Start; index++)
            {
                if (LinePosition.IsLineEnd(text[index]))
                    return line;
            }

            line.Add(nodes.First);
        }

        return line;
    }

    private static bool ReadLine(List<Node> line, ImmutableArray<WrittenStep>.Builder steps, DiagnosticBag diagnostics)
    {
        if (line is [{ Word: "step" }, var label, ..] && IsLabel(label))
            line.RemoveAt(0);
        if (line is [var time, { Word: ":" }, ..] && Numbers.LooksNumeric(time))
            line.RemoveRange(0, 2);
        else if (IsLabel(line[0]))
            line.RemoveAt(0);
        if (line.FindIndex(node => node.Word is ['[', ..]) is > 0 and int duration && line[duration - 1].IsList)
            line.RemoveRange(duration, line.Count - duration);

        if (line is [{ Word: { } action } name, { IsList: true } list] && name.Span.Start + name.Span.Length == list.Span.Start && !HasList(list))
        {
            List<Node> words = [.. list.Children];
            ImmutableArray<string> arguments = [.. words.SelectMany(word => word.Word!.Split([','], StringSplitOptions.RemoveEmptyEntries))];
            steps.Add(new WrittenStep(action, arguments, name.Span with { Length = name.Span.Length + list.Span.Length }));
            return true;
        }

        if (line is [{ IsList: false }, ..])
        {
            if (line[^1] is { Head: not null, Arguments.IsEmpty: true } cost && Numbers.LooksNumeric(cost.Children.First))
                line.RemoveAt(line.Count - 1);
            SourceSpan first = line[0].Span, last = line[^1].Span;
            return Add(line, first with { Length = last.Start + last.Length - first.Start }, steps, diagnostics);
        }

        return line.TrueForAll(node => Add([.. node.Children], node.Span, steps, diagnostics));
    }

    private static bool HasList(Node list) => !list.Children.IsEmpty && (list.Head is null || FormulaChecker.HasListArgument(list));

    private static bool IsLabel(Node node) => node.Word is [.., ':' or '.'] && Numbers.LooksNumeric(node);

    private static bool Add(List<Node> words, SourceSpan span, ImmutableArray<WrittenStep>.Builder steps, DiagnosticBag diagnostics)
    {
        if (words.Count == 0 || words.Exists(word => word.IsList))
        {
            diagnostics.Report(Catalogue.MalformedPlan, span, "Expected a step such as '(action argument ...)'. Start a comment with ';'.");
            return false;
        }

        steps.Add(new WrittenStep(words[0].Word!, [.. words.Skip(1).Select(word => word.Word!)], span));
        return true;
    }
}
