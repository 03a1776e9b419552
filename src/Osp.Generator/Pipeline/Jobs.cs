using Osp.Generator.Emit;
using Osp.Generator.Naming;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Generator.Pipeline;

/// <summary>All that a domain's code depends on.</summary>
internal sealed record DomainJob(DomainOutline Domain, DomainPlacement Placement, Limits Limits, ApiOptions Api)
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
            if (Placement.Namespace is not { } name)
                return [];
            LiftedDomain domain = Read(Domain, Limits, cancellation);
            var names = new DomainNames(domain, Api.ReservedNames);
            foreach (string type in names.Types.Select(type => type.Name).Concat(names.Actions))
                CommonTypes.Check(type, domain.Span, diagnostics);
            return [GeneratedSource.OfDomain(domain, name, Placement.FileName, Api)];
        }));
    }
}

/// <summary>All that a problem's code depends on. Running it grounds the problem.</summary>
internal sealed record ProblemJob(PddlInput Input, int Index, ProblemPlacement Placement, Limits Limits, ApiOptions Api)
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

        if (Input.Metadata.Name is null)
            CommonTypes.Check(names.Class, definition.NameSpan, diagnostics);
        TranslateOptions options = Variation.Options(
            problem.Domain, Limits, [.. shared.VaryStart, .. Input.Metadata.VaryStart], [.. shared.VaryUtilities, .. Input.Metadata.VaryUtilities]);
        var grounding = new DiagnosticBag();
        Translation? translation = Translator.Translate(problem, options, grounding, cancellation);

        // Several problems may report at one place in their domain, and each must say which it is.
        foreach (var (kind, span, message) in WithoutCostsOfVariation(grounding, problem, options, cancellation))
            diagnostics.Report(kind, span, span.File?.Path == Input.File.Path || message.Contains($"problem '{problem.Name}'") ? message : $"In problem '{problem.Name}': {message}");
        return translation is null ? [] : GeneratedSource.OfProblem(translation, names, Api, cancellation);
    }

    /// <summary>If any road may open, most have no length, and that is no mistake. So a missing cost is reported only if the file as written needs it.</summary>
    private static IEnumerable<PddlDiagnostic> WithoutCostsOfVariation(DiagnosticBag grounding, LiftedProblem problem, TranslateOptions options, CancellationToken cancellation)
    {
        static bool IsMissingCost(PddlDiagnostic diagnostic) => diagnostic.Kind == Catalogue.UndefinedCost;

        if (options.VaryingPredicates.IsEmpty || !grounding.Items.Any(IsMissingCost))
            return grounding.Items;
        var asWritten = new DiagnosticBag();
        Translator.Translate(problem, Variation.Options(problem.Domain, options.Limits, [], options.UtilityPredicates), asWritten, cancellation);
        return grounding.Items.Where(diagnostic => !IsMissingCost(diagnostic)).Concat(asWritten.Items.Where(IsMissingCost));
    }
}
