using System.Text.Json;
using System.Text.Json.Serialization;
using Osp.Bench.Experiments;
using Osp.Bench.Processes;
using Osp.Bench.Results;

namespace Osp.Bench;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip)]
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(List<KnownOptimum>))]
[JsonSerializable(typeof(ExperimentFile))]
[JsonSerializable(typeof(ProcessRequest))]
[JsonSerializable(typeof(ProcessOutcome))]
internal sealed partial class BenchJson : JsonSerializerContext;

/// <summary>Writes an enum as a camel-case word, and lists the words when it reads a wrong one.</summary>
internal sealed class WordConverter<T> : JsonConverter<T> where T : struct, Enum
{
    private static readonly Dictionary<string, T> Words = Enum.GetValues<T>().ToDictionary(value => value.Word());

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Words.TryGetValue(reader.GetString() ?? "", out T value)
            ? value
            : throw new JsonException($"'{reader.GetString()}' is not one of: {string.Join(", ", Words.Keys)}.");

    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Read(ref reader, typeToConvert, options);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(value.Word());

    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WritePropertyName(value.Word());
}
