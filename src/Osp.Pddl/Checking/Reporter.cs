using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl.Checking;

/// <summary>The messages that all parts of the checker share.</summary>
internal sealed class Reporter(DiagnosticBag diagnostics, CancellationToken cancellation)
{
    public bool HasErrors => diagnostics.HasErrors;

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public bool IsFull(DiagnosticKind kind) => diagnostics.IsFull(kind);

    public void Report(DiagnosticKind kind, SourceSpan span, string message) => diagnostics.Report(kind, span, message);

    public void Expected(string what, Node found) => Report(Catalogue.Malformed, found.Span, $"Expected {what}, but found '{found}'.");

    /// <summary>Whether a list has so many arguments; if not, shows its right shape.</summary>
    public bool HasArguments(Node list, int count, string shape)
    {
        int found = list.Arguments.Count();
        if (found != count)
            Report(Catalogue.Malformed, list.HeadSpan, $"'{list.Head}' takes {Arguments(count)}, not {found}: write '{shape}'.");
        return found == count;
    }

    public void Undeclared(DiagnosticKind kind, string what, SourceSpan span, string name, IEnumerable<string> declared) =>
        Report(kind, span, IsFull(kind) ? "" : $"The {what} '{name}' is not declared.{Spelling.Suggest(name, declared)}");

    /// <summary>Refuses a keyword by name if it belongs to an extension of PDDL, and otherwise calls it unknown.</summary>
    public void UnknownKeyword(string keyword, SourceSpan span, string where, IEnumerable<string> known)
    {
        if (!Refuse(keyword, span))
            Report(Catalogue.UnknownSection, span, $"'{keyword}' is not part of {where}.{Spelling.Suggest(keyword, known)}");
    }

    /// <summary>Reports a keyword that belongs to an extension of PDDL; false for any other word.</summary>
    public bool Refuse(string keyword, SourceSpan span)
    {
        if (Extensions.Of(keyword) is not var (kind, feature))
            return false;
        Report(kind, span, $"'{keyword}' is not supported: it belongs to {feature}.");
        return true;
    }

    public static string Arguments(int count) => count == 1 ? "1 argument" : $"{count} arguments";
}
