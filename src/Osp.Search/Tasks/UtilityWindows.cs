using System.Runtime.CompilerServices;
using Osp.Model.Packing;
using Osp.Search.Memory;

namespace Osp.Search.Tasks;

/// <summary>Values a state with one look-up for each window of its bits, in place of one for each variable.</summary>
internal sealed unsafe class UtilityWindows(StateLayout layout, FactNumbering facts, MemoryAccount account)
{
    /// <summary>A window's table takes 4 KB, so that a dozen stay in the first-level cache.</summary>
    private const int WindowBits = 8;

    private NativeArray<FactReader> _readers = new(account);
    private NativeArray<Worth> _sums = new(account);
    private int[]? _byPosition;
    private volatile int _count;

    /// <summary>Another thread may see this turn true in the middle of a search.</summary>
    public bool IsBuilt => _count > 0;

    /// <summary>Only between searches.</summary>
    public void Forget() => _count = 0;

    public void Build(Worth* worths, ReadOnlySpan<bool> isValued)
    {
        int[] variables = _byPosition ??= layout.ByPosition();
        int count = 0, filled = 0;
        for (int first = 0, end; first < variables.Length; first = end)
        {
            Field window = layout.Fields[variables[first]];
            end = first + 1;
            if (!isValued[variables[first]])
                continue;
            for (; end < variables.Length && layout.Fields[variables[end]] is var field && field.Word == window.Word && field.Shift + field.Bits - window.Shift <= WindowBits; end++)
                window = isValued[variables[end]] ? new Field(window.Word, window.Shift, field.Shift + field.Bits - window.Shift) : window;
            _readers.Reserve(count + 1);
            _sums.Reserve(filled + (1L << window.Bits));
            _readers[count++] = new FactReader(window, filled);
            for (ulong bits = 0; bits <= window.Mask; bits++)
                _sums[filled++] = Sum(variables.AsSpan(first..end), bits << window.Shift, worths, isValued);
        }

        _count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Worth WorthOf(ulong* state, long constant) => Worth.Sum(_readers.Pointer, _count, _sums.Pointer, state, constant);

    private Worth Sum(ReadOnlySpan<int> variables, ulong word, Worth* worths, ReadOnlySpan<bool> isValued)
    {
        Worth sum = default;
        foreach (int variable in variables)
        {
            Field field = layout.Fields[variable];
            int fact = facts.First(variable) + (int)((word >> field.Shift) & field.Mask);
            if (isValued[variable] && fact < facts.End(variable))
                sum = new Worth(sum.Utility + worths[fact].Utility, sum.Potential + worths[fact].Potential);
        }

        return sum;
    }
}
