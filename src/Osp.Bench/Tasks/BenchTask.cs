namespace Osp.Bench.Tasks;

/// <summary>A problem file with its domain file, and its row when it comes from a list.</summary>
internal sealed record BenchTask(string Name, string Problem, string Domain, TsvRow? Row);

/// <summary>
/// A task is named by the end of its path, <c>FOLDER/FILE</c>, so that the name is the same on every machine and from
/// every root. The folder gives the domain and the suite: <c>rovers-25</c> is rovers at 25%.
/// </summary>
internal static class TaskNames
{
    public static readonly string[] Suites = ["25", "50", "75", "100"];
    private static readonly string[] FoldersWithinADomain = ["problems", "instances", "tasks"];

    /// <summary>The shortest names that tell the different paths apart.</summary>
    public static Dictionary<string, string> Assign(IEnumerable<string> paths)
    {
        Dictionary<string, string> names = [];
        string[] open = [.. paths.Distinct()];
        for (int extra = 0; open.Length > 0; extra++)
        {
            foreach (IGrouping<string, string> group in open.GroupBy(path => Ending(path, extra)))
            {
                if (group.Count() == 1 || group.All(path => Ending(path, extra + 1) == group.Key))
                {
                    foreach (string path in group)
                        names[path] = group.Key;
                }
            }

            open = [.. open.Where(path => !names.ContainsKey(path))];
        }

        return names;
    }

    /// <summary>The path from its domain's folder on, with some more folders in front.</summary>
    public static string Ending(string path, int extraFolders = 0)
    {
        string[] parts = path.Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        return string.Join('/', parts.TakeLast(1 + FileParts(parts) + extraFolders));
    }

    /// <summary>The suite is a percentage, or null outside the suites.</summary>
    public static (string Domain, string? Suite, string Problem) Split(string name)
    {
        string[] parts = name.Split('/');
        int fileParts = FileParts(parts);
        string folder = string.Join('/', parts[..^fileParts]), problem = string.Join('/', parts[^fileParts..]);
        return Suites.FirstOrDefault(suite => folder.EndsWith($"-{suite}", StringComparison.Ordinal)) is { } found
            ? (folder[..^(found.Length + 1)], found, problem)
            : (folder, null, problem);
    }

    public static int SuiteOrder(string? suite) => suite is null ? Suites.Length : Array.IndexOf(Suites, suite);

    private static int FileParts(string[] parts) => parts is [_, .., var folder, _] && FoldersWithinADomain.Contains(folder) ? 2 : 1;
}
