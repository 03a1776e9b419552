using Osp.Pddl.Diagnostics;

namespace OspCompiled;

/// <summary>An error or a warning about a problem that was read or built at run time.</summary>
public sealed class PddlMessage
{
    private readonly string _headline;

    internal PddlMessage(PddlDiagnostic diagnostic)
    {
        (Id, IsError, Text, Path) = (diagnostic.Kind.Id, diagnostic.Kind.Severity != Severity.Warning, diagnostic.Message, diagnostic.Span.File?.Path);
        (Line, Column) = Path is null ? default : diagnostic.Span.Position;
        _headline = DiagnosticRenderer.Headline(diagnostic);
    }

    /// <summary>The id in the catalogue of diagnostics, such as <c>OSP0012</c>.</summary>
    public string Id { get; }

    /// <summary>False for a warning.</summary>
    public bool IsError { get; }

    /// <summary>What is wrong.</summary>
    public string Text { get; }

    /// <summary>The file; <c>domain</c> or <c>problem</c> for a string; null for a problem from a builder.</summary>
    public string? Path { get; }

    /// <summary>The line, from 1; 0 without a path.</summary>
    public int Line { get; }

    /// <summary>The column, from 1; 0 without a path.</summary>
    public int Column { get; }

    /// <summary>As a compiler writes it: <c>coast.pddl(12,9): error OSP0012: ...</c>.</summary>
    public override string ToString() => _headline;

    internal static ImmutableArray<PddlMessage> Of(DiagnosticBag diagnostics) => [.. diagnostics.Items.Select(diagnostic => new PddlMessage(diagnostic))];
}
