using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes each operator's effect masks and state-delta cost as constant data.</summary>
internal static class OperatorEmitter
{
    public static void Emit(CodeWriter code, OspTask task, StateLayout layout)
    {
        ulong[] masks = new ulong[2 * layout.Words];
        code.Summary("For each operator and word: the bits that it keeps, then the bits that it sets.");
        Table(code, task, "ulong", "EffectMasks", action =>
        {
            OperatorEncoding.WriteMasks(layout, action, masks);
            return string.Join(" ", masks.Select(mask => Invariant($"0x{mask:X},")));
        });
        code.Summary("For each operator: the utility that it loses minus the utility that it gains. An old value that no precondition fixes is looked up.");
        Table(code, task, "long", "StateDeltaCosts", action => Invariant($"{OperatorEncoding.StateDeltaCost(task, action)},"));
    }

    public static string NameOf(OspTask task, int index) => SafeText.Comment(task.Operators[index].Name.ToString());

    private static void Table(CodeWriter code, OspTask task, string type, string name, Func<GroundOperator, string> row)
    {
        using (code.Block($"public global::System.ReadOnlySpan<{type}> {name} => new {type}[]", close: "};"))
        {
            for (int index = 0; index < task.Operators.Length; index++)
                code.Line(Invariant($"{row(task.Operators[index])} // {index} {NameOf(task, index)}"));
        }

        code.Line();
    }
}
