using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Symbolic.Diagrams;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Finds a variable order in which one set is smaller, by sifting (Rudell 1993) a copy of it with a level for each variable.</summary>
internal sealed class Sifter
{
    // A variable stops moving away from its best place once the set is this much larger.
    private const double MaxGrowth = 1.15;

    private readonly SiftLevel[] _levels;
    private readonly Action _checkpoint;

    // For a swap: by lower value, a linked list of the edges of a new lower node.
    private readonly int[] _heads;
    private readonly int[] _touched;
    private (SiftArc Arc, int Next)[] _links = new (SiftArc, int)[64];
    private int[] _slots = [];
    private SiftLevel _spareUpper = new();
    private SiftLevel _spareLower = new();
    private long _work;

    public Sifter(MddManager mdds, StateEncoding encoding, int set, Action checkpoint)
    {
        _checkpoint = checkpoint;
        _levels = new SiftLevel[encoding.Order.Length];
        Dictionary<int, int> nodes = new() { [set] = 0 };
        int values = 0;
        for (int position = 0; position < _levels.Length; position++)
        {
            SiftLevel level = _levels[position] = new SiftLevel { Variable = encoding.Order[position] };
            Dictionary<int, int> below = [];
            foreach (int node in nodes.Keys)
            {
                checkpoint();
                encoding.VisitValues(mdds, level.Variable, node, (value, child) =>
                {
                    below.TryAdd(child, below.Count);
                    level.Add(new SiftArc(value, below[child]));
                    values = Math.Max(values, value + 1);
                });
                level.EndNode();
            }

            nodes = below;
            Size += level.Arcs;
        }

        _heads = new int[values];
        _touched = new int[values];
    }

    /// <summary>The edges of the set in the present order.</summary>
    public long Size { get; private set; }

    public int[] Order => Array.ConvertAll(_levels, static level => level.Variable);

    /// <summary>Moves each variable to its best place, until none gains or about so many edges have been handled.</summary>
    public IEnumerable<Pause> Sift(long work)
    {
        for (long before = long.MaxValue; Size < 0.95 * before && _work < work;)
        {
            before = Size;
            foreach (int variable in _levels.OrderByDescending(static level => level.Arcs).Select(static level => level.Variable).ToArray())
            {
                if (_work < work)
                    Place(Array.FindIndex(_levels, level => level.Variable == variable));
                yield return Pause.Here;
            }
        }
    }

    private void Place(int start)
    {
        (int position, int best, long least) = (start, start, Size);
        for (; position + 1 < _levels.Length && Size <= MaxGrowth * least; Note())
            Swap(position++);
        for (; position > 0 && (position > start || Size <= MaxGrowth * least); Note())
            Swap(--position);
        while (position < best)
            Swap(position++);

        void Note()
        {
            if (Size < least)
                (best, least) = (position, Size);
        }
    }

    // Upper nodes keep their numbers and all nodes further down stay in use, so only these two levels change.
    [MethodImpl(Jit.AggressiveOptimization)]
    private void Swap(int position)
    {
        SiftLevel upper = _levels[position], lower = _levels[position + 1], newUpper = _spareUpper, newLower = _spareLower;
        newUpper.Clear(lower.Variable);
        newLower.Clear(upper.Variable);
        int mask = ClearSlots(lower.Nodes);
        for (int node = 0; node < upper.Nodes; node++)
        {
            if (node % 1024 == 0)
                _checkpoint();
            foreach (int value in GroupByLowerValue(upper[node], lower))
            {
                for (int link = _heads[value]; link != 0; link = _links[link].Next)
                    newLower.Add(_links[link].Arc);
                _heads[value] = 0;
                newLower.EndNode();
                newUpper.Add(new SiftArc(value, InternLast(newLower, mask)));
                if (2 * newLower.Nodes > mask)
                    mask = Rehash(newLower);
            }

            newUpper.EndNode();
        }

        Size += newUpper.Arcs + newLower.Arcs - upper.Arcs - lower.Arcs;
        (_levels[position], _levels[position + 1], _spareUpper, _spareLower) = (newUpper, newLower, upper, lower);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> GroupByLowerValue(ReadOnlySpan<SiftArc> arcs, SiftLevel lower)
    {
        int touched = 0, links = 1;
        for (int index = arcs.Length - 1; index >= 0; index--)
        {
            foreach (SiftArc second in lower[arcs[index].Child])
            {
                if (_heads[second.Value] == 0)
                {
                    int at = touched++;
                    for (; at > 0 && _touched[at - 1] > second.Value; at--)
                        _touched[at] = _touched[at - 1];
                    _touched[at] = second.Value;
                }

                if (links == _links.Length)
                    Array.Resize(ref _links, 2 * links);
                _links[links] = (new SiftArc(arcs[index].Value, second.Child), _heads[second.Value]);
                _heads[second.Value] = links++;
            }
        }

        _work += links;
        return _touched.AsSpan(0, touched);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InternLast(SiftLevel level, int mask)
    {
        int node = level.Nodes - 1, found = Find(level, node, mask);
        if (found != node)
            level.DropLast();
        return found;
    }

    /// <summary>The first node that is equal to this one, which it enters if it is new.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private int Find(SiftLevel level, int node, int mask)
    {
        ReadOnlySpan<SiftArc> arcs = level[node];
        ulong hash = 0;
        foreach (SiftArc arc in arcs)
            hash = (hash + (uint)arc.Child + ((ulong)arc.Value << 24) + 1) * 0x9E3779B97F4A7C15;
        for (int slot = (int)(hash >> 33) & mask; ; slot = (slot + 1) & mask)
        {
            if (_slots[slot] == 0)
                return (_slots[slot] = node + 1) - 1;
            ReadOnlySpan<SiftArc> other = level[_slots[slot] - 1];
            int same = 0;
            while (same < arcs.Length && other.Length == arcs.Length && other[same].Value == arcs[same].Value && other[same].Child == arcs[same].Child)
                same++;
            if (same == arcs.Length)
                return _slots[slot] - 1;
        }
    }

    private int Rehash(SiftLevel level)
    {
        int mask = ClearSlots(level.Nodes);
        for (int node = 0; node < level.Nodes; node++)
            Find(level, node, mask);
        return mask;
    }

    private int ClearSlots(int nodes)
    {
        int length = 8 << int.Log2(nodes);
        if (length > _slots.Length)
            _slots = new int[length];
        Array.Clear(_slots, 0, length);
        return length - 1;
    }

    private readonly record struct SiftArc(int Value, int Child);

    /// <summary>Nodes as runs of arcs by rising value. A child is a node's index on the next level.</summary>
    private sealed class SiftLevel
    {
        private SiftArc[] _arcs = new SiftArc[4];
        private int[] _starts = new int[4];

        public int Variable { get; set; }

        public int Nodes { get; private set; }

        public int Arcs { get; private set; }

        public ReadOnlySpan<SiftArc> this[int node]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => _arcs.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);
        }

        public void Clear(int variable) => (Variable, Nodes, Arcs) = (variable, 0, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(SiftArc arc)
        {
            if (Arcs == _arcs.Length)
                Array.Resize(ref _arcs, 2 * Arcs);
            _arcs[Arcs++] = arc;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void EndNode()
        {
            if (++Nodes == _starts.Length)
                Array.Resize(ref _starts, 2 * Nodes);
            _starts[Nodes] = Arcs;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void DropLast() => Arcs = _starts[--Nodes];
    }
}
