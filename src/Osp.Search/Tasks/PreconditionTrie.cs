using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>
/// A step of the <see cref="PreconditionTrie"/>: the states that are in all of four sets. Sets are numbered as facts are,
/// and after the facts come the set of all states and one for each level of the trie.
/// </summary>
/// <param name="Before">The states that got this far.</param>
/// <param name="First">A fact, or <paramref name="Before"/> again.</param>
/// <param name="Second">The same.</param>
/// <param name="Third">The same.</param>
/// <param name="Result">For a leaf, its operator. For an inner node, the set that takes the states.</param>
/// <param name="End">For an inner node, the first node that does not depend on it. 0 for a leaf.</param>
internal readonly record struct TrieNode(int Before, int First, int Second, int Third, int Result, int End);

/// <summary>The operators' preconditions with their common starts shared, in depth-first order, for testing many states at once.</summary>
internal sealed class PreconditionTrie(TaskView view)
{
    /// <summary>Fewer operators than this do not pay for a node that may skip them.</summary>
    private const int SmallestGroup = 4;

    private const int Levels = 16, OperatorsAtOnce = 2048, Ended = -1;

    private readonly List<TrieNode> _nodes = [];
    private readonly int[][] _facts = new int[view.Operators.Length][];
    private readonly int[] _operators = new int[view.Operators.Length];
    private readonly int[] _keys = new int[view.Operators.Length];

    public TrieNode[] Nodes { get; private set; } = [];

    /// <summary>The variables that some precondition reads, word by word.</summary>
    public int[] Variables { get; private set; } = [];

    public int AllStates { get; } = view.Facts.Count;

    public int Sets => AllStates + Levels + 2;

    public IEnumerable<Pause> Build()
    {
        int[] readers = new int[view.Variables.Length];
        foreach (GroundOperator action in view.Operators)
        {
            foreach (Fact fact in action.Preconditions)
                readers[fact.Variable]++;
        }

        Variables = Array.FindAll(view.Layout.ByPosition(), variable => readers[variable] > 0);

        // A variable goes first if it is read often and holds each value seldom.
        long[] ranks = new long[readers.Length];
        for (int action = 0; action < _operators.Length; action++)
        {
            ImmutableArray<Fact> preconditions = view.Operators[action].Preconditions;
            (_operators[action], _facts[action]) = (action, new int[preconditions.Length]);
            ranks = preconditions.Length > ranks.Length ? new long[preconditions.Length] : ranks;
            for (int place = 0; place < preconditions.Length; place++)
            {
                int variable = preconditions[place].Variable, spared = readers[variable] - (readers[variable] / view.Variables[variable].Size);
                (ranks[place], _facts[action][place]) = (variable - ((long)spared << 32), view.Facts.Number(preconditions[place]));
            }

            Array.Sort(ranks, _facts[action], 0, preconditions.Length);
            if (action % OperatorsAtOnce == 0)
                yield return Pause.Here;
        }

        foreach (Pause pause in Split(0, _operators.Length, 0, AllStates))
            yield return pause;
        Nodes = [.. _nodes];
    }

    /// <summary>Writes the nodes for some operators that agree on their first <paramref name="known"/> facts, which hold in the set <paramref name="before"/>.</summary>
    private IEnumerable<Pause> Split(int first, int end, int known, int before)
    {
        for (int place = first; place < end; place++)
            _keys[place] = FactOf(_operators[place], known);
        Array.Sort(_keys, _operators, first, end - first);
        for (int next; first < end; first = next)
        {
            for (next = first + 1; next < end && _keys[next] == _keys[first];)
                next++;
            if (next - first < SmallestGroup || _keys[first] == Ended || before == AllStates + Levels)
            {
                for (int place = first; place < next; place++)
                    AddChain(_operators[place], known, before);
                continue;
            }

            int shared = 1, node = _nodes.Count;
            while (shared < 3 && Agree(first, next, known + shared))
                shared++;
            _nodes.Add(NodeOf(_facts[_operators[first]].AsSpan(known, shared), before, before + 1, 0));
            foreach (Pause pause in Split(first, next, known + shared, before + 1))
                yield return pause;
            _nodes[node] = _nodes[node] with { End = _nodes.Count };
            if (first / OperatorsAtOnce != next / OperatorsAtOnce)
                yield return Pause.Here;
        }
    }

    private void AddChain(int action, int known, int before)
    {
        ReadOnlySpan<int> facts = _facts[action].AsSpan(known);
        for (int end = _nodes.Count + ((facts.Length + 2) / 3), scratch = Sets - 1; facts.Length > 3; facts = facts[3..], before = scratch)
            _nodes.Add(NodeOf(facts, before, scratch, end));
        _nodes.Add(NodeOf(facts, before, action, 0));
    }

    private static TrieNode NodeOf(ReadOnlySpan<int> facts, int before, int result, int end) =>
        new(before, facts.Length > 0 ? facts[0] : before, facts.Length > 1 ? facts[1] : before, facts.Length > 2 ? facts[2] : before, result, end);

    private bool Agree(int first, int end, int position)
    {
        int fact = FactOf(_operators[first], position);
        while (first < end && FactOf(_operators[first], position) == fact)
            first++;
        return fact != Ended && first == end;
    }

    private int FactOf(int action, int position) => position < _facts[action].Length ? _facts[action][position] : Ended;
}
