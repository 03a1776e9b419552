using System.Runtime.InteropServices;
using Osp.Search.Memory;

namespace Osp.Search.Decomposition;

/// <summary>
/// Combinations of one plan for each part, in lexicographic order of what they use. Each is its use of every budget, its utility, and a link to its plans.
/// Adding the same change to all of them keeps the order, so lists merge in linear time.
/// </summary>
internal sealed class CombinationList(MemoryAccount memory, int budgets) : IDisposable
{
    private readonly int _width = budgets + 2;
    private NativeArray<long> _words = new(memory);

    public int Count { get; set; }

    public Span<long> this[int index] => MemoryMarshal.CreateSpan(ref _words[(long)index * _width], _width);

    /// <summary>Of two that use the same, the one with more utility comes first.</summary>
    public static bool Precedes(ReadOnlySpan<long> first, ReadOnlySpan<long> second)
    {
        for (int budget = 0; budget < first.Length - 2; budget++)
        {
            if (first[budget] != second[budget])
                return first[budget] < second[budget];
        }

        return first[^2] >= second[^2];
    }

    /// <summary>Whether the last combination is as good as one that would follow it. With one budget, no earlier one can be otherwise.</summary>
    public bool Dominates(ReadOnlySpan<long> next)
    {
        if (Count == 0)
            return false;
        ReadOnlySpan<long> last = this[Count - 1];
        for (int budget = 1; budget < next.Length - 2; budget++)
        {
            if (last[budget] > next[budget])
                return false;
        }

        return last[^2] >= next[^2];
    }

    public void Add(ReadOnlySpan<long> combination)
    {
        _words.Reserve((Count + 1L) * _width);
        combination.CopyTo(this[Count++]);
    }

    public void Dispose() => _words.Free();
}
