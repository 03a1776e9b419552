using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Osp.Generator.Emit;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;
using LinePosition = Microsoft.CodeAnalysis.Text.LinePosition;

namespace Osp.Generator.Pipeline;

/// <summary>What a step of the pipeline adds to the compilation.</summary>
internal sealed record Output(EquatableArray<GeneratedSource> Sources, EquatableArray<PddlDiagnostic> Diagnostics)
{
    public static Output Of(DiagnosticBag diagnostics, params GeneratedSource[] sources) => new(new(sources), new(diagnostics.Items));

    /// <summary>Runs one task's work. An exception would cost the user every other task's code too, so it becomes a diagnostic.</summary>
    public static Output Guard(SourceFile file, DiagnosticBag diagnostics, Func<GeneratedSource[]> work)
    {
        try
        {
            return Of(diagnostics, work());
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            diagnostics.Report(Catalogue.GeneratorFailed, new SourceSpan(file, 0, 0), $"No code was generated for this file: {error.GetType().Name}: {error.Message}");
            return Of(diagnostics);
        }
    }

    /// <summary>The search code alone.</summary>
    public Output Implementation() => new(new(Sources.Where(source => source.IsImplementation)), default);

    /// <summary>All that an editor needs: the typed API and the diagnostics.</summary>
    public Output Surface() => this with { Sources = new(Sources.Where(source => !source.IsImplementation)) };

    public static void AddTo(SourceProductionContext context, Output output)
    {
        foreach (GeneratedSource source in output.Sources)
            context.AddSource(source.FileName, SourceText.From(source.Text, Encoding.UTF8));
        foreach (var (kind, span, message) in output.Diagnostics)
        {
            DiagnosticSeverity severity = kind.Severity == Severity.Warning ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error;
            var descriptor = new DiagnosticDescriptor(kind.Id, kind.Title, "{0}", "OspCompiled", severity, isEnabledByDefault: true, helpLinkUri: kind.HelpLink);
            context.ReportDiagnostic(Diagnostic.Create(descriptor, LocationOf(span), DiagnosticRenderer.Printable(message)));
        }
    }

    private static Location LocationOf(SourceSpan span)
    {
        if (span.File is null)
            return Location.None;
        var (start, end) = (span.Position, span.EndPosition);
        var lines = new LinePositionSpan(new LinePosition(start.Line - 1, start.Column - 1), new LinePosition(end.Line - 1, end.Column - 1));
        return Location.Create(span.File.Path, new TextSpan(span.Start, span.Length), lines);
    }
}
