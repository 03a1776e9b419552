using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>A definition's sections by keyword, so that their order in the file does not matter.</summary>
internal sealed class Sections
{
    /// <summary>Requirements change nothing: what a file uses is accepted or refused where it is used.</summary>
    private static readonly string[] Requirements =
    [
        ":strips", ":typing", ":negative-preconditions", ":disjunctive-preconditions", ":equality", ":existential-preconditions",
        ":universal-preconditions", ":quantified-preconditions", ":conditional-effects", ":adl", ":derived-predicates", ":action-costs",
        ":fluents", ":numeric-fluents", ":object-fluents", ":durative-actions", ":duration-inequalities", ":continuous-effects",
        ":timed-initial-literals", ":preferences", ":constraints", ":domain-axioms", ":goal-utilities", ":time",
    ];

    private readonly Dictionary<string, List<Node>> _byKeyword = [];
    private readonly Reporter _reporter;

    public Sections(Definition definition, string[] keywords, Reporter reporter)
    {
        _reporter = reporter;
        foreach (string keyword in keywords)
            _byKeyword[keyword] = [];

        foreach (Node section in definition.Sections)
        {
            if (section.Head is not { } keyword)
                reporter.Expected($"a section such as '({keywords[0]} ...)'", section);
            else if (keyword == ":requirements")
                CheckRequirements(section);
            else if (_byKeyword.TryGetValue(keyword, out var sections))
                sections.Add(section);
            else
                reporter.UnknownKeyword(keyword, section.HeadSpan, definition.Header.Kind == DefinitionKind.Domain ? "a domain" : "a problem", [.. keywords, ":requirements"]);
        }
    }

    public List<Node> All(string keyword) => _byKeyword[keyword];

    public Node? AtMostOne(string keyword)
    {
        List<Node> sections = _byKeyword[keyword];
        if (sections.Count > 1)
            _reporter.Report(Catalogue.Duplicate, sections[1].HeadSpan, $"'{keyword}' is already given on line {sections[0].Span.Position.Line}.");
        return sections.Count > 0 ? sections[0] : null;
    }

    private void CheckRequirements(Node section)
    {
        foreach (Node requirement in section.Arguments)
        {
            if (requirement.Word is not { } word)
                _reporter.Expected("a requirement such as ':typing'", requirement);
            else if (Array.IndexOf(Requirements, word) < 0)
                _reporter.Report(Catalogue.UnknownRequirement, requirement.Span, $"The requirement '{requirement}' is unknown and has no effect.{Spelling.Suggest(word, Requirements)}");
        }
    }
}
