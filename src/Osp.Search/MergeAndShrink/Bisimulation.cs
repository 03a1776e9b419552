using System.Runtime.InteropServices;

namespace Osp.Search.MergeAndShrink;

/// <summary>Shrinks a factor to its coarsest bisimulation or, when that has too many states, to a partition on the way there.</summary>
/// <remarks>
/// Blocks start from the cost of ending in a state. They are split by rank, then by where each label leads, those of low rank first.
/// A state's signature is a sum of hashes, so a round is one pass and sorts no transitions. Any partition is admissible, so a collision is harmless.
/// </remarks>
internal sealed class Bisimulation
{
    private readonly Factor _factor;
    private readonly BuildMeter _meter;
    private readonly int _limit;
    private readonly int[] _blocks;
    private readonly ulong[] _signatures;
    private readonly Dictionary<ulong, int> _parts = [];
    private int _count;

    private Bisimulation(Factor factor, BuildMeter meter, int limit)
    {
        _factor = factor;
        _meter = meter;
        _limit = Math.Min(limit, factor.Size);
        _blocks = new int[factor.Size];
        _signatures = Array.ConvertAll(factor.Ranks, rank => LabelSet.Mix((ulong)rank));
    }

    public static Factor Shrink(Factor factor, int limit, ConstructionContext construction)
    {
        var partition = new Bisimulation(factor, construction.Meter, limit);
        partition.SeparateByRegret();
        partition.Split();
        while (partition._count < partition._limit)
        {
            partition.Sign();
            if (!partition.Split())
                break;
        }

        return partition._count == factor.Size ? factor : construction.Abstract(factor, partition.NumberedByFirstState(), partition._count);
    }

    private void SeparateByRegret()
    {
        Dictionary<(long Exit, long Potential), int> levels = [];
        for (int state = 0; state < _blocks.Length; state++)
            levels[(_factor.ExitCosts[state], _factor.Potentials[state])] = 0;
        _count = Math.Min(levels.Count, _limit);

        // With more levels than room, neighbours share a block.
        foreach ((int index, (long, long) level) in levels.Keys.Order().ToArray().Index())
            levels[level] = (int)((long)index * _count / levels.Count);
        for (int state = 0; state < _blocks.Length; state++)
            _blocks[state] = levels[(_factor.ExitCosts[state], _factor.Potentials[state])];
    }

    private void Sign()
    {
        int[] blocks = _blocks;
        ulong[] signatures = _signatures;
        signatures.AsSpan().Clear();

        // A signature is of a set: two transitions of one label from one state into one block count once.
        long[] lastRun = new long[_count];
        long runs = 1;
        foreach (LabelGroup group in _factor.Groups)
        {
            _meter.Spend(group.Transitions.Length);
            ulong salt = (ulong)group.Key;
            foreach (long transition in group.Transitions)
            {
                int source = Transitions.Source(transition), block = blocks[Transitions.Target(transition)];
                if (lastRun[block] != runs + source)
                    signatures[source] += LabelSet.Mix(salt + (ulong)block);
                lastRun[block] = runs + source;
            }

            runs += blocks.Length;
        }
    }

    /// <summary>Splits the blocks by signature, as many as there is room for.</summary>
    private bool Split()
    {
        _meter.Spend(8L * _blocks.Length);
        int[] partOf = new int[_blocks.Length], extraParts = new int[_count], firstStates = new int[_count];
        firstStates.AsSpan().Fill(-1);
        _parts.Clear();
        for (int state = 0; state < _blocks.Length; state++)
        {
            // The states that sign like a block's first keep its number, and need no look-up.
            int block = _blocks[state];
            if (firstStates[block] < 0)
                firstStates[block] = state;
            if (_signatures[state] == _signatures[firstStates[block]])
                continue;
            ulong key = LabelSet.Mix(_signatures[state] ^ LabelSet.Mix((ulong)block + 1));
            if (!_parts.TryGetValue(key, out int part))
                _parts[key] = part = ++extraParts[block];
            partOf[state] = Math.Min(part, extraParts[block]);
        }

        int before = _count;
        int[] order = [.. Enumerable.Range(0, before)], lastOld = new int[before];
        if (before + _parts.Count > _limit)
            Array.Sort(Array.ConvertAll(firstStates, state => state < 0 ? long.MaxValue : _factor.Ranks[state]), order);
        foreach (int block in order)
        {
            lastOld[block] = _count + extraParts[block] <= _limit ? _count - 1 : -1;
            _count += lastOld[block] < 0 ? 0 : extraParts[block];
        }

        for (int state = 0; state < _blocks.Length; state++)
        {
            if (partOf[state] > 0 && lastOld[_blocks[state]] >= 0)
                _blocks[state] = lastOld[_blocks[state]] + partOf[state];
        }

        return _count > before;
    }

    /// <summary>Keeps the states' order, so that mapped transitions stay nearly sorted and neighbours stay close in memory.</summary>
    private int[] NumberedByFirstState()
    {
        int[] numbers = new int[_count];
        int next = 0;
        return Array.ConvertAll(_blocks, block => (numbers[block] == 0 ? numbers[block] = ++next : numbers[block]) - 1);
    }
}
