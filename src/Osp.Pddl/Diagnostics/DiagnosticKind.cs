namespace Osp.Pddl.Diagnostics;

internal enum Severity
{
    Warning,

    /// <summary>A mistake in the input.</summary>
    Error,

    /// <summary>Legal PDDL that the planner refuses, or a task past a stated limit.</summary>
    Unsupported,
}

/// <summary>An entry of the catalogue. An id is never reused, and each has a section in docs/diagnostics.md.</summary>
internal sealed record DiagnosticKind(string Id, Severity Severity, string Title)
{
    /// <summary>Its entry in the manual, relative to the root of the repository and of both packages.</summary>
    public string HelpLink => $"docs/diagnostics.md#{Id.ToLowerInvariant()}";
}
