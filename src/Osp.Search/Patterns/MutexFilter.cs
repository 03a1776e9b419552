using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model.Packing;

namespace Osp.Search.Patterns;

/// <summary>Tells the keys of a pattern in which two facts of one mutex group hold. No real state has such a key.</summary>
internal sealed class MutexFilter
{
    private readonly Field[] _fields;
    private readonly ulong[][] _groupsOf;

    public MutexFilter(TaskIndex index, PatternKey key)
    {
        _fields = key.Fields;
        _groupsOf = new ulong[_fields.Length][];
        Dictionary<int, int> firstVariable = [], bitOf = [];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int position = 0; position < _fields.Length; position++)
            {
                int first = index.FirstFact[key.Variables[position]];
                _groupsOf[position] = new ulong[index.FirstFact[key.Variables[position] + 1] - first];
                for (int value = 0; value < _groupsOf[position].Length; value++)
                {
                    foreach (int group in CollectionsMarshal.AsSpan(index.MutexGroups[first + value]))
                    {
                        // The first 64 groups that span two of the pattern's variables get a bit.
                        if (!firstVariable.TryAdd(group, position) && firstVariable[group] != position && bitOf.Count < 64)
                            bitOf.TryAdd(group, bitOf.Count);
                        if (bitOf.TryGetValue(group, out int bit))
                            _groupsOf[position][value] |= 1UL << bit;
                    }
                }
            }
        }

        if (bitOf.Count == 0)
            _fields = [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(uint key)
    {
        ulong taken = 0, twice = 0;
        for (int position = 0; position < _fields.Length; position++)
        {
            ulong groups = _groupsOf[position][(key >> _fields[position].Shift) & _fields[position].Mask];
            twice |= taken & groups;
            taken |= groups;
        }

        return twice == 0;
    }
}
