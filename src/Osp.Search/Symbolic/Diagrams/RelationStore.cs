using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

/// <summary>From one value of a level: the values that some rules give it, and the relation of what is left of those rules.</summary>
internal readonly record struct RelationEdge(uint Targets, int Next);

/// <summary>A relation's first level: its number, the rules that leave it alone, and for each value the edges of the others.</summary>
internal readonly unsafe struct RelationNode(int* words)
{
    /// <summary>The words before the table of where each value's edges start.</summary>
    public const int Header = 3;

    public int Level => words[0];

    public int Below => words[1];

    /// <summary>The values with edges, as bits.</summary>
    public uint Sources => (uint)words[2];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<RelationEdge> From(int value)
    {
        Debug.Assert((Sources >> value & 1) != 0, "The value has no edges.");
        return new(words + words[Header + value], (words[Header + value + 1] - words[Header + value]) >> 1);
    }
}

/// <summary>Relations as tries of rules in which equal tails are shared.</summary>
/// <remarks>
/// A trie is never larger than its rules, so all operators of one cost make one relation. As a decision diagram
/// with frame axioms, the same relation can be exponential.
/// </remarks>
internal sealed unsafe class RelationStore(MemoryAccount account, Action checkpoint) : IDisposable
{
    /// <summary>The relation with no rules.</summary>
    public const int None = 0;

    /// <summary>The relation whose one rule asks and changes nothing.</summary>
    public const int Identity = 1;

    private readonly Dictionary<int[], int> _known = new(new WordsComparer());
    private NativeArray<int> _words = new(account);
    private int _used = 2;

    public RelationNode this[int relation]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert(relation > Identity && relation < _used, "The relation has no node.");
            return new(_words.Pointer + relation);
        }
    }

    public int Add(IEnumerable<LevelUpdate[]> rules) => Add([.. rules], 0);

    public void Dispose() => _words.Free();

    // The rules agree on their first updates, up to the depth.
    private int Add(Span<LevelUpdate[]> rules, int depth)
    {
        checkpoint();
        if (rules.Length > 1)
            Sort(rules, depth);

        int relation = None, start = 0;
        for (; start < rules.Length && rules[start].Length == depth; start++)
            relation = Identity;
        while (start < rules.Length)
        {
            int level = rules[start][depth].Level;
            List<(LevelUpdate LevelUpdate, int Next)> branches = [];
            for (int end = start; start < rules.Length && rules[start][depth].Level == level; start = end)
            {
                LevelUpdate update = rules[start][depth];
                while (end < rules.Length && rules[end][depth] == update)
                    end++;
                branches.Add((update, Add(rules[start..end], depth + 1)));
            }

            relation = Intern(level, relation, branches);
        }

        return relation;
    }

    // Ended rules first, then from the lowest level up, so that each node's Below is built before it.
    private void Sort(Span<LevelUpdate[]> rules, int depth)
    {
        int comparisons = 0;
        rules.Sort((left, right) =>
        {
            if (++comparisons % 4096 == 0)
                checkpoint();
            return SortKey(right, depth).CompareTo(SortKey(left, depth));
        });
    }

    private static UInt128 SortKey(LevelUpdate[] rule, int depth) =>
        rule.Length == depth ? UInt128.MaxValue : new UInt128((ulong)rule[depth].Level, ((ulong)rule[depth].Sources << 32) | rule[depth].Targets);

    private int Intern(int level, int below, List<(LevelUpdate LevelUpdate, int Next)> branches)
    {
        uint sources = 0;
        foreach ((LevelUpdate update, _) in branches)
            sources |= update.Sources;
        int values = BitOperations.Log2(sources) + 1;
        List<int> words = [level, below, (int)sources, .. new int[values + 1]];
        for (int value = 0; value < values; value++)
        {
            int first = words[RelationNode.Header + value] = words.Count;
            foreach ((LevelUpdate update, int next) in branches)
            {
                if ((update.Sources >> value & 1) == 0)
                    continue;
                int edge = first;
                while (edge < words.Count && words[edge + 1] != next)
                    edge += 2;
                if (edge == words.Count)
                    words.AddRange([0, next]);
                words[edge] |= update.Targets == LevelUpdate.Keep ? 1 << value : (int)update.Targets;
            }
        }

        words[RelationNode.Header + values] = words.Count;
        int[] node = [.. words];
        if (_known.TryGetValue(node, out int relation))
            return relation;
        if (_used + node.Length > 1 << ComputedTable.OperandBits)
            throw new MemoryLimitException();
        _words.Reserve(_used + node.Length);
        node.CopyTo(_words.AsSpan(_used + node.Length)[_used..]);
        _used += node.Length;
        return _known[node] = _used - node.Length;
    }

    private sealed class WordsComparer : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] obj)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
