namespace Osp.Pddl.Diagnostics;

// OSP0100 to OSP0199: what only grounding can tell.
internal static partial class Catalogue
{
    public static DiagnosticKind TooManyOperators { get; } = Define("OSP0100", Severity.Unsupported, "Too many ground operators");
    public static DiagnosticKind TooManyFacts { get; } = Define("OSP0101", Severity.Unsupported, "Too many ground facts");
    public static DiagnosticKind GroundingTooLarge { get; } = Define("OSP0102", Severity.Unsupported, "Grounding takes too much work or space");
    public static DiagnosticKind TooManyCostConditions { get; } = Define("OSP0103", Severity.Unsupported, "A cost depends on too many conditions");
    public static DiagnosticKind NumbersOutOfRange { get; } = Define("OSP0104", Severity.Unsupported, "Numbers too large or too fine to add exactly");
    public static DiagnosticKind CannotVary { get; } = Define("OSP0105", Severity.Error, "A predicate cannot vary");
    public static DiagnosticKind UndefinedMetric { get; } = Define("OSP0106", Severity.Error, "The metric has no value");
    public static DiagnosticKind UnreachableUtility { get; } = Define("OSP0110", Severity.Warning, "A utility can never be reached");
    public static DiagnosticKind InapplicableAction { get; } = Define("OSP0111", Severity.Warning, "An action can never apply");
    public static DiagnosticKind UndefinedCost { get; } = Define("OSP0112", Severity.Warning, "A function has no value");
    public static DiagnosticKind UnreachableGoal { get; } = Define("OSP0113", Severity.Warning, "The goal can never hold");
    public static DiagnosticKind DivisionByZero { get; } = Define("OSP0114", Severity.Warning, "A divisor is zero");
    public static DiagnosticKind UpdatesMayConflict { get; } = Define("OSP0115", Severity.Warning, "A step may change one fluent twice");
}
