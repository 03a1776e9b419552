using System.Text.Json;
using Osp.Bench.Shell;

namespace Osp.Bench.Results;

/// <summary>What a list or an answer file gives as a task's optimum. A folder of results keeps these, so that its reports check what its runs did.</summary>
internal sealed record KnownOptimum(string Task, string Source, decimal? Utility = null, decimal? Cost = null, decimal? Metric = null)
{
    public const string FileName = "known-optima.json";

    public static List<KnownOptimum> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            return !File.Exists(path) ? []
                : JsonSerializer.Deserialize(File.ReadAllBytes(path), BenchJson.Default.ListKnownOptimum) is { } known && !known.Contains(null!) ? known : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new BenchException($"{path}({error.LineNumber + 1 ?? 1},{error.BytePositionInLine + 1 ?? 1}): the file is damaged. Delete it, and give the answers again.");
        }
    }

    /// <summary>A file's present word on a task replaces its earlier one, so a corrected answer counts.</summary>
    public static List<KnownOptimum> Merge(IReadOnlyList<KnownOptimum> given, IEnumerable<KnownOptimum> stored)
    {
        HashSet<(string, string)> renewed = [.. given.Select(known => (known.Task, known.Source))];
        return [.. stored.Where(known => !renewed.Contains((known.Task, known.Source))).Concat(given).Where(known => (known.Utility ?? known.Cost ?? known.Metric) is not null).Distinct()];
    }

    /// <summary>Adds to a folder's, and gives all that it then has.</summary>
    public static List<KnownOptimum> Store(string folder, IReadOnlyList<KnownOptimum> given)
    {
        List<KnownOptimum> stored = Read(folder), merged = Merge(given, stored);
        if (!stored.ToHashSet().SetEquals(merged))
            new OutputFile(Path.Combine(folder, FileName)).WriteBytes(stream => JsonSerializer.Serialize(stream, merged, BenchJson.Default.ListKnownOptimum));
        return merged;
    }
}
