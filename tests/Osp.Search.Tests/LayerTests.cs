using System.Text.RegularExpressions;
using Osp.Testing;

namespace Osp.Search.Tests;

/// <summary>Holds the folders of the search to the layers that docs/architecture.md draws.</summary>
public sealed partial class LayerTests
{
    /// <summary>The files directly in the project: the public entry points, and the options that only the schedule may read.</summary>
    private const string Root = "";

    /// <summary>A folder may use those of earlier rows, but no other of its own row. A folder that is not named is a technique.</summary>
    private static readonly string[][] Layers =
    [
        ["Memory", "Heuristics"],
        ["Tasks"],
        ["Storage", "MultiCost"],
        ["Contracts"],
        ["Tracing"],
        ["Engine"],
        ["Scheduling"],
        [Root],
    ];

    /// <summary>Plain data that the root declares for callers, and the lowest layer that may use it.</summary>
    private static readonly Dictionary<string, string> SharedData = new()
    {
        ["SolveOptions"] = "Scheduling",
        ["SearchKind"] = "Scheduling",
        ["IntegerSolver"] = "Scheduling",
        ["Techniques"] = "Scheduling",
        ["SearchStatistics"] = "Memory",
    };

    private static readonly (string Folder, string Name, string Code)[] Files = ReadFiles();

    private static int TechniqueLayer => LayerOf("Engine");

    [Test]
    public void Every_folder_uses_only_the_layers_below_it()
    {
        Dictionary<string, string> folderOf = Files
            .SelectMany(file => TopLevelType().Matches(file.Code).Select(match => (Type: match.Groups[1].Value, file.Folder)))
            .Distinct()
            .ToDictionary(entry => entry.Type, entry => SharedData.GetValueOrDefault(entry.Type, entry.Folder));
        var uses = Files
            .SelectMany(file => TypeUse().Matches(file.Code).Select(match => (file.Folder, file.Name, Type: match.Value)))
            .Where(use => folderOf.GetValueOrDefault(use.Type, use.Folder) != use.Folder)
            .Distinct()
            .ToList();

        Assert.That(uses, Has.Count.GreaterThan(300));
        Assert.That(uses.Where(use => LayerOf(folderOf[use.Type]) >= LayerOf(use.Folder)).Select(use => $"{use.Folder}/{use.Name} uses {folderOf[use.Type]}/{use.Type}"), Is.Empty);
    }

    [Test]
    public void Only_the_view_reads_the_situation() =>
        Assert.That(Files.Where(file => file.Folder is not (Root or "Tasks") && TypeUse().Matches(file.Code).Any(match => match.Value == "Situation")).Select(file => file.Name), Is.Empty);

    [Test]
    public void No_two_types_share_a_name() =>
        Assert.That(
            typeof(Planner).Assembly.GetTypes().Where(type => char.IsLetter(type.Name[0]) && type.FullName!.StartsWith("Osp.", StringComparison.Ordinal)).GroupBy(type => type.Name).Where(group => group.Count() > 1).Select(group => group.Key),
            Is.Empty);

    private static int LayerOf(string folder) => Array.FindIndex(Layers, layer => layer.Contains(folder)) is >= 0 and int index ? index : TechniqueLayer;

    private static (string, string, string)[] ReadFiles()
    {
        string project = Path.Combine(Repository.Root, "src", "Osp.Search");
        return
        [
            .. Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories).Select(path =>
                (Path.GetRelativePath(project, path).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : Root, Path.GetFileName(path), CommentOrText().Replace(File.ReadAllText(path), ""))),
        ];
    }

    [GeneratedRegex(@"^(?:internal|public)[a-z ]* (?:class|struct|enum|interface|record) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    /// <summary>A capitalised name that is neither a member of something nor being declared or assigned as one.</summary>
    [GeneratedRegex(@"(?<![\w.]|->|[\w>\]?*] (?<!(?:\bnew|\bis|\bas|\bin|\bof|\bref|\bout|\bnot|\breturn|readonly|private|public|internal|protected|static|override|abstract|virtual|=>|\?) ))[A-Z]\w*\b(?! *(?:=[^=]|:))")]
    private static partial Regex TypeUse();

    [GeneratedRegex(@"//.*|""(?:[^""\\\n]|\\.)*""")]
    private static partial Regex CommentOrText();
}
