using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes a <see cref="SuccessorTree"/> as switches on packed fields, with mask tests at the leaves.</summary>
internal sealed class SuccessorEmitter(CodeWriter code, OspTask task, StateLayout layout, CancellationToken cancellation)
{
    private const int MethodSize = TaskEmitter.MethodSize;

    private readonly Queue<SuccessorTree> _pending = [];
    private int _methods;

    public void Emit(SuccessorTree root)
    {
        TaskEmitter.Member(code, $"public int Applicable(ref ulong state, ref int operators) => (int){Defer(root)}(in As<ulong, State>(ref state), ref operators, 0);");
        code.Line("// A test writes its operator into the next slot and keeps the slot only if the masks match, so it needs no jump.");
        for (int method = 0; _pending.Count > 0; method++)
        {
            cancellation.ThrowIfCancellationRequested();
            using (TaskEmitter.HotMethod(code, Invariant($"nint Tree{method}(in State s, ref int found, nint n)")))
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
            code.Line(Invariant($"Add(ref found, n) = {action}; n += {Count(tests)}; // {OperatorEmitter.NameOf(task, action)}"));
        foreach (Branch branch in tree.Branches)
            EmitBranch(branch, EmitInline);
    }

    private void EmitCall(SuccessorTree tree) => code.Line($"n = {Defer(tree)}(in s, ref found, n);");

    private void EmitBranch(Branch branch, Action<SuccessorTree> emitChild)
    {
        using (code.Block($"switch ((int)({Bits.Read("s.", layout.Fields[branch.Variable])}))"))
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

    private static string Count(WordTest[] tests) => tests is [] ? "1" : $"{Bits.Match("s.", tests)} ? 1 : 0";
}
