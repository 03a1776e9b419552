using Osp.Bench.Results;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Bench.Tasks;

/// <summary>Finds the tasks in folders, problem files and lists, and a domain file for each.</summary>
internal sealed class TaskFinder(IReadOnlyList<string> roots, TextWriter warnings)
{
    private const int HeadBytes = 2048;

    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    private readonly Dictionary<string, ImmutableArray<DefinitionHeader>> _outlines = [];
    private readonly Dictionary<string, DefinitionHeader[]> _folderDomains = [];
    private readonly Dictionary<string, List<TsvRow>> _listed = [];
    private readonly List<string> _searched = [];

    /// <summary>A list is its own answer file.</summary>
    public IEnumerable<KnownOptimum> ListedOptima(BenchTask task) =>
        _listed.GetValueOrDefault(task.Problem, []).GroupBy(row => row.Path).Select(rows => Answers.Combine(task.Name, [.. rows]));

    public List<BenchTask> Find(IEnumerable<string> sources, TaskSelection selection)
    {
        Dictionary<string, TsvRow?> problems = [];
        foreach (string source in sources)
        {
            foreach ((string path, TsvRow? row) in Problems(source))
            {
                problems[path] = row ?? problems.GetValueOrDefault(path);
                if (row is not null)
                    _listed[path] = [.. _listed.GetValueOrDefault(path, []), row];
            }
        }

        if (problems.Count == 0)
            throw new BenchException($"There is no PDDL problem in {string.Join(", ", sources)}.");
        Dictionary<string, string> paths = [];
        foreach ((string path, string name) in TaskNames.Assign(problems.Keys))
            paths[name] = path;
        List<BenchTask> tasks = [.. selection.Apply(paths.Keys).Select(name => new BenchTask(name, paths[name], Domain(paths[name], problems[paths[name]]), problems[paths[name]]))];
        if (tasks.Count == 0)
            throw new BenchException($"--filter matches none of the {Text.Count(paths.Count, "task")}, which have names like {paths.Keys.First()}.");
        if (tasks.Count < selection.Sample)
            warnings.WriteLine($"warning: the sample has only {Text.Count(tasks.Count, "task")}, as there are no more.");
        return tasks;
    }

    /// <summary>The file that a cell names: under a root, beside the list, in the folder above it, or in the current one.</summary>
    public string Locate(TsvRow row, string column, string? firstFolder = null)
    {
        string name = row.Required(column), listFolder = Path.GetDirectoryName(Path.GetFullPath(row.Path))!;
        string[] folders = [.. roots.Prepend(firstFolder).Concat([listFolder, Path.GetDirectoryName(listFolder), "."]).OfType<string>().Select(folder => Path.GetFullPath(folder)).Distinct()];
        return folders.SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name.Replace('\\', '/')) }).FirstOrDefault(File.Exists) is { } found
            ? Path.GetFullPath(found)
            : throw row.Error(column, $"there is no file {name} in {string.Join(", ", folders)}. Name its folder with --root.");
    }

    private IEnumerable<(string Path, TsvRow? Row)> Problems(string source)
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(source));
        if (File.Exists(path) && !Path.GetExtension(path).Equals(".pddl", StringComparison.OrdinalIgnoreCase))
        {
            TsvFile list = TsvFile.Read(source);
            foreach (string warning in Answers.Misspelt(list))
                warnings.WriteLine($"warning: {Text.OneLine(warning)}");
            return list.Rows.Select(row => (Locate(row, "task"), (TsvRow?)row));
        }

        if (!Path.Exists(path))
            throw new BenchException($"There is no file or folder {source}.");
        string[] folders = File.Exists(path) ? [] : [.. Folders(path, [])];
        _searched.AddRange(folders);
        string[] files = File.Exists(path) ? [path] : [.. folders.SelectMany(PddlFiles)];
        foreach (string file in files.Where(file => Outline(file).IsEmpty))
            warnings.WriteLine($"warning: {file} is left out, as no domain or problem can be read from it.");
        return files.Where(file => ProblemIn(file) is not null).Select(file => (file, (TsvRow?)null));
    }

    private string Domain(string problem, TsvRow? row)
    {
        string folder = Path.GetDirectoryName(problem)!;
        if (row?["domain"] is not null)
            return Locate(row, "domain", folder);
        DefinitionHeader header = ProblemIn(problem) ?? throw row!.Error("task", $"{problem} holds no problem.");

        // The folder and the one above it count even when they are outside what the user named.
        IEnumerable<DefinitionHeader> domains = _searched.Append(folder).Append(Path.GetDirectoryName(folder) ?? folder).Distinct().SelectMany(DomainsIn);
        return DomainLocator.Find(header, domains) switch
        {
            [var only] => only.Path,
            [] => throw new BenchException($"{problem}: no file near it defines the domain '{header.DomainName}'. Leave it out with --filter, or name its domain file in a list."),
            var several => throw new BenchException($"{problem}: its domain could be {several[0].Path} or {several[1].Path}. Name the one in a list."),
        };
    }

    private DefinitionHeader[] DomainsIn(string folder) => _folderDomains.TryGetValue(folder, out DefinitionHeader[]? domains)
        ? domains
        : _folderDomains[folder] = [.. PddlFiles(folder).SelectMany(file => Outline(file)).Where(header => header.Kind == DefinitionKind.Domain)];

    private DefinitionHeader? ProblemIn(string path) => Outline(path).FirstOrDefault(header => header.Kind == DefinitionKind.Problem);

    private ImmutableArray<DefinitionHeader> Outline(string path) =>
        _outlines.TryGetValue(path, out ImmutableArray<DefinitionHeader> outline) ? outline : _outlines[path] = ReadOutline(path);

    /// <summary>A benchmark is hundreds of megabytes, and the first lines say all that is needed, unless a problem may follow its domain in one file.</summary>
    private static ImmutableArray<DefinitionHeader> ReadOutline(string path)
    {
        byte[] head = new byte[HeadBytes];
        int length;
        using (FileStream file = File.OpenRead(path))
            length = file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false);
        if (length == HeadBytes
            && PddlReader.Outline(SourceDecoder.Decode(path, head, Array.LastIndexOf(head, (byte)'\n') + 1), Limits.Default) is [var first]
            && (first.Kind == DefinitionKind.Problem ? first.DomainName is not null : Path.GetFileName(path).Contains("domain", StringComparison.OrdinalIgnoreCase)))
        {
            return [first];
        }

        return SourceLoader.Load(path, Limits.Default, new DiagnosticBag()) is { } whole ? PddlReader.Outline(whole, Limits.Default) : [];
    }

    private static IEnumerable<string> PddlFiles(string folder) => Directory.EnumerateFiles(folder, "*.pddl", AnyCase);

    /// <summary>Links are followed, each target once, so that a loop of them ends.</summary>
    private static IEnumerable<string> Folders(string folder, HashSet<string> seen) => seen.Add(Directory.ResolveLinkTarget(folder, returnFinalTarget: true)?.FullName ?? folder)
        ? Directory.EnumerateDirectories(folder, "*", AnyCase).Order(StringComparer.Ordinal).SelectMany(inner => Folders(inner, seen)).Prepend(folder)
        : [];
}
