using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes a <see cref="SuccessorTree"/> as switches on packed fields, with mask tests at the leaves.</summary>
internal sealed class SuccessorEmitter(CodeWriter code, OspTask task, StateLayout layout, CancellationToken cancellation)
{
    /// <summary>Statements in a method. The JIT's time grows faster than a method's size, and it never compiles a part that is not reached.</summary>
    private const int MethodSize = 160;

    private const string Unsafe = "global::System.Runtime.CompilerServices.Unsafe";

    private readonly Queue<SuccessorTree> _pending = [];
    private int _methods;

    public void Emit(SuccessorTree root)
    {
        code.Line("/// <inheritdoc/>");
        code.Line($"public int Applicable(ref ulong state, ref int operators) => (int){Defer(root)}(in {Unsafe}.As<ulong, State>(ref state), ref operators, 0);");
        code.Line();
        code.Line("// A test writes its operator into the next slot and keeps the slot only if the masks match, so it needs no jump.");
        for (int method = 0; _pending.Count > 0; method++)
        {
            cancellation.ThrowIfCancellationRequested();
            code.Line("[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]");
            using (code.Block(Invariant($"private static nint Tree{method}(in State s, ref int found, nint n)")))
            {
                EmitBody(_pending.Dequeue());
                code.Line("return n;");
            }

            code.Line();
        }
    }

    private static int SizeOf(SuccessorTree tree) => tree.Candidates.Length + tree.Branches.Sum(SizeOf);

    private static int SizeOf(Branch branch) => 1 + branch.Children.Sum(child => child is null ? 0 : 1 + SizeOf(child));

    /// <summary>Cuts a node into parts of about a method's size; a single large branch stays whole.</summary>
    private static IEnumerable<SuccessorTree> Parts(SuccessorTree tree)
    {
        for (int first = 0; first < tree.Candidates.Length; first += MethodSize)
            yield return new SuccessorTree([.. tree.Candidates.Skip(first).Take(MethodSize)], []);
        List<Branch> part = [];
        int size = 0;
        foreach (Branch branch in tree.Branches)
        {
            if (part.Count > 0 && size + SizeOf(branch) > MethodSize)
            {
                yield return new SuccessorTree([], [.. part]);
                (part, size) = ([], 0);
            }

            part.Add(branch);
            size += SizeOf(branch);
        }

        if (part.Count > 0)
            yield return new SuccessorTree([], [.. part]);
    }

    private void EmitBody(SuccessorTree tree)
    {
        if (SizeOf(tree) <= MethodSize)
        {
            EmitInline(tree);
        }
        else if (tree is { Candidates: [], Branches: [Branch branch] })
        {
            EmitBranch(branch, EmitCall);
        }
        else
        {
            foreach (SuccessorTree part in Parts(tree))
                EmitCall(part);
        }
    }

    private void EmitInline(SuccessorTree tree)
    {
        foreach ((int action, WordTest[] tests) in tree.Candidates)
            code.Line(Invariant($"{Unsafe}.Add(ref found, n) = {action}; n += {Count(tests)}; // {OperatorEmitter.NameOf(task, action)}"));
        foreach (Branch branch in tree.Branches)
            EmitBranch(branch, EmitInline);
    }

    private void EmitCall(SuccessorTree tree) => code.Line($"n = {Defer(tree)}(in s, ref found, n);");

    private void EmitBranch(Branch branch, Action<SuccessorTree> emitChild)
    {
        Field field = layout.Fields[branch.Variable];
        using (code.Block(Invariant($"switch ((int)((s.W{field.Word} >> {field.Shift}) & 0x{field.Mask:X}))")))
        {
            for (int value = 0; value < branch.Children.Length; value++)
            {
                if (branch.Children[value] is not { } child)
                    continue;
                code.Line(Invariant($"case {value}: // {StateEmitter.NameOf(task.Variables[branch.Variable], value)}"));
                using (code.Indent())
                {
                    emitChild(child);
                    code.Line("break;");
                }
            }
        }
    }

    private string Defer(SuccessorTree tree)
    {
        _pending.Enqueue(tree);
        return Invariant($"Tree{_methods++}");
    }

    private static string Count(WordTest[] tests) => tests switch
    {
        [] => "1",
        [WordTest test] => Invariant($"(s.W{test.Word} & 0x{test.Mask:X}) == 0x{test.Value:X} ? 1 : 0"),
        _ => $"({string.Join(" | ", tests.Select(Mismatch))}) == 0 ? 1 : 0",
    };

    private static string Mismatch(WordTest test) =>
        test.Value == 0 ? Invariant($"(s.W{test.Word} & 0x{test.Mask:X})") : Invariant($"((s.W{test.Word} & 0x{test.Mask:X}) ^ 0x{test.Value:X})");
}
