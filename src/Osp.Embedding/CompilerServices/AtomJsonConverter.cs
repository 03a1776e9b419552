using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace OspCompiled.CompilerServices;

/// <summary>Writes and reads an <see cref="Atom"/> in the shape that a step has: a name, and arguments. It needs no reflection.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AtomJsonConverter : JsonConverter<Atom>
{
    /// <inheritdoc/>
    public override Atom Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);

        JsonElement Get(JsonElement parent, string name, JsonValueKind kind)
        {
            if (parent.ValueKind == JsonValueKind.Object)
            {
                foreach (JsonProperty property in parent.EnumerateObject())
                {
                    if (string.Equals(property.Name, name, StringComparison.OrdinalIgnoreCase) && property.Value.ValueKind == kind)
                        return property.Value;
                }
            }

            throw new JsonException($"An atom lacks the {kind} '{Spell(name, options)}'.");
        }

        string Text(JsonElement parent, string name) =>
            Get(parent, name, JsonValueKind.String).GetString() is { } text && !string.IsNullOrWhiteSpace(text) ? text : throw new JsonException($"An atom has an empty '{Spell(name, options)}'.");

        return new Atom(
            Text(document.RootElement, nameof(Atom.Predicate)).ToLowerInvariant(),
            [.. Get(document.RootElement, nameof(Atom.Arguments), JsonValueKind.Array).EnumerateArray().Select(item => new PddlObject(Text(item, nameof(PddlObject.Name))))]);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Atom value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(Spell(nameof(Atom.Predicate), options), value.Predicate);
        writer.WriteStartArray(Spell(nameof(Atom.Arguments), options));
        foreach (PddlObject argument in value.Arguments)
        {
            writer.WriteStartObject();
            writer.WriteString(Spell(nameof(PddlObject.Name), options), argument.Name);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static string Spell(string name, JsonSerializerOptions options) => options.PropertyNamingPolicy?.ConvertName(name) ?? name;
}
