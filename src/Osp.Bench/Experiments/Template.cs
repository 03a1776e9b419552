using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Osp.Bench.Experiments;

/// <summary>One argument of a command, with placeholders in braces. What is filled in is never read again.</summary>
[JsonConverter(typeof(Converter))]
internal sealed partial record Template(string Text)
{
    public IEnumerable<Placeholder> Placeholders => Braces().Matches(Text).Where(match => match.Groups[1].Success).Select(Parse);

    public static Template Literal(string text) => new(text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal));

    public string Fill(Func<Placeholder, string> value) => Braces().Replace(Text, match => match.Groups[1].Success ? value(Parse(match)) : match.Value[..1]);

    private static Placeholder Parse(Match match) => match.Groups[1].Value.Split(':', 2) switch
    {
        ["domain"] => new(Slot.Domain),
        ["problem"] => new(Slot.Problem),
        ["plan"] => new(Slot.Plan),
        ["time-limit"] => new(Slot.TimeLimit),
        ["memory-limit"] => new(Slot.MemoryLimit),
        ["here"] => new(Slot.Here),
        ["env", var name] => new(Slot.Environment, name),
        ["file", var column] => new(Slot.File, column),
        ["column", var sum] when sum.Split('+') is [var column, var addend] && Bench.Text.Number(addend) is { } number => new(Slot.Column, column, number),
        ["column", var column] => new(Slot.Column, column),
        _ => throw new JsonException(
            $"{match.Value} is not one of: {{domain}}, {{problem}}, {{plan}}, {{time-limit}}, {{memory-limit}}, {{here}}, {{env:NAME}}, {{column:NAME}}, {{file:NAME}}. Write a brace itself twice."),
    };

    [GeneratedRegex(@"\{\{|\}\}|\{([^{}]*)\}")]
    private static partial Regex Braces();

    internal sealed class Converter : JsonConverter<Template>
    {
        public override bool HandleNull => true;

        public override Template Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            Template template = new(reader.TokenType == JsonTokenType.String ? reader.GetString()! : throw new JsonException("A string is needed here."));
            _ = template.Placeholders.Count();
            return template;
        }

        public override void Write(Utf8JsonWriter writer, Template value, JsonSerializerOptions options) => writer.WriteStringValue(value?.Text);
    }
}

internal enum Slot { Domain, Problem, Plan, TimeLimit, MemoryLimit, Here, Environment, Column, File }

internal readonly record struct Placeholder(Slot Slot, string Name = "", decimal? Addend = null);
