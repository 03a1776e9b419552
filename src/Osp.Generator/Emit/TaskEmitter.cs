using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes the struct that the search is instantiated over: state layout, successor code, operator masks and state-delta costs.</summary>
internal static class TaskEmitter
{
    /// <summary>
    /// Past this many operators times words, compiling code costs more than it saves, and the masks and the tree are built at run time.
    /// </summary>
    public const int CodeBudget = 24_000;

    public static bool IsWithinBudget(OspTask task) => task.Operators.Length * (1L + new StateLayout(task.Structure).Words) <= CodeBudget;

    /// <summary>
    /// Writes an <c>Osp.Runtime.ICompiledTask</c> with the given modifiers and name, at the writer's place. It needs no using directive.
    /// Solve it with <c>Planner.Create&lt;Name&gt;()</c>; <c>default(Name).Model</c> is the task, decoded on first use.
    /// </summary>
    public static void Emit(CodeWriter code, OspTask task, string name, string modifiers = "internal", CancellationToken cancellation = default)
    {
        var layout = new StateLayout(task.Structure);
        code.Summary(Invariant($"The ground task: {task.Variables.Length} variables in {layout.Words} words, and {task.Operators.Length} operators."));
        using (code.Block($"{modifiers} readonly struct {name} : global::Osp.Runtime.ICompiledTask"))
        {
            Member(code, Invariant($"public int Words => {layout.Words};"));
            Member(code, "public global::Osp.Model.OspTask Model => Decoded.Model;");
            if (IsWithinBudget(task))
            {
                OperatorEmitter.Emit(code, task, layout);
                new SuccessorEmitter(code, task, layout, cancellation).Emit(SuccessorTree.Build(task.Structure, layout));
            }
            else
            {
                EmitTables(code);
            }

            StateEmitter.Emit(code, task, layout);
            cancellation.ThrowIfCancellationRequested();
            EmitModel(code, task);
        }
    }

    private static void EmitTables(CodeWriter code)
    {
        code.Line(Invariant($"// Operators times (words + 1) exceeds {CodeBudget}, so masks and tree are built from the data below on first use."));
        Member(code, "public global::System.ReadOnlySpan<ulong> EffectMasks => Built.Tables.EffectMasks;");
        Member(code, "public global::System.ReadOnlySpan<long> StateDeltaCosts => Built.Tables.StateDeltaCosts;");
        Member(code, "public int Applicable(ref ulong state, ref int operators) => Built.Tables.Applicable(ref state, ref operators);");
        using (code.Block("private static class Built"))
            code.Line("public static readonly global::Osp.Runtime.TableTask Tables = new global::Osp.Runtime.TableTask(Decoded.Model);");
        code.Line();
    }

    private static void EmitModel(CodeWriter code, OspTask task)
    {
        var data = new DataWriter();
        TaskCodec.Write(data, task);
        code.Summary("The same task as data, for heuristics and for the names in plans.");
        using (code.Block("private static class Decoded"))
        {
            code.Line("public static readonly global::Osp.Model.OspTask Model = global::Osp.Runtime.CompiledModel.Decode(Data);");
            code.Line();
            DataEmitter.Emit(code, "Data", data);
        }
    }

    private static void Member(CodeWriter code, string declaration)
    {
        code.Line("/// <inheritdoc/>");
        code.Line(declaration);
        code.Line();
    }
}
