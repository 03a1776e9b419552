using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl;

/// <summary>
/// From text to a checked lifted task. Get the text from <see cref="SourceLoader"/> or <see cref="SourceDecoder"/>.
/// A null result means that an error is in the bag; only cancellation throws.
/// </summary>
internal sealed class PddlReader(Limits limits, DiagnosticBag diagnostics, CancellationToken cancellation = default)
{
    /// <summary>Lists a file's definitions and reports nothing. A file with a mistake further down still gives its names.</summary>
    public static ImmutableArray<DefinitionHeader> Outline(SourceFile file, Limits limits, CancellationToken cancellation = default) =>
        [.. new PddlReader(limits, new DiagnosticBag(), cancellation).Parse(file).Select(definition => definition.Header)];

    /// <summary>A file's definitions, in the order of <see cref="DefinitionHeader.Index"/>.</summary>
    public ImmutableArray<Definition> Parse(SourceFile file)
    {
        int errors = diagnostics.ErrorCount;
        SyntaxTree tree = Parser.Parse(file, limits, diagnostics, cancellation);
        return DefinitionFinder.Find(tree, diagnostics.ErrorCount == errors, diagnostics);
    }

    public LiftedDomain? CheckDomain(Definition domain) => UnlessErrors(() => WarnOfBorrowed(CheckDespiteErrors(domain)));

    public LiftedProblem? CheckProblem(Definition problem, LiftedDomain domain) =>
        UnlessErrors(() => problem.IsWellFormed ? new ProblemChecker(domain, NewReporter()).Check(problem) : null);

    /// <summary>Checks both, so that a mistake in the domain does not hide those in the problem.</summary>
    public LiftedProblem? Check(Definition domain, Definition problem) =>
        UnlessErrors(() => CheckDespiteErrors(domain) is { } checkedDomain ? WarnOfBorrowed(CheckProblem(problem, checkedDomain)) : null);

    /// <summary>Reads the one domain of a file.</summary>
    public LiftedDomain? ReadDomain(SourceFile file) =>
        ParseAll([file]) is { } definitions && Single(definitions, DefinitionKind.Domain, file) is { } domain ? CheckDomain(domain) : null;

    /// <summary>Reads a domain and a problem from two files in either order, or from one that holds both.</summary>
    public LiftedProblem? ReadTask(params IReadOnlyList<SourceFile> files) => ParseAll(files) is { } definitions ? ReadTask(definitions, files) : null;

    /// <summary>The same, for files that are already parsed.</summary>
    public LiftedProblem? ReadTask(List<Definition> definitions, IReadOnlyList<SourceFile> files) =>
        Pair(definitions, files) is var (domain, problem) ? Check(domain, problem) : null;

    /// <summary>The definitions of all the files, or null when one of them has none. A file given twice counts once.</summary>
    public List<Definition>? ParseAll(IReadOnlyList<SourceFile> files)
    {
        var all = new List<Definition>();
        bool eachHasOne = true;
        for (int index = 0; index < files.Count; index++)
        {
            if (index > 0 && files[index].Text == files[index - 1].Text)
                continue;
            ImmutableArray<Definition> definitions = Parse(files[index]);
            eachHasOne &= !definitions.IsEmpty;
            all.AddRange(definitions);
        }

        return eachHasOne ? all : null;
    }

    /// <summary>The one problem among the definitions, and its domain.</summary>
    private (Definition Domain, Definition Problem)? Pair(List<Definition> definitions, IReadOnlyList<SourceFile> files)
    {
        // A domain's file may carry a sample problem, which gives way to one in a file of its own.
        var apart = definitions.FindAll(definition => !definitions.Exists(other =>
            other.Header.Kind == DefinitionKind.Domain && ReferenceEquals(other.NameSpan.File, definition.NameSpan.File)));
        if (Single(apart.Count > 0 ? apart : definitions, DefinitionKind.Problem, files[^1]) is not { } problem)
            return null;

        var named = definitions.FindAll(definition => definition.Header.Kind == DefinitionKind.Domain && definition.Header.Name == problem.Header.DomainName);
        return Single(named.Count > 0 ? named : definitions, DefinitionKind.Domain, files[0]) is { } domain ? (domain, problem) : null;
    }

    private Definition? Single(List<Definition> definitions, DefinitionKind kind, SourceFile expectedIn)
    {
        var found = definitions.FindAll(definition => definition.Header.Kind == kind);
        if (found.Count == 1)
            return found[0];
        if (definitions.Exists(definition => !definition.IsWellFormed))
            return null;

        string what = kind == DefinitionKind.Domain ? "domain" : "problem";
        if (found.Count == 0)
            diagnostics.Report(Catalogue.MissingDefinition, new SourceSpan(expectedIn, 0, 0), $"No {what} was given: expected a file with '(define ({what} NAME) ...)'.");
        else
            diagnostics.Report(Catalogue.Duplicate, found[1].NameSpan, $"Expected one {what}, but found '{found[0].Header.Name}' and '{found[1].Header.Name}'.");
        return null;
    }

    private LiftedDomain? CheckDespiteErrors(Definition domain) => domain.IsWellFormed ? new DomainChecker(NewReporter(), limits).Check(domain) : null;

    private LiftedProblem? WarnOfBorrowed(LiftedProblem? problem)
    {
        WarnOfBorrowed(problem?.Domain);
        return problem;
    }

    private LiftedDomain? WarnOfBorrowed(LiftedDomain? domain)
    {
        foreach (BorrowedObject item in domain?.Borrowed ?? [])
            diagnostics.Report(Catalogue.ObjectOfProblem, item.Span, $"The domain does not declare '{domain!.Constants[item.Constant].Name}', so each problem must. List it under ':constants'.{item.Suggestion}");
        return domain;
    }

    private Reporter NewReporter() => new(diagnostics, cancellation);

    private T? UnlessErrors<T>(Func<T?> check)
        where T : class
    {
        int errors = diagnostics.ErrorCount;
        T? result = limits.WithStack(check);
        return diagnostics.ErrorCount == errors ? result : null;
    }
}
