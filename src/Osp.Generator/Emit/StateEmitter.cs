using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes the bit-packed state struct, with the meaning of every field.</summary>
internal static class StateEmitter
{
    public const string Fraction = "global::Osp.Runtime.Fraction";

    /// <param name="code">The file.</param>
    /// <param name="task">The task.</param>
    /// <param name="layout">Its layout.</param>
    /// <param name="computes">Whether code reads and writes the fluents.</param>
    /// <param name="usesFractions">Whether it does so in fractions too.</param>
    public static void Emit(CodeWriter code, OspTask task, StateLayout layout, bool computes, bool usesFractions)
    {
        ILookup<int, string> byWord = task.Variables.Select((variable, index) => (Field: layout.Fields[index], Text: Describe(variable, layout.Fields[index])))
            .Concat(layout.Fluents.Select(fluent => (fluent.Field, Text: Describe(fluent))))
            .OrderBy(entry => entry.Field.Shift).ToLookup(entry => entry.Field.Word, entry => entry.Text);
        code.Summary("A packed state. The search keeps these in native memory.");
        code.Line("[global::System.Runtime.InteropServices.StructLayout(global::System.Runtime.InteropServices.LayoutKind.Sequential)]");
        using (code.Block("private struct State"))
        {
            for (int word = 0; word < layout.Words; word++)
            {
                foreach (string text in byWord[word])
                    code.Line($"// {text}");
                code.Line(Invariant($"public ulong W{word};"));
            }

            for (int fluent = 0; fluent < layout.Fluents.Length && computes; fluent++)
            {
                if (!layout.Fluents[fluent].IsFraction)
                    EmitUnits(code, fluent, layout.Fluents[fluent]);
                if (usesFractions)
                    EmitExact(code, fluent, layout.Fluents[fluent]);
            }
        }

        code.Line();
    }

    public static string NameOf(Variable variable, int value) =>
        SafeText.Comment(variable.Values[value]?.ToString() ?? (variable.Size == 2 && variable.Values[1 - value] is { } other ? $"(not {other})" : variable.IsDerived ? (value == 1 ? "holds" : "fails") : "none"));

    private static void EmitUnits(CodeWriter code, int index, FluentField place)
    {
        (Fluent fluent, Field field) = place;
        string word = Bits.Word("", field.Word), name = fluent.Name.ToString();
        string bits = Invariant($"{Fraction}.ToField(value, {fluent.Denominator}, {fluent.Least}, {fluent.Most}, {SafeText.Literal(name)})");
        code.Line();
        code.Summary(ApiWriter.Code(name) + Unit(fluent));
        using (code.Block(Invariant($"public long Units{index}")))
        {
            code.Line(TaskEmitter.Inline);
            code.Line($"readonly get => (long)({Bits.Read("", field)}){Plus(fluent.Least)};");
            code.Line(TaskEmitter.Inline);
            code.Line($"set => {word} = ({word} & ~{Bits.Hex(field.Mask << field.Shift)}UL) | {(field.Shift == 0 ? bits : Invariant($"({bits} << {field.Shift})"))};");
        }
    }

    private static void EmitExact(CodeWriter code, int index, FluentField place)
    {
        (Fluent fluent, int word) = (place.Fluent, place.Field.Word);
        code.Line();
        code.Summary(ApiWriter.Code(fluent.Name.ToString()) + " as a fraction");
        using (code.Block(Invariant($"public {Fraction} Exact{index}")))
        {
            code.Line(place.IsFraction ? Invariant($"readonly get => unchecked(new {Fraction}((long)W{word}, (long)W{word + 1}));") : Invariant($"readonly get => new(Units{index}, {fluent.Denominator});"));
            code.Line(place.IsFraction
                ? Invariant($"set => (W{word}, W{word + 1}) = (unchecked((ulong)value.Numerator), (ulong)value.Denominator);")
                : Invariant($"set => Units{index} = value.ToUnits({fluent.Denominator}, {SafeText.Literal(fluent.Name.ToString())});"));
        }
    }

    private static string Describe(Variable variable, Field field)
    {
        string values = string.Join(", ", Enumerable.Range(0, variable.Size).Select(value => Invariant($"{value} = {NameOf(variable, value)}")));
        return $"{Range(field)}{(variable.IsDerived ? ", derived" : "")}: {values}";
    }

    private static string Describe(FluentField place)
    {
        (Fluent fluent, string name) = (place.Fluent, SafeText.Comment(place.Fluent.Name.ToString()));
        return place.IsFraction
            ? $"the numerator of {name}; the next word is its denominator"
            : $"{Range(place.Field)}: {name}{Unit(fluent)}{Plus(-fluent.Least)}";
    }

    private static string Unit(Fluent fluent) => fluent.Denominator == 1 ? "" : Invariant($" * {fluent.Denominator}");

    private static string Plus(long offset) => offset == 0 ? "" : Invariant($" {(offset < 0 ? '-' : '+')} {Math.Abs(offset)}");

    private static string Range(Field field) => field.Bits == 1 ? Invariant($"bit {field.Shift}") : Invariant($"bits {field.Shift}-{field.Shift + field.Bits - 1}");
}
