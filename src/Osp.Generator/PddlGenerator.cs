using Microsoft.CodeAnalysis;
using Osp.Generator.Pipeline;

namespace Osp.Generator;

/// <summary>Turns the PDDL among a project's additional files into C#.</summary>
/// <remarks>
/// Nothing here depends on the compilation, so no edit to C# runs any of it. Each file is outlined alone; the outlines together
/// give the <see cref="ProjectLayout"/>; and a job holds only what its own task needs, so it runs again only when that changes.
/// </remarks>
[Generator(LanguageNames.CSharp)]
internal sealed class PddlGenerator : IIncrementalGenerator
{
    public const string OutlineStep = "Outline";
    public const string DomainStep = "Domain";
    public const string ProblemStep = "Problem";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var settings = context.AnalyzerConfigOptionsProvider.Select(static (options, _) => BuildSettings.Read(options.GlobalOptions));
        var inputs = context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (pair, cancellation) => PddlInput.Read(pair.Left, pair.Right.GetOptions(pair.Left), cancellation)!)
            .Where(static input => input is not null);
        var outlines = inputs
            .Combine(settings)
            .Select(static (pair, cancellation) => FileOutline.Read(pair.Left, pair.Right, cancellation))
            .WithTrackingName(OutlineStep);
        var layout = outlines
            .Select(static (read, _) => read.Outline)
            .Collect()
            .Combine(settings)
            .Select(static (pair, _) => new ProjectLayout(new(pair.Left.OrderBy(file => file.Path, StringComparer.Ordinal)), pair.Right));
        var placed = inputs.Combine(layout);
        var problems = placed.SelectMany(static (pair, _) => pair.Right.ProblemJobs(pair.Left)).Select(RecentOutputs.Shared.Get).WithTrackingName(ProblemStep);

        context.RegisterSourceOutput(settings.Select(static (read, _) => read.Errors), Output.AddTo);
        context.RegisterSourceOutput(outlines.Select(static (read, _) => read.Output), Output.AddTo);
        context.RegisterSourceOutput(
            placed.SelectMany(static (pair, _) => pair.Right.DomainJobs(pair.Left)).Select(static (job, cancellation) => job.Run(cancellation)).WithTrackingName(DomainStep),
            Output.AddTo);
        context.RegisterSourceOutput(problems.Select(static (output, _) => output.Surface()), Output.AddTo);
        context.RegisterImplementationSourceOutput(problems.Select(static (output, _) => output.Implementation()), Output.AddTo);
    }
}
