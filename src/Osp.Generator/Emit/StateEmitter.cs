using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes the bit-packed state struct, with the meaning of every field.</summary>
internal static class StateEmitter
{
    public static void Emit(CodeWriter code, OspTask task, StateLayout layout)
    {
        ILookup<int, int> byWord = Enumerable.Range(0, task.Variables.Length).OrderBy(variable => layout.Fields[variable].Shift).ToLookup(variable => layout.Fields[variable].Word);
        code.Summary("A packed state. The search keeps these in native memory.");
        code.Line("[global::System.Runtime.InteropServices.StructLayout(global::System.Runtime.InteropServices.LayoutKind.Sequential)]");
        using (code.Block("private readonly struct State"))
        {
            for (int word = 0; word < layout.Words; word++)
            {
                foreach (int variable in byWord[word])
                    code.Line($"// {Describe(task.Variables[variable], layout.Fields[variable])}");
                code.Line(Invariant($"public readonly ulong W{word};"));
            }
        }

        code.Line();
    }

    public static string NameOf(Variable variable, int value) =>
        SafeText.Comment(variable.Values[value]?.ToString() ?? (variable.Size == 2 && variable.Values[1 - value] is { } other ? $"(not {other})" : "none"));

    private static string Describe(Variable variable, Field field)
    {
        string bits = field.Bits == 1 ? Invariant($"bit {field.Shift}") : Invariant($"bits {field.Shift}-{field.Shift + field.Bits - 1}");
        string values = string.Join(", ", Enumerable.Range(0, variable.Size).Select(value => Invariant($"{value} = {NameOf(variable, value)}")));
        return $"{bits}{(variable.IsDerived ? ", derived" : "")}: {values}";
    }
}
