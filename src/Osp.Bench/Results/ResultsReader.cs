using System.Text.Json;

namespace Osp.Bench.Results;

internal static class ResultsReader
{
    /// <summary>The runs of <c>results.jsonl</c> and of the shards' files beside it. A run that is there twice comes twice.</summary>
    public static List<RunRecord> ReadFolder(string folder) => [.. Files(folder).SelectMany(ReadFile)];

    public static IEnumerable<string> Files(string folder) =>
        Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "results*.jsonl").OrderBy(path => path.Length).ThenBy(path => path, StringComparer.Ordinal) : [];

    public static List<RunRecord> ReadFile(string path)
    {
        ReadOnlySpan<byte> rest = ReadShared(path);
        rest = rest[..WholeLength(rest)];
        List<RunRecord> records = [];
        int number = 0;
        foreach (Range range in rest.Split((byte)'\n'))
        {
            number++;
            if (!rest[range].Trim(" \r"u8).IsEmpty)
                records.Add(Parse(rest[range], path, number));
        }

        return records;
    }

    /// <summary>The length without a last line that a kill has torn, or that is still being written.</summary>
    public static int WholeLength(ReadOnlySpan<byte> content)
    {
        int lastLine = content.LastIndexOf((byte)'\n') + 1;
        using JsonDocument? document = TryParse(content[lastLine..]);
        return document is null ? lastLine : content.Length;
    }

    public static byte[] ReadShared(string path)
    {
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using MemoryStream content = new();
        file.CopyTo(content);
        return content.ToArray();
    }

    private static RunRecord Parse(ReadOnlySpan<byte> line, string path, int number)
    {
        long column = 1;
        try
        {
            if (JsonSerializer.Deserialize(line, BenchJson.Default.RunRecord) is { Version: RunRecord.CurrentVersion } record)
                return record;
        }
        catch (JsonException error)
        {
            column += error.BytePositionInLine ?? 0;
        }

        using JsonDocument? document = TryParse(line);
        throw new BenchException(
            document?.RootElement is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty("version", out JsonElement version) && version.GetRawText() != $"{RunRecord.CurrentVersion}"
                ? $"{path}({number},1): the line has version {version}, and this osp reads version {RunRecord.CurrentVersion}."
                : $"{path}({number},{column}): the line is not a result. Delete it, and its run will be made again.");
    }

    private static JsonDocument? TryParse(ReadOnlySpan<byte> line)
    {
        try
        {
            return line.IsEmpty ? null : JsonDocument.Parse(line.ToArray());
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
