using System.Buffers;
using System.Text;
using System.Text.Json;
using Osp.Model;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;

namespace Osp.Cli.Paper;

/// <summary>The JSON form of a reformulated task, which docs/cli.md describes.</summary>
internal static class ReformulationJson
{
    private const int Version = 1, PieceBytes = 8192;

    public static void Write(Reformulation reformulation, string kind, TextWriter output, CancellationToken cancellation)
    {
        McfTask task = reformulation.Task;
        OspTask source = reformulation.Source;
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("reformulation", kind);
            json.WriteNumber("utilityDigits", source.UtilityScale.Digits);
            json.WriteNumber("costDigits", source.CostScale.Digits);
            json.WriteNumber("maxUtility", source.MaxUtility);
            json.WriteNumber("utilityOffset", reformulation.UtilityOf(0));
            json.WritePropertyName("bound");
            if (source.Bound == OspTask.NoBound)
                json.WriteNullValue();
            else
                json.WriteNumberValue(source.Bound);
            Objects(json, "variables", task.Structure.Variables, (_, variable) =>
            {
                Array(json, "values", variable.Values, atom => json.WriteStringValue(atom?.ToString()));
                if (variable.IsDerived)
                    json.WriteNumber("stratum", variable.Stratum);
            });
            Array(json, "initialState", task.InitialState, json.WriteNumberValue);
            Facts(json, "goal", task.Goal);
            Objects(json, "operators", task.Structure.Operators, (index, action) =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (json.BytesPending + buffer.WrittenCount >= PieceBytes)
                {
                    json.Flush();
                    output.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
                    buffer.ResetWrittenCount();
                }

                json.WriteString("name", action.Name.ToString());
                json.WriteBoolean("collects", reformulation.OriginOf(index) < 0);
                json.WriteNumber("primaryCost", task.PrimaryCosts[index]);
                json.WriteNumber("secondaryCost", task.SecondaryCosts[0].Costs[index]);
                Facts(json, "preconditions", action.Preconditions);
                Objects(json, "effects", action.Effects, (_, effect) => Rule(json, effect.Fact, effect.Conditions));
            });
            Objects(json, "axioms", task.Structure.Axioms, (_, axiom) => Rule(json, new Fact(axiom.Head, 1), axiom.Conditions));
            json.WriteEndObject();
        }

        output.Write(Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n");
    }

    private static void Rule(Utf8JsonWriter json, Fact fact, ImmutableArray<Fact> conditions)
    {
        json.WritePropertyName("fact");
        Pair(json, fact);
        Facts(json, "conditions", conditions);
    }

    private static void Facts(Utf8JsonWriter json, string name, ImmutableArray<Fact> facts) => Array(json, name, facts, fact => Pair(json, fact));

    private static void Pair(Utf8JsonWriter json, Fact fact)
    {
        json.WriteStartArray();
        json.WriteNumberValue(fact.Variable);
        json.WriteNumberValue(fact.Value);
        json.WriteEndArray();
    }

    private static void Objects<T>(Utf8JsonWriter json, string name, ImmutableArray<T> items, Action<int, T> writeMembers) => Array(json, name, items.Index(), entry =>
    {
        json.WriteStartObject();
        writeMembers(entry.Index, entry.Item);
        json.WriteEndObject();
    });

    private static void Array<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }
}
