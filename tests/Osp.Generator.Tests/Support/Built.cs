using System.Reflection;
using Microsoft.CodeAnalysis;
using OspCompiled;

namespace Osp.Generator.Tests;

/// <summary>One run of the generator, and the assembly that comes of it.</summary>
internal sealed class Built(GeneratorRunResult result, Compilation compilation)
{
    public GeneratorRunResult Result => result;

    public string[] Files => [.. result.GeneratedSources.Select(source => source.HintName)];

    /// <summary>Each as <c>OSP0012 /app/morning.pddl(3,35)</c>.</summary>
    public string[] Diagnostics => [.. result.Diagnostics.Select(Place)];

    public string[] Errors => [.. result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(diagnostic => diagnostic.ToString())];

    public string Messages => string.Join('\n', result.Diagnostics);

    public string[] CompilerMessages => [.. compilation.GetDiagnostics().Where(IsShown).Select(diagnostic => diagnostic.ToString())];

    /// <summary>Fails on any compiler warning.</summary>
    public Assembly Assembly => field ??= Load();

    public PlanningProblem Problem(string type) => (PlanningProblem)Assembly.GetType(type, throwOnError: true)!.GetProperty("Problem")!.GetValue(null)!;

    /// <summary>Calls the user's <c>Probe.Run()</c>.</summary>
    public object? Probe() => Assembly.GetType("Probe", throwOnError: true)!.GetMethod("Run")!.Invoke(null, null);

    /// <summary>How many times a step did its work in this run, whatever came of it.</summary>
    public int Runs(string step) => result.TrackedSteps.GetValueOrDefault(step, [])
        .SelectMany(run => run.Outputs)
        .Count(output => output.Reason is not (IncrementalStepRunReason.Cached or IncrementalStepRunReason.Removed));

    private static bool IsShown(Diagnostic diagnostic) => diagnostic.Severity >= DiagnosticSeverity.Warning;

    private static string Place(Diagnostic diagnostic) => diagnostic.Location.GetLineSpan() is { IsValid: true } span
        ? $"{diagnostic.Id} {span.Path}({span.StartLinePosition.Line + 1},{span.StartLinePosition.Character + 1})"
        : diagnostic.Id;

    private Assembly Load()
    {
        using var image = new MemoryStream();
        Assert.That(result.Exception, Is.Null);
        Assert.That(compilation.Emit(image, xmlDocumentationStream: new MemoryStream()).Diagnostics.Where(IsShown).Select(diagnostic => diagnostic.ToString()), Is.Empty);
        return Assembly.Load(image.ToArray());
    }
}
