using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Osp.Pddl.Text;

namespace Osp.Generator.Pipeline;

/// <summary>The item metadata of a PDDL file.</summary>
/// <param name="Name">OspName: the C# name of its domain or problem.</param>
/// <param name="Domain">OspDomain, as a full path: the file of a problem's domain.</param>
/// <param name="VaryStart">OspVaryStart: the predicates whose facts may differ in a start state.</param>
/// <param name="VaryUtilities">OspVaryUtilities: the predicates whose facts may be given utilities.</param>
internal sealed record ItemMetadata(string? Name, string? Domain, EquatableArray<string> VaryStart, EquatableArray<string> VaryUtilities)
{
    private static readonly char[] Separators = [';', ',', ' ', '\t', '\r', '\n'];

    public static ItemMetadata Read(AnalyzerConfigOptions options)
    {
        // The package's targets pass each value on percent-encoded, under a name with an underscore.
        string? Text(string name) =>
            options.TryGetValue("build_metadata.AdditionalFiles._" + name, out string? value) && Uri.UnescapeDataString(value).Trim() is { Length: > 0 } text ? text : null;

        return new ItemMetadata(Text("OspName"), Text("OspDomain"), Split(Text("OspVaryStart")), Split(Text("OspVaryUtilities")));
    }

    /// <summary>The names in a list.</summary>
    public static EquatableArray<string> Split(string? list) => new((list ?? "").Split(Separators, StringSplitOptions.RemoveEmptyEntries));
}

/// <summary>A PDDL file of the project.</summary>
/// <param name="File">Its path and text.</param>
/// <param name="IsReadable">False when the compiler could not give its text.</param>
/// <param name="Metadata">What the project says of it.</param>
internal sealed record PddlInput(SourceFile File, bool IsReadable, ItemMetadata Metadata)
{
    /// <summary>A file with another extension is PDDL too when the project gives it a name or a domain.</summary>
    public static PddlInput? Read(AdditionalText text, AnalyzerConfigOptions options, CancellationToken cancellation)
    {
        var metadata = ItemMetadata.Read(options);
        if (!text.Path.EndsWith(".pddl", StringComparison.OrdinalIgnoreCase) && metadata is { Name: null, Domain: null })
            return null;
        SourceText? source = text.GetText(cancellation);
        return new PddlInput(SourceDecoder.FromText(text.Path, source?.ToString() ?? "", source?.Encoding), source is not null, metadata);
    }
}
