namespace Osp.Search.MergeAndShrink;

/// <summary>The abstraction function as a tree of tables. A leaf is indexed by a variable's value, any other node by its children's states. -1 is a discarded state.</summary>
internal sealed record StateMap(int[] Table, int Variable, StateMap? Left, StateMap? Right, int RightSize, long Bytes)
{
    public static StateMap Atomic(int variable, int size) => new([.. Enumerable.Range(0, size)], variable, null, null, 0, 4L * size);

    public static StateMap Product(Factor left, Factor right) =>
        new([.. Enumerable.Range(0, left.Size * right.Size)], -1, left.Map, right.Map, right.Size, left.Map.Bytes + right.Map.Bytes + (4L * left.Size * right.Size));

    public StateMap Then(int[] images) => this with { Table = Array.ConvertAll(Table, state => state < 0 ? state : images[state]) };

    /// <summary>The nodes, children first and left before right. It does not recurse, as the tree is as deep as there are variables.</summary>
    public StateMap[] PostOrder()
    {
        Stack<StateMap> order = [];
        for (Stack<StateMap> open = new([this]); open.TryPop(out StateMap? node);)
        {
            order.Push(node);
            if (node is { Left: { } left, Right: { } right })
            {
                open.Push(left);
                open.Push(right);
            }
        }

        return [.. order];
    }
}

/// <summary>A <see cref="StateMap"/> flattened into a program for a stack machine.</summary>
internal readonly struct StateLookup(StateMap map)
{
    private readonly (int[] Table, int Variable, int RightSize)[] _steps = Array.ConvertAll(map.PostOrder(), node => (node.Table, node.Variable, node.RightSize));

    public IEnumerable<int> Variables => _steps.Select(step => step.Variable).Where(variable => variable >= 0);

    /// <summary>The abstract state, or -1. The stack needs a place for each variable.</summary>
    public int Find(ReadOnlySpan<int> state, Span<int> stack)
    {
        int top = 0, depth = 0;
        foreach ((int[] table, int variable, int rightSize) in _steps)
        {
            if (variable >= 0)
            {
                stack[depth++] = top;
                top = table[state[variable]];
            }
            else
            {
                top = table[(stack[--depth] * rightSize) + top];
            }

            if (top < 0)
                break;
        }

        return top;
    }
}
