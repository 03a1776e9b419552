using System.Text.Json;
using System.Text.Json.Serialization;
using Osp.Bench.Shell;

namespace Osp.Bench.Experiments;

/// <summary>Reads a number of seconds, or text such as <c>"30m"</c>.</summary>
internal sealed class SecondsConverter : JsonConverter<double?>
{
    public override double? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType != JsonTokenType.String
        ? reader.GetDouble()
        : (double?)Quantity.Seconds(reader.GetString()!) ?? throw new JsonException($"'{reader.GetString()}' is not a time, such as {Quantity.TimeExamples}.");

    public override void Write(Utf8JsonWriter writer, double? value, JsonSerializerOptions options) => writer.WriteNumberValue(value!.Value);
}

/// <summary>Reads a number of megabytes, or text such as <c>"2G"</c>.</summary>
internal sealed class MegabytesConverter : JsonConverter<int?>
{
    public override int? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType != JsonTokenType.String
        ? reader.GetInt32()
        : Quantity.Megabytes(reader.GetString()!) ?? throw new JsonException($"'{reader.GetString()}' is not a size, such as {Quantity.MemoryExamples}.");

    public override void Write(Utf8JsonWriter writer, int? value, JsonSerializerOptions options) => writer.WriteNumberValue(value!.Value);
}
