using Osp.Pddl.Text;

namespace Osp.Pddl.Diagnostics;

/// <summary>Collects what the stages report, in order, and keeps only the first few of each kind.</summary>
internal sealed class DiagnosticBag
{
    public const int MaxOfOneKind = 25;

    private readonly List<PddlDiagnostic> _items = [];
    private readonly Dictionary<string, int> _counts = [];

    public IReadOnlyList<PddlDiagnostic> Items => _items;

    public bool HasErrors => ErrorCount > 0;

    /// <summary>All that are not warnings, kept or not.</summary>
    public int ErrorCount { get; private set; }

    /// <summary>How many were reported and not kept.</summary>
    public int Omitted { get; private set; }

    /// <summary>Whether another of this kind would be dropped, so that its message is not worth composing.</summary>
    public bool IsFull(DiagnosticKind kind) => _counts.TryGetValue(kind.Id, out int count) && count == MaxOfOneKind;

    public void Report(DiagnosticKind kind, SourceSpan span, string message)
    {
        if (kind.Severity != Severity.Warning)
            ErrorCount++;
        if (IsFull(kind))
        {
            Omitted++;
            return;
        }

        _counts[kind.Id] = _counts.TryGetValue(kind.Id, out int count) ? count + 1 : 1;
        _items.Add(new PddlDiagnostic(kind, span, message));
    }
}
