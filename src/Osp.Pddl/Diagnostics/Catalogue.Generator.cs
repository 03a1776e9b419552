namespace Osp.Pddl.Diagnostics;

internal static partial class Catalogue
{
    public static DiagnosticKind NoDomain { get; } = Define("OSP0200", Severity.Error, "A problem's domain is not in the project");
    public static DiagnosticKind AmbiguousDomain { get; } = Define("OSP0201", Severity.Error, "Several domains fit a problem equally well");
    public static DiagnosticKind InvalidSetting { get; } = Define("OSP0202", Severity.Error, "A build setting is not valid");
    public static DiagnosticKind NamedAfterFile { get; } = Define("OSP0203", Severity.Warning, "Two problems have one name");
    public static DiagnosticKind GeneratorFailed { get; } = Define("OSP0204", Severity.Error, "The generator failed on a task");
    public static DiagnosticKind HidesCommonType { get; } = Define("OSP0205", Severity.Warning, "A generated type has the name of a common .NET type");

    /// <summary>The package's MSBuild targets report this one and the next two.</summary>
    public static DiagnosticKind OnlyTransitive { get; } = Define("OSP0206", Severity.Warning, "PDDL files are not compiled");
    public static DiagnosticKind UnsupportedFramework { get; } = Define("OSP0207", Severity.Error, "The target framework is not supported");
    public static DiagnosticKind OldLanguageVersion { get; } = Define("OSP0208", Severity.Error, "The C# version is too old");
}
