using Osp.Generator.Naming;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;

namespace Osp.Generator.Pipeline;

/// <summary>Pairs each problem with its domain, and gives both their C# names. It compares by what it was made from.</summary>
internal sealed class ProjectLayout : IEquatable<ProjectLayout>
{
    private readonly EquatableArray<FileOutline> _files;
    private readonly BuildSettings _settings;
    private readonly Dictionary<string, FileOutline> _byPath = [];
    private readonly Dictionary<DefinitionHeader, DomainPlacement> _domains = [];
    private readonly Dictionary<DefinitionHeader, ProblemPlacement> _problems = [];
    private readonly HashSet<string> _fileNames = new(StringComparer.OrdinalIgnoreCase);

    public ProjectLayout(EquatableArray<FileOutline> files, BuildSettings settings)
    {
        (_files, _settings) = (files, settings);
        foreach (FileOutline file in files)
            _byPath[file.Path] = file;

        DomainOutline[] domains = [.. _byPath.Values.SelectMany(file => file.Domains)];
        var problems = _byPath.Values.SelectMany(file => file.Problems).ToLookup(problem => FindDomain(problem, domains));
        string[] names = [.. domains.Where(domain => ChosenName(domain.Header) is null).Select(domain => domain.Header.Name).Distinct()];
        ImmutableArray<string> identifiers = ProblemNames.OfDomains(names);
        foreach (var namesakes in domains.GroupBy(domain => ChosenName(domain.Header) ?? identifiers[Array.IndexOf(names, domain.Header.Name)]))
            Place(namesakes.Key, [.. namesakes.Where(domain => domain.Data is not null)], problems);
    }

    public ImmutableArray<DomainJob> DomainJobs(PddlInput input) =>
        [.. _byPath[input.File.Path].Domains.Where(domain => _domains.ContainsKey(domain.Header)).Select(domain => new DomainJob(domain, _domains[domain.Header], _settings.Limits, _settings.Api))];

    public ImmutableArray<ProblemJob> ProblemJobs(PddlInput input) =>
        [.. _byPath[input.File.Path].Problems.Where(_problems.ContainsKey).Select(problem => new ProblemJob(input, problem.Index, _problems[problem], _settings.Limits, _settings.Api))];

    public bool Equals(ProjectLayout? other) => other is not null && _files.Equals(other._files) && _settings == other._settings;

    public override bool Equals(object? obj) => Equals(obj as ProjectLayout);

    public override int GetHashCode() => _files.GetHashCode();

    private static bool IsSameFile(string left, string right, StringComparison comparison) => string.Equals(left.Replace('\\', '/'), right.Replace('\\', '/'), comparison);

    private static Note InvalidName(string name, string reason) => new(Catalogue.InvalidSetting, $"OspName cannot be '{name}': {reason}.");

    private static Note? CheckName(string name) => Identifier.IsValid(name) ? null : InvalidName(name, "it must be a C# identifier that does not start in lower case");

    /// <summary>The file's OspName. In a file with both a domain and a problem, it names the problem.</summary>
    private string? ChosenName(DefinitionHeader header) =>
        _byPath[header.Path] is var file && header.Kind == DefinitionKind.Domain && file.Problems.Count > 0 ? null : file.Metadata.Name;

    private DomainOutline? FindDomain(DefinitionHeader problem, DomainOutline[] domains)
    {
        if (_byPath[problem.Path].Metadata.Domain is { } path)
        {
            domains = Array.FindAll(domains, domain => IsSameFile(domain.Header.Path, path, StringComparison.Ordinal)) is [_, ..] exact
                ? exact
                : Array.FindAll(domains, domain => IsSameFile(domain.Header.Path, path, StringComparison.OrdinalIgnoreCase));
            if (domains.Length == 0)
                return Refuse(problem, Catalogue.NoDomain, $"OspDomain names '{path}', which is not a domain file among the project's AdditionalFiles.");
            if (domains.Length == 1)
                return domains[0];
        }

        DomainOutline[] best = [.. DomainLocator.Find(problem, domains.Select(domain => domain.Header)).Select(header => Array.Find(domains, domain => domain.Header == header)!)];
        if (best.Length == 0)
        {
            string wanted = problem.DomainName ?? "";
            return Refuse(problem, Catalogue.NoDomain, $"No file of the project defines the domain '{wanted}'.{Spelling.Suggest(wanted, domains.Select(domain => domain.Header.Name))}");
        }

        return best.All(domain => domain.Data == best[0].Data)
            ? best[0]
            : Refuse(problem, Catalogue.AmbiguousDomain, $"The domain could be in {string.Join(" or ", best.Select(domain => $"'{domain.Header.Path}'"))}. Choose with the item metadata OspDomain.");
    }

