using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Spells tests and fields of the generated <c>State</c> struct.</summary>
internal static class Bits
{
    public static string Hex(ulong value) => value < 10 ? Invariant($"{value}") : Invariant($"0x{value:X}");

    public static string Word(string state, int word) => Invariant($"{state}W{word}");

    /// <summary>A field's value. The state is a name with its dot, or empty inside the struct.</summary>
    public static string Read(string state, Field field) =>
        field.Shift == 0 ? $"{Word(state, field.Word)} & {Hex(field.Mask)}" : Invariant($"({Word(state, field.Word)} >> {field.Shift}) & {Hex(field.Mask)}");

    /// <summary>A conjunction of one or more tests, as a single comparison, so that it needs no jump.</summary>
    public static string Match(string state, IReadOnlyList<WordTest> tests) => tests is [WordTest only]
        ? $"({Word(state, only.Word)} & {Hex(only.Mask)}) == {Hex(only.Value)}"
        : $"({string.Join(" | ", tests.Select(test => Mismatch(state, test)))}) == 0";

    /// <summary>What goes before a statement that is to run only where the tests match.</summary>
    public static string If(string state, IReadOnlyList<WordTest> tests) => tests.Count == 0 ? "" : $"if ({Match(state, tests)}) ";

    /// <summary>The statement that gives some bits of the successor, <c>t</c>, a value.</summary>
    public static string Assign(WordTest bits) =>
        bits.Value == bits.Mask ? $"{Word("t.", bits.Word)} |= {Hex(bits.Value)};"
        : bits.Value == 0 ? $"{Word("t.", bits.Word)} &= ~{Hex(bits.Mask)}UL;"
        : $"{Word("t.", bits.Word)} = ({Word("t.", bits.Word)} & ~{Hex(bits.Mask)}UL) | {Hex(bits.Value)};";

    /// <summary>The statement that gives some bits of <c>t</c> a value where <c>s</c> matches the tests. It has no jump, since the processor could not predict one.</summary>
    public static string AssignIf(IReadOnlyList<WordTest> tests, WordTest bits)
    {
        if (tests.Count == 0)
            return Assign(bits);
        (string word, string mask) = (Word("t.", bits.Word), $"Where({Match("s.", tests)}) & {Hex(bits.Mask)}");
        return bits.Value == bits.Mask ? $"{word} |= {mask};" : bits.Value == 0 ? $"{word} &= ~({mask});" : $"{word} ^= {mask} & ({word} ^ {Hex(bits.Value)});";
    }

    private static string Mismatch(string state, WordTest test) =>
        test.Value == 0 ? $"({Word(state, test.Word)} & {Hex(test.Mask)})" : $"(({Word(state, test.Word)} & {Hex(test.Mask)}) ^ {Hex(test.Value)})";
}
