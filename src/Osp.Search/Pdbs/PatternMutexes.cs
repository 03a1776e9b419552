using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>Tells which of a pattern's facts cannot hold together with others. Its sets have a bit for each of the pattern's first 256 facts.</summary>
/// <remarks>No real state has two such facts, and no real step starts where a precondition excludes a fact, so no real path is lost.</remarks>
internal sealed class PatternMutexes
{
    private const int MaxFacts = 256;

    private readonly MutexGroupIndex _groups;
    private readonly AchieverIndex _index;
    private readonly Field[] _fields;
    private readonly int[] _firstBit;
    private readonly List<Fact> _facts = [];
    private readonly Vector256<ulong>[] _bits = new Vector256<ulong>[MaxFacts + 1];
    private readonly Vector256<ulong>[] _excludedByBit = new Vector256<ulong>[MaxFacts + 1];
    private readonly Dictionary<int, int> _placeOfGroup = [];
    private readonly int[] _placeOfFact;
    private Vector256<ulong>[] _sets = new Vector256<ulong>[64];
    private int _setCount = 1;

    public PatternMutexes(MutexGroupIndex groups, AchieverIndex index, PatternKey key)
    {
        (_groups, _index, _fields, _firstBit, _placeOfFact) = (groups, index, key.Fields, new int[key.Fields.Length], new int[index.Facts.Count]);
        for (int position = 0; position < _fields.Length; position++)
        {
            int variable = key.Variables[position];
            _firstBit[position] = _facts.Count;
            for (int value = 0; value < index.Facts.End(variable) - index.Facts.First(variable) && _facts.Count < MaxFacts; value++)
                Add(new Fact(variable, value));
        }

        for (int bit = 0; bit < _facts.Count; bit++)
            _excludedByBit[bit] = ExcludedBy(_facts[bit]);
    }

    public Vector256<ulong> ExcludedBy(Fact fact)
    {
        ref int place = ref _placeOfFact[_index.Facts.Number(fact)];
        if (place != 0)
            return _sets[place];
        Vector256<ulong> excluded = default;
        foreach (int group in _groups.Of(fact))
            excluded |= _sets[_placeOfGroup.GetValueOrDefault(group)];
        for (int bit = 0; bit < _facts.Count; bit++)
        {
            if (_index.Mutexes?.MayHold(fact, _facts[bit]) == false)
                excluded |= _bits[bit];
            else if (_facts[bit].Equals(fact))
                excluded &= ~_bits[bit];
        }

        place = NewSet();
        return _sets[place] = excluded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong> FactsOf(uint key)
    {
        Vector256<ulong> facts = default;
        for (int position = 0; position < _fields.Length; position++)
            facts |= _bits[Bit(key, position)];
        return facts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(uint key)
    {
        Vector256<ulong> facts = default, excluded = default;
        for (int position = 0; position < _fields.Length; position++)
        {
            int bit = Bit(key, position);
            (facts, excluded) = (facts | _bits[bit], excluded | _excludedByBit[bit]);
        }

        return (facts & excluded) == default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bit(uint key, int position) => Math.Min(MaxFacts, _firstBit[position] + (int)((key >> _fields[position].Shift) & _fields[position].Mask));

    private int NewSet()
    {
        if (_setCount == _sets.Length)
            Array.Copy(_sets, _sets = new Vector256<ulong>[2 * _setCount], _setCount);
        return _setCount++;
    }

    private void Add(Fact fact)
    {
        Span<ulong> words = stackalloc ulong[MaxFacts / 64];
        words[_facts.Count / 64] = 1UL << _facts.Count;
        Vector256<ulong> bit = _bits[_facts.Count] = Vector256.Create<ulong>(words);
        _facts.Add(fact);
        foreach (int group in _groups.Of(fact))
        {
            if (_placeOfGroup.TryAdd(group, _setCount))
                NewSet();
            _sets[_placeOfGroup[group]] |= bit;
        }
    }
}
