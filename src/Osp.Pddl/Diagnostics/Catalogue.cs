namespace Osp.Pddl.Diagnostics;

/// <summary>
/// Every diagnostic. Ids up to OSP0099 are about reading and checking, OSP01xx about grounding and OSP02xx about the generator.
/// An entry is a static member initialised by <see cref="Define"/>, which is how <see cref="All"/> knows it.
/// </summary>
internal static partial class Catalogue
{
    // A static constructor runs after the initialisers of all parts of the class.
    static Catalogue() => All = [.. Registry.Kinds.OrderBy(kind => kind.Id, StringComparer.Ordinal)];

    /// <summary>Every kind, in the order of the ids.</summary>
    public static IReadOnlyList<DiagnosticKind> All { get; }

    public static DiagnosticKind UnreadableFile { get; } = Define("OSP0001", Severity.Error, "A file cannot be read");
    public static DiagnosticKind FileTooLarge { get; } = Define("OSP0002", Severity.Unsupported, "A file is past the size limit");
    public static DiagnosticKind NestedTooDeeply { get; } = Define("OSP0003", Severity.Unsupported, "Nesting is past the depth limit");
    public static DiagnosticKind InvalidCharacter { get; } = Define("OSP0004", Severity.Error, "A character cannot be part of PDDL");
    public static DiagnosticKind UnclosedParenthesis { get; } = Define("OSP0005", Severity.Error, "A parenthesis is never closed");
    public static DiagnosticKind ExtraParenthesis { get; } = Define("OSP0006", Severity.Error, "A parenthesis closes too much");
    public static DiagnosticKind MissingDefinition { get; } = Define("OSP0007", Severity.Error, "A domain or problem is missing");
    public static DiagnosticKind Malformed { get; } = Define("OSP0008", Severity.Error, "A form is not written as PDDL has it");
    public static DiagnosticKind UnknownSection { get; } = Define("OSP0009", Severity.Error, "A section or keyword is unknown");
    public static DiagnosticKind InvalidNumber { get; } = Define("OSP0010", Severity.Error, "A number cannot be read exactly");
    public static DiagnosticKind UndeclaredType { get; } = Define("OSP0011", Severity.Error, "A type is not declared");
    public static DiagnosticKind UndeclaredPredicate { get; } = Define("OSP0012", Severity.Error, "A predicate is not declared");
    public static DiagnosticKind UndeclaredFunction { get; } = Define("OSP0013", Severity.Error, "A function is not declared");
    public static DiagnosticKind UndeclaredObject { get; } = Define("OSP0014", Severity.Error, "An object is not declared");
    public static DiagnosticKind UndeclaredVariable { get; } = Define("OSP0015", Severity.Error, "A variable is not declared");
    public static DiagnosticKind WrongArity { get; } = Define("OSP0016", Severity.Error, "The number of arguments is wrong");
    public static DiagnosticKind Duplicate { get; } = Define("OSP0017", Severity.Error, "Something is defined twice");
    public static DiagnosticKind CyclicType { get; } = Define("OSP0018", Severity.Error, "A type is its own supertype");
    public static DiagnosticKind NegativeCost { get; } = Define("OSP0019", Severity.Error, "A cost is negative");
    public static DiagnosticKind NegativeBound { get; } = Define("OSP0020", Severity.Error, "The bound is negative");
    public static DiagnosticKind ContradictoryInit { get; } = Define("OSP0021", Severity.Error, "The initial state contradicts itself");
    public static DiagnosticKind DerivedPredicateSet { get; } = Define("OSP0022", Severity.Error, "A derived predicate is set directly");
    public static DiagnosticKind NotStratified { get; } = Define("OSP0023", Severity.Error, "A derived predicate depends on its own negation");
    public static DiagnosticKind UndeclaredPreference { get; } = Define("OSP0024", Severity.Error, "A preference is not declared");
    public static DiagnosticKind TwoObjectives { get; } = Define("OSP0025", Severity.Error, "A problem has both utilities and a metric");
    public static DiagnosticKind ConflictingUpdates { get; } = Define("OSP0026", Severity.Error, "An action changes one fluent twice");
    public static DiagnosticKind NegatedRuleHead { get; } = Define("OSP0027", Severity.Error, "A rule derives a negation");

    public static DiagnosticKind Temporal { get; } = Define("OSP0030", Severity.Unsupported, "Temporal planning is not supported");
    public static DiagnosticKind NumericFluent { get; } = Define("OSP0031", Severity.Unsupported, "The total cost can only be increased");
    public static DiagnosticKind PreferenceOrConstraint { get; } = Define("OSP0032", Severity.Unsupported, "Trajectory constraints are not supported");
    public static DiagnosticKind UnsupportedMetric { get; } = Define("OSP0033", Severity.Unsupported, "The metric is not linear");
    public static DiagnosticKind UnsupportedExtension { get; } = Define("OSP0034", Severity.Unsupported, "An extension of PDDL is not supported");

    public static DiagnosticKind GuessedEncoding { get; } = Define("OSP0050", Severity.Warning, "A name is not in Unicode");
    public static DiagnosticKind UnknownRequirement { get; } = Define("OSP0051", Severity.Warning, "A requirement is unknown");
    public static DiagnosticKind OtherDomain { get; } = Define("OSP0052", Severity.Warning, "The problem names another domain");
    public static DiagnosticKind CostsIgnored { get; } = Define("OSP0053", Severity.Warning, "Costs are declared and ignored");
    public static DiagnosticKind AllActionsFree { get; } = Define("OSP0054", Severity.Warning, "Every action is free");
    public static DiagnosticKind RepeatedUtility { get; } = Define("OSP0055", Severity.Warning, "A fact has two utilities");
    public static DiagnosticKind BoundedGoalWithoutUtility { get; } = Define("OSP0056", Severity.Warning, "A bounded task has a goal and no utility");
    public static DiagnosticKind NothingToAchieve { get; } = Define("OSP0057", Severity.Warning, "A problem has neither goal nor utility");
    public static DiagnosticKind ArgumentType { get; } = Define("OSP0058", Severity.Warning, "An argument is of another type");
    public static DiagnosticKind InitialCostIgnored { get; } = Define("OSP0059", Severity.Warning, "The total cost does not start at zero");
    public static DiagnosticKind ObjectOfProblem { get; } = Define("OSP0060", Severity.Warning, "A domain uses an object that it does not declare");
    public static DiagnosticKind SharedActionName { get; } = Define("OSP0061", Severity.Warning, "Two actions have one name");
    public static DiagnosticKind UnknownFunctionSet { get; } = Define("OSP0062", Severity.Warning, "A value is given to an unknown function");
    public static DiagnosticKind PreferencesIgnored { get; } = Define("OSP0063", Severity.Warning, "No preference counts");

    public static DiagnosticKind MalformedPlan { get; } = Define("OSP0080", Severity.Error, "A plan file cannot be read");
    public static DiagnosticKind InvalidPlan { get; } = Define("OSP0081", Severity.Error, "A plan is not valid");

    private static DiagnosticKind Define(string id, Severity severity, string title)
    {
        var kind = new DiagnosticKind(id, severity, title);
        Registry.Kinds.Add(kind);
        return kind;
    }

    /// <summary>A class of its own, because the parts of a partial class are initialised in no fixed order.</summary>
    private static class Registry
    {
        public static readonly List<DiagnosticKind> Kinds = [];
    }
}
