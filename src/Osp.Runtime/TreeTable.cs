using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Packing;

namespace Osp.Runtime;

/// <summary>A <see cref="SuccessorTree"/> flattened into arrays, and its interpreter.</summary>
/// <remarks>Every index is made here from the tree, so the interpreter reads without bounds checks.</remarks>
internal sealed class TreeTable
{
    private readonly Node[] _nodes;
    private readonly Test[] _tests;
    private readonly Switch[] _switches;
    private readonly int[] _children;

    public TreeTable(SuccessorTree root, StateLayout layout)
    {
        List<SuccessorTree> trees = [root];
        List<Node> nodes = [];
        List<Test> tests = [];
        List<Switch> switches = [];
        List<int> children = [];
        for (int next = 0; next < trees.Count; next++)
        {
            (int firstTest, int firstSwitch) = (tests.Count, switches.Count);
            foreach ((int action, WordTest[] words) in trees[next].Candidates)
            {
                if (words.Length == 0)
                    tests.Add(new Test(0, 0, 0, action, 1));
                for (int index = 0; index < words.Length; index++)
                    tests.Add(new Test(words[index].Mask, words[index].Value, words[index].Word, action, index == words.Length - 1 ? 1 : 0));
            }

            foreach (Branch branch in trees[next].Branches)
            {
                Field field = layout.Fields[branch.Variable];
                switches.Add(new Switch(field.Word, field.Shift, (int)field.Mask, children.Count));
                foreach (SuccessorTree? child in branch.Children)
                {
                    children.Add(child is null ? 0 : trees.Count);
                    if (child is not null)
                        trees.Add(child);
                }
            }

            nodes.Add(new Node(firstTest, tests.Count, firstSwitch, switches.Count));
        }

        (_nodes, _tests, _switches, _children) = ([.. nodes], [.. tests], [.. switches], [.. children]);
    }

    public int Applicable(ref ulong state, ref int operators) => (int)Visit(0, ref state, ref operators, 0);

    [MethodImpl(Jit.AggressiveOptimization)]
    private nint Visit(int index, ref ulong state, ref int operators, nint count)
    {
        Node node = At(_nodes, index);
        ulong missing = 0;
        ref Test end = ref At(_tests, node.EndTest);
        for (ref Test test = ref At(_tests, node.FirstTest); Unsafe.IsAddressLessThan(ref test, ref end); test = ref Unsafe.Add(ref test, 1))
        {
            // No jump depends on the state: the slot is always written, and kept only if every word matched.
            missing |= (Unsafe.Add(ref state, test.Word) & test.Mask) ^ test.Value;
            Unsafe.Add(ref operators, count) = test.Operator;
            count += (missing == 0 ? 1 : 0) & test.IsLast;
            missing &= (ulong)(long)(test.IsLast - 1);
        }

        for (int position = node.FirstSwitch; position < node.EndSwitch; position++)
        {
            ref Switch branch = ref At(_switches, position);
            int child = At(_children, branch.FirstChild + ((int)(Unsafe.Add(ref state, branch.Word) >> branch.Shift) & branch.Mask));
            if (child != 0)
                count = Visit(child, ref state, ref operators, count);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(T[] array, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)(uint)index);

    private readonly record struct Node(int FirstTest, int EndTest, int FirstSwitch, int EndSwitch);

    private readonly record struct Test(ulong Mask, ulong Value, int Word, int Operator, int IsLast);

    private readonly record struct Switch(int Word, int Shift, int Mask, int FirstChild);
}
