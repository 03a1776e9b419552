using Osp.Generator.Emit;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Generator.Pipeline;

/// <summary>All that a domain's code depends on.</summary>
internal sealed record DomainJob(DomainOutline Domain, DomainPlacement Placement, Limits Limits)
{
    /// <summary>Checks a domain again, in silence: the outline of its file has reported on it.</summary>
    public static LiftedDomain Read(DomainOutline domain, Limits limits, CancellationToken cancellation)
    {
        var reader = new PddlReader(limits, new DiagnosticBag(), cancellation);
        return reader.CheckDomain(reader.Parse(domain.File)[domain.Header.Index])!;
    }

    public Output Run(CancellationToken cancellation)
    {
        var diagnostics = new DiagnosticBag();
        return Output.Guard(Domain.File, diagnostics, () => Limits.WithStack<GeneratedSource[]>(() =>
        {
            if (Placement.Note is { } note)
                diagnostics.Report(note.Kind, Read(Domain, Limits, cancellation).Span, note.Message);
            return Placement.Namespace is { } name ? [GeneratedSource.OfDomain(Read(Domain, Limits, cancellation), name, Placement.FileName)] : [];
        }));
    }
}

/// <summary>All that a problem's code depends on. Running it grounds the problem.</summary>
internal sealed record ProblemJob(PddlInput Input, int Index, ProblemPlacement Placement, Limits Limits)
{
    public Output Run(CancellationToken cancellation)
    {
        var diagnostics = new DiagnosticBag();
        return Output.Guard(Input.File, diagnostics, () => Limits.WithStack(() => Generate(diagnostics, cancellation)));
    }

    private GeneratedSource[] Generate(DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        Definition definition = new PddlReader(Limits, new DiagnosticBag(), cancellation).Parse(Input.File)[Index];
        if (!definition.IsWellFormed)
            return [];
        if (Placement.Note is { } note)
            diagnostics.Report(note.Kind, definition.NameSpan, note.Message);
        if (Placement is not { Domain: { } outline, DomainMetadata: { } shared, Names: { } names }
            || new PddlReader(Limits, diagnostics, cancellation).CheckProblem(definition, DomainJob.Read(outline, Limits, cancellation)) is not { } problem)
        {
            return [];
        }

        TranslateOptions options = Variation.Options(
            problem.Domain, Limits, [.. shared.VaryStart, .. Input.Metadata.VaryStart], [.. shared.VaryUtilities, .. Input.Metadata.VaryUtilities]);
        var grounding = new DiagnosticBag();
        Translation? translation = Translator.Translate(problem, options, grounding, cancellation);

        // Several problems may report at one place in their domain, and each must say which it is.
        foreach (var (kind, span, message) in grounding.Items)
            diagnostics.Report(kind, span, span.File?.Path == Input.File.Path || message.Contains($"problem '{problem.Name}'") ? message : $"In problem '{problem.Name}': {message}");
        return translation is null ? [] : [GeneratedSource.OfProblem(translation, names), GeneratedSource.OfSearch(translation.Task, names, cancellation)];
    }
}
