using System.Text.Json;

namespace Osp.Bench.Reports;

internal static class JsonWriting
{
    /// <summary>Writes an array, as a property when it has a name.</summary>
    public static void WriteArray<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        });

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items) => json.WriteArray(name, items, json.WriteStringValue);

    /// <summary>In single precision, which is plenty to draw with and half as long.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string? name, IEnumerable<double?> items) => json.WriteArray(name, items, item =>
    {
        if (item is { } value && float.IsFinite((float)value))
            json.WriteNumberValue((float)value);
        else
            json.WriteNullValue();
    });
}
