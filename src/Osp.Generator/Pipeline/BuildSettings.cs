using System.Globalization;
using Microsoft.CodeAnalysis.Diagnostics;
using Osp.Generator.Emit;
using Osp.Generator.Naming;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;

namespace Osp.Generator.Pipeline;

/// <summary>The MSBuild properties that the generator reads, and what is wrong with them.</summary>
internal sealed record BuildSettings(string RootNamespace, Limits Limits, ApiOptions Api, Output Errors)
{
    public static BuildSettings Read(AnalyzerConfigOptions options)
    {
        var diagnostics = new DiagnosticBag();

        string? Text(string property) => options.TryGetValue("build_property." + property, out string? text) && !string.IsNullOrWhiteSpace(text) ? text.Trim() : null;

        // The package's targets pass on percent-encoded what may hold a ';' or a '#'.
        string Decoded(string property) => Text("_Osp" + property) is { } text ? Uri.UnescapeDataString(text) : Text(property) ?? "";

        int Number(string property, int standard, int ceiling = int.MaxValue)
        {
            if (Text(property) is not { } text)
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
        string accessibility = Text("OspAccessibility")?.ToLowerInvariant() ?? "public";
        if (accessibility is not ("public" or "internal"))
            diagnostics.Report(Catalogue.InvalidSetting, default, $"The property OspAccessibility must be public or internal, but is '{accessibility}'.");
        var api = new ApiOptions(accessibility == "internal", ItemMetadata.Split(Decoded("ReservedNames")));
        return new BuildSettings(Identifier.Namespace(Decoded("RootNamespace")), limits, api, Output.Of(diagnostics));
    }
}
