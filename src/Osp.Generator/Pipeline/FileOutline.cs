using Osp.Generator.Naming;
using Osp.Model.Packing;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Generator.Pipeline;

/// <summary>What the rest of the project must know of a domain.</summary>
/// <param name="Header">Its name and place.</param>
/// <param name="File">Its text.</param>
/// <param name="Data">The checked domain as data, equal for two copies of it; null when it has a mistake.</param>
/// <param name="TypeNames">The C# types that it declares.</param>
internal sealed record DomainOutline(DefinitionHeader Header, SourceFile File, string? Data, EquatableArray<string> TypeNames);

/// <summary>What the rest of the project must know of a file. An edit to the body of a problem leaves it equal.</summary>
internal sealed record FileOutline(string Path, ItemMetadata Metadata, EquatableArray<DomainOutline> Domains, EquatableArray<DefinitionHeader> Problems)
{
    /// <summary>The outline, and the mistakes in the file's syntax and in its domains, which are reported here and only here.</summary>
    public static (FileOutline Outline, Output Output) Read(PddlInput input, BuildSettings settings, CancellationToken cancellation)
    {
        Limits limits = settings.Limits;
        var diagnostics = new DiagnosticBag();
        List<DomainOutline> domains = [];
        List<DefinitionHeader> problems = [];
        var output = Output.Guard(input.File, diagnostics, () =>
        {
            if (!input.IsReadable)
            {
                diagnostics.Report(Catalogue.UnreadableFile, SourceSpan.WholeFile(input.File.Path), $"The compiler cannot read '{input.File.Path}' as text. If it exists, save it as UTF-8.");
                return [];
            }

            var reader = new PddlReader(limits, diagnostics, cancellation);
            foreach (Definition definition in reader.Parse(input.File))
            {
                if (definition.Header.Kind == DefinitionKind.Problem)
                    problems.Add(definition.Header);
                else if (reader.CheckDomain(definition) is { } domain)
                    domains.Add(new DomainOutline(definition.Header, input.File, limits.WithStack(() => Encode(domain)), new(new DomainNames(domain, settings.Api.ReservedNames).TypeNames)));
                else
                    domains.Add(new DomainOutline(definition.Header, input.File, null, default));
            }

            return [];
        });
        return (new FileOutline(input.File.Path, input.Metadata, new(domains), new(problems)), output);
    }

    private static string Encode(LiftedDomain domain)
    {
        var data = new DataWriter();
        new LiftedWriter(data).Write(domain);
        return data.ToString();
    }
}
