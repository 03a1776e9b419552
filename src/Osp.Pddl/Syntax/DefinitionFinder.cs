using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;

namespace Osp.Pddl.Syntax;

/// <summary>Finds the domains and problems at the top level of a file.</summary>
internal static class DefinitionFinder
{
    private const string Shape = "'(define (domain NAME) ...)' or '(define (problem NAME) ...)'";

    public static ImmutableArray<Definition> Find(SyntaxTree tree, bool isWellFormed, DiagnosticBag diagnostics)
    {
        var found = ImmutableArray.CreateBuilder<Definition>();
        bool reported = !isWellFormed;
        foreach (Node form in tree.Root.Children)
        {
            if (Read(form, tree.File.Path, found.Count, isWellFormed) is { } definition)
            {
                found.Add(definition);
            }
            else if (form.Head != "in-package" && !reported)
            {
                // The files of the first competitions start with Lisp's in-package.
                Node culprit = form.Head == "define" && !form.Arguments.IsEmpty ? form.Arguments.First : form;
                diagnostics.Report(Catalogue.Malformed, culprit.HeadSpan, $"Expected {Shape}, but found '{culprit}'.");
                reported = true;
            }
        }

        if (found.Count == 0 && !reported)
            diagnostics.Report(Catalogue.MissingDefinition, new SourceSpan(tree.File, 0, 0), $"The file holds no PDDL. Expected {Shape}.");
        return reported ? [.. found.Select(definition => definition with { IsWellFormed = false })] : found.ToImmutable();
    }

    private static Definition? Read(Node form, string path, int index, bool isWellFormed)
    {
        if (form.Head != "define" || form.Arguments.IsEmpty)
            return null;

        Node title = form.Arguments.First;
        if (title.Head is not ("domain" or "problem") || title.Arguments.Count() != 1 || title.Arguments.First.Word is not { } name)
            return null;

        var kind = title.Head == "domain" ? DefinitionKind.Domain : DefinitionKind.Problem;
        NodeList sections = form.Arguments.Rest;
        var header = new DefinitionHeader(path, index, kind, name, kind == DefinitionKind.Problem ? DomainName(sections) : null);
        return new Definition(header, title.Arguments.First.Span, sections, isWellFormed);
    }

    private static string? DomainName(NodeList sections)
    {
        foreach (Node section in sections)
        {
            if (section.Head == ":domain" && !section.Arguments.IsEmpty)
                return section.Arguments.First.Word;
        }

        return null;
    }
}
