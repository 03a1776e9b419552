using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Osp.Bench.Experiments;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed partial record ExperimentFile(
    int Version,
    Configuration[] Configurations,
    [property: JsonConverter(typeof(SecondsConverter))] double? TimeLimit = null,
    [property: JsonConverter(typeof(MegabytesConverter))] int? MemoryLimit = null) : IJsonOnDeserialized
{
    public static ExperimentFile Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize(Encoding.UTF8.GetBytes(File.ReadAllText(path)), BenchJson.Default.ExperimentFile) ?? throw new JsonException("An object is needed here.");
        }
        catch (JsonException error)
        {
            throw new BenchException($"{path}({error.LineNumber + 1 ?? 1},{error.BytePositionInLine + 1 ?? 1}): {Explain(error)}");
        }
    }

    void IJsonOnDeserialized.OnDeserialized()
    {
        if (Version != 1)
            throw new JsonException($"The file has version {Version}, and this osp reads version 1.");
        if (Configurations.Length == 0 || Array.IndexOf(Configurations, null) >= 0)
            throw new JsonException("'configurations' must list at least one object.");
        if (!new RunLimits(TimeLimit ?? 1, MemoryLimit ?? 1).AreValid)
            throw new JsonException(RunLimits.Rule);
    }

    /// <summary>The serializer's messages name our types, which mean nothing to the file's author.</summary>
    private static string Explain(JsonException error)
    {
        string message = error.Message.Split(" Path: ")[0].Split(" LineNumber: ")[0].Split(" encountered during ")[0];
        if (message.Contains("could not be converted", StringComparison.Ordinal) || message.Contains("doesn't allow", StringComparison.Ordinal))
            return $"{error.Path} has the wrong kind of value.";
        if (UnknownKey().Match(message) is { Success: true } unknown)
            return $"{unknown.Groups[1].Value} is not a known key.";
        return MissingKey().Match(message) is { Success: true } missing ? $"{missing.Groups[1].Value} is missing." : message;
    }

    [GeneratedRegex("property ('.*') could not be mapped")]
    private static partial Regex UnknownKey();

    [GeneratedRegex("missing required properties.*?: ('.*')")]
    private static partial Regex MissingKey();
}

/// <summary>What each run may use: seconds of wall time, and megabytes of resident memory.</summary>
internal readonly record struct RunLimits(double Seconds, int Megabytes)
{
    public const string Rule = "The time limit must be above 0 and at most 10,000,000 s, and the memory limit at least 1 MB.";

    /// <summary>A planner that is told its limits gets this much more to stop by itself and say what it has.</summary>
    public const double GraceSeconds = 3, GraceMemoryFactor = 1.1;

    public bool AreValid => Seconds is > 0 and <= 1e7 && Megabytes > 0;

    public override string ToString() => $"{Seconds.Plain()} s and {Megabytes} MB";
}
