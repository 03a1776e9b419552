using Osp.Pddl.Text;

namespace Osp.Pddl.Diagnostics;

internal sealed record PddlDiagnostic(DiagnosticKind Kind, SourceSpan Span, string Message);
