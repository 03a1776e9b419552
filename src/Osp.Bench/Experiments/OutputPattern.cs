using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Osp.Bench.Experiments;

/// <summary>The numbers that a planner reports, named as in the JSON of <c>osp solve</c>.</summary>
[JsonConverter(typeof(WordConverter<Measure>))]
internal enum Measure
{
    Utility, Cost, UpperBound, InitialUpperBound, MaxUtility, Expanded, Generated, Stored, PeakMemoryBytes, TranslateSeconds, CompileSeconds, SearchSeconds,
    Metric, MetricBound,
}

/// <summary>A regular expression whose first group is a number in a planner's output.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class OutputPattern(Regex regex)
{
    /// <summary>The last match counts: planners print running figures before the final one.</summary>
    public decimal? Find(string output) => Text.Number(regex.Matches(output).LastOrDefault()?.Groups[1].Value);

    public override string ToString() => regex.ToString();

    internal sealed class Converter : JsonConverter<OutputPattern>
    {
        public override bool HandleNull => true;

        public override OutputPattern Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            try
            {
                // Without backtracking, no output can make a pattern hang.
                Regex regex = new(reader.GetString() ?? "", RegexOptions.Multiline | RegexOptions.NonBacktracking);
                return regex.GetGroupNumbers().Length > 1 ? new(regex) : throw new JsonException("The pattern needs parentheses around the number.");
            }
            catch (Exception error) when (error is ArgumentException or NotSupportedException)
            {
                throw new JsonException(error.Message);
            }
        }

        public override void Write(Utf8JsonWriter writer, OutputPattern value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
    }
}
