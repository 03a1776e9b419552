using System.Globalization;
using Microsoft.CodeAnalysis.Diagnostics;
using Osp.Generator.Naming;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;

namespace Osp.Generator.Pipeline;

/// <summary>The MSBuild properties that the generator reads, and what is wrong with them.</summary>
internal sealed record BuildSettings(string RootNamespace, Limits Limits, Output Errors)
{
    public static BuildSettings Read(AnalyzerConfigOptions options)
    {
        var diagnostics = new DiagnosticBag();

        int Number(string property, int standard, int ceiling = int.MaxValue)
        {
            if (!options.TryGetValue("build_property." + property, out string? text) || string.IsNullOrWhiteSpace(text))
                return standard;
            if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value > 0 && value <= ceiling)
                return value;
            diagnostics.Report(Catalogue.InvalidSetting, default, $"The property {property} must be a whole number from 1 to {ceiling}, but is '{text}'.");
            return standard;
        }

        var limits = new Limits(
            Number("OspMaxFileSize", Limits.Default.MaxFileBytes >> 20, Limits.FileMegabytesCeiling) << 20,
            Number("OspMaxDepth", Limits.Default.MaxNestingDepth, Limits.NestingCeiling),
            Number("OspMaxOperators", Limits.Default.MaxOperators),
            Number("OspMaxFacts", Limits.Default.MaxFacts));
        options.TryGetValue("build_property.RootNamespace", out string? root);
        return new BuildSettings(Identifier.Namespace(root ?? ""), limits, Output.Of(diagnostics));
    }
}
