using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;

namespace Osp.Pddl.Syntax;

/// <summary>
/// Places a fault in the parentheses. Counting alone blames the outermost list or the last line,
/// so this looks for the first list that holds something which cannot belong to it.
/// </summary>
internal static class Imbalance
{
    public static void ReportUnclosed(SyntaxTree tree, int innermostOpen, DiagnosticBag diagnostics)
    {
        Node culprit = new(tree, innermostOpen);
        Node? intruder = null;
        for (int index = 1; index < tree.Entries[0].After; index++)
        {
            var list = new Node(tree, index);
            if (Intruder(list) is { } found && (intruder is null || found.Span.Start < intruder.Value.Span.Start))
                (culprit, intruder) = (list, found);
        }

        string hint = intruder is { } next ? $" A ')' seems to be missing before '{next}' on line {next.Span.Position.Line}." : "";
        diagnostics.Report(Catalogue.UnclosedParenthesis, culprit.Span with { Length = 1 }, $"The parenthesis that opens '{culprit}' is never closed.{hint}");
    }

    public static void ReportExtra(SyntaxTree tree, int firstExtra, DiagnosticBag diagnostics)
    {
        if (EndedEarly(tree.Root.Children, firstExtra) is var (list, stray))
        {
            var closing = new SourceSpan(tree.File, list.Span.Start + list.Span.Length - 1, 1);
            diagnostics.Report(Catalogue.ExtraParenthesis, closing, $"This ')' ends '{list}' before '{stray}' on line {stray.Span.Position.Line}. There is one ')' too many here or just above.");
        }
        else
        {
            diagnostics.Report(Catalogue.ExtraParenthesis, new SourceSpan(tree.File, firstExtra, 1), "This ')' has no '(' to close.");
        }
    }

    /// <summary>The first definition or section that is followed by what should be inside it.</summary>
    private static (Node List, Node Stray)? EndedEarly(NodeList definitions, int before)
    {
        for (; !definitions.IsEmpty && definitions.First.Span.Start < before; definitions = definitions.Rest)
        {
            if (definitions.First.Head != "define")
                continue;
            for (var sections = definitions.First.Arguments; !sections.Rest.IsEmpty; sections = sections.Rest)
            {
                if (sections.First.IsList && sections.Second.Head is not [':', ..])
                    return (sections.First, sections.Second);
            }

            if (!definitions.Rest.IsEmpty && definitions.Second.Head != "define")
                return (definitions.First, definitions.Second);
        }

        return null;
    }

    private static Node? Intruder(Node list)
    {
        int position = 0;
        foreach (Node child in list.Children)
        {
            if (position > 0 && !Fits(list.Head, position, child))
                return child;
            position++;
        }

        return null;
    }

    private static bool Fits(string? head, int position, Node child) => (head, child.Word, child.Head) switch
    {
        (_, _, "define") => false,
        ("define", _, _) => true,
        (_, _, [':', ..]) => false,
        ([':', ..], _, _) => true,
        (_, [':', ..], _) => false,
        ("and" or "or" or null, _, _) => true,
        ("not", _, _) => position == 1,
        ("=" or "imply" or "when" or "forall" or "exists" or "increase", _, _) => position <= 2,
        _ => !child.IsList || child.Head == "either",
    };
}
