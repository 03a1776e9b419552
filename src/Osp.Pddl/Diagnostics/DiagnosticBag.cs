using Osp.Pddl.Text;

namespace Osp.Pddl.Diagnostics;

/// <summary>Collects what the stages report, in order.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<PddlDiagnostic> _items = [];

    public IReadOnlyList<PddlDiagnostic> Items => _items;

    public bool HasErrors { get; private set; }

    public void Report(DiagnosticKind kind, SourceSpan span, string message)
    {
        _items.Add(new PddlDiagnostic(kind, span, message));
        HasErrors |= kind.Severity != Severity.Warning;
    }
}
