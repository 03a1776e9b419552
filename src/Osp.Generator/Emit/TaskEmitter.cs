using Osp.Generator.Emit.Rules;
using Osp.Generator.Naming;
using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes the struct that the search is instantiated over: state layout, successor code, rules, operator masks and state-delta costs.</summary>
internal static class TaskEmitter
{
    /// <summary>
    /// Past this many operators times words, compiling code costs more than it saves, and the masks and the tree are built at run time.
    /// Past this many statements, conditional effects, arithmetic and axioms are interpreted.
    /// </summary>
    public const int CodeBudget = 24_000;

    /// <summary>Statements in a method. The JIT's time grows faster than a method's size, and it never compiles a part that is not reached.</summary>
    public const int MethodSize = 160;

    private const string Services = "global::System.Runtime.CompilerServices";

    /// <summary>The directive that the struct needs. What it imports is only ever called, so no type or property made from PDDL hides it.</summary>
    public const string Using = $"using static {Services}.Unsafe;";

    public const string Inline = $"[{Services}.MethodImpl(Inline)]";

    public static bool IsWithinBudget(OspTask task) => task.Operators.Length * (1L + new StateLayout(task.Structure).Words) <= CodeBudget;

    /// <summary>
    /// Writes an <c>Osp.Runtime.ICompiledTask</c> at the writer's place, with one more member if that is given.
    /// Solve it with <c>Planner.Create&lt;CompiledTask&gt;()</c>; its <c>Model</c> is the task, decoded on first use.
    /// </summary>
    public static void Emit(CodeWriter code, OspTask task, string? member, CancellationToken cancellation)
    {
        var layout = new StateLayout(task.Structure);
        bool isCode = IsWithinBudget(task);
        RulePlan? rules = isCode ? RulePlan.Of(task.Structure, layout, cancellation) : null;
        bool hasRules = rules is { IsEmpty: false };
        code.Summary($"The ground task: {Count(task.Variables.Length, "variable")} in {Count(layout.Words, "word")}, and {Count(task.Operators.Length, "operator")}.");
        using (code.Block($"internal readonly partial struct {ProblemNames.TaskStruct} : global::Osp.Runtime.ICompiledTask{(hasRules ? ", global::Osp.Runtime.ICompiledRules" : "")}"))
        {
            StateEmitter.Emit(code, task, layout, hasRules, hasRules && rules!.UsesFractions);
            Member(code, Invariant($"public int Words => {layout.Words};"));
            Member(code, "public global::Osp.Model.OspTask Model => Decoded.Model;");
            if (isCode)
                EmitCode(code, task, layout, rules, cancellation);
            else
                EmitTables(code);
            if (member is not null)
            {
                code.Line(member);
                code.Line();
            }

            cancellation.ThrowIfCancellationRequested();
            EmitModel(code, task);
        }
    }

    public static void Member(CodeWriter code, string declaration)
    {
        code.Line("/// <inheritdoc/>");
        code.Line(declaration);
        code.Line();
    }

    /// <summary>Opens a private static method that the JIT optimises at once.</summary>
    public static CodeWriter.Scope HotMethod(CodeWriter code, string signature)
    {
        code.Line($"[{Services}.MethodImpl(Optimize)]");
        return code.Block("private static " + signature);
    }

    private static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static void EmitCode(CodeWriter code, OspTask task, StateLayout layout, RulePlan? rules, CancellationToken cancellation)
    {
        OperatorEmitter.Emit(code, task, layout);
        new SuccessorEmitter(code, task, layout, cancellation).Emit(SuccessorTree.Build(task.Structure, layout));
        if (rules is null)
        {
            code.Line(Invariant($"// Conditional effects, arithmetic and axioms would take more than {CodeBudget} statements, so they are interpreted."));
            code.Line();
        }
        else if (!rules.IsEmpty)
        {
            new RulesEmitter(code, task, layout, rules).Emit();
        }

        code.Line("// AggressiveOptimization, which not every framework names, and AggressiveInlining.");
        code.Line($"private const {Services}.MethodImplOptions Optimize = ({Services}.MethodImplOptions)512, Inline = ({Services}.MethodImplOptions)256;");
        code.Line();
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
            DataEmitter.Emit(code, "Data", "The variables, operators, axioms, fluents, start, utilities, bound, goal and mutex groups.", data);
        }
    }
}