    private DomainOutline? Refuse(DefinitionHeader problem, DiagnosticKind kind, string message)
    {
        _problems[problem] = new ProblemPlacement(Note: new Note(kind, message));
        return null;
    }

    /// <summary>
    /// Lays out one namespace. Copies of a domain share their types. Where different domains have one name, as in suites with a
    /// domain file for each problem, the types of each go a level down, under the name of its file.
    /// </summary>
    private void Place(string name, DomainOutline[] domains, ILookup<DomainOutline?, DefinitionHeader> problems)
    {
        if (CheckName(name) is { } invalid)
        {
            foreach (DomainOutline domain in domains)
                _domains[domain.Header] = new DomainPlacement(Note: invalid);
            return;
        }

        string outer = ProblemNames.Within(_settings.RootNamespace, name);
        DomainOutline[][] versions = [.. domains.GroupBy(domain => domain.Data).Select(copies => copies.ToArray())];
        var scope = ProblemNames.Scope(versions.Length == 1 ? versions[0][0].TypeNames : _settings.Api.ReservedNames);
        string[] suffixes = versions.Length == 1 ? [""] : [.. scope.Assign(PathLabels.Distinct([.. versions.Select(copies => copies[0].Header.Path)]), "Domain").Select(inner => "." + inner)];
        List<(DefinitionHeader Header, DomainOutline Domain, string Types)> members = [];
        for (int index = 0; index < versions.Length; index++)
        {
            foreach (DomainOutline copy in versions[index])
            {
                _domains[copy.Header] = copy == versions[index][0] ? new DomainPlacement(outer + suffixes[index], FileName(name + suffixes[index])) : new DomainPlacement();
                members.AddRange(problems[copy].Select(problem => (problem, copy, outer + suffixes[index])));
            }
        }

        Dictionary<DefinitionHeader, (string? Class, Note? Note)> classes = NameProblems([.. members.Select(member => member.Header)], scope);
        foreach (var (header, domain, types) in members)
        {
            _problems[header] = classes[header] is ({ } type, var note)
                ? new ProblemPlacement(domain, _byPath[domain.Header.Path].Metadata, new ProblemNames(outer, type, types, FileName($"{name}.{type}")), note)
                : new ProblemPlacement(Note: classes[header].Note);
        }
    }

    private Dictionary<DefinitionHeader, (string? Class, Note? Note)> NameProblems(DefinitionHeader[] problems, NameScope scope)
    {
        Dictionary<DefinitionHeader, (string? Class, Note? Note)> classes = [];
        List<(DefinitionHeader Header, string Label, bool IsRenamed)> labels = [];
        foreach (DefinitionHeader problem in problems)
        {
            if (ChosenName(problem) is { } name)
                classes[problem] = (CheckName(name) ?? (scope.TryTake(name) ? null : InvalidName(name, "the domain's namespace already has a type of that name"))) is { } note ? (null, note) : (name, null);
        }

        foreach (DefinitionHeader[] namesakes in problems.Where(problem => !classes.ContainsKey(problem)).GroupBy(problem => problem.Name).Select(group => group.ToArray()))
        {
            string[] texts = namesakes.Length == 1 ? [namesakes[0].Name] : PathLabels.Distinct([.. namesakes.Select(problem => problem.Path)]);
            labels.AddRange(namesakes.Select((problem, index) => (problem, texts[index], namesakes.Length > 1)));
        }

        foreach (var ((header, _, isRenamed), type) in labels.Zip(scope.Assign(labels.Select(label => label.Label), "Problem"), (label, type) => (label, type)))
        {
            string message = $"Another problem of this domain is also called '{header.Name}', so this one's class is named after its file: {type}. Rename the problem, or set the item metadata OspName.";
            classes[header] = (type, isRenamed ? new Note(Catalogue.NamedAfterFile, message) : null);
        }

        return classes;
    }

    /// <summary>The compiler wants file names that differ in more than letter case.</summary>
    private string FileName(string name) => _fileNames.Add(name) ? name : Identifier.Hashed(name, name);
}
