namespace Osp.Search.MergeAndShrink;

/// <summary>A transition is a source and a target packed in a long. A set of them is a sorted array without repeats.</summary>
internal sealed class Transitions
{
    private long[] _buffer = [];
    private long[] _spare = [];
    private int[] _counts = [];

    public static long Pack(int source, int target) => ((long)source << 32) | (uint)target;

    public static int Source(long transition) => (int)(transition >> 32);

    public static int Target(long transition) => (int)transition;

    /// <summary>A self-loop on every state.</summary>
    public static long[] Loops(int states)
    {
        long[] loops = new long[states];
        for (int state = 0; state < states; state++)
            loops[state] = Pack(state, state);
        return loops;
    }

    public static bool AreLoops(long[] set, int states) => set.Length == states && Array.TrueForAll(set, transition => Source(transition) == Target(transition));

    /// <summary>The end of the run of transitions that share the source of the one at <paramref name="start"/>.</summary>
    public static int RunEnd(long[] set, int start)
    {
        int end = start + 1;
        while (end < set.Length && Source(set[end]) == Source(set[start]))
            end++;
        return end;
    }

    /// <summary>Room to gather transitions in, valid until the next call.</summary>
    public Span<long> Buffer(int length) => Grown(ref _buffer, length);

    /// <summary>Sorts gathered transitions and copies them out without repeats.</summary>
    public long[] ToSet(Span<long> gathered, int states)
    {
        if (!IsSorted(gathered))
        {
            if (gathered.Length < Math.Max(64, states / 8))
            {
                gathered.Sort();
            }
            else
            {
                Span<long> spare = Grown(ref _spare, gathered.Length);
                CountingSort(gathered, spare, states, shift: 0);
                CountingSort(spare, gathered, states, shift: 32);
            }
        }

        int count = 0;
        long last = -1;
        foreach (long transition in gathered)
        {
            gathered[count] = transition;
            count += transition != last ? 1 : 0;
            last = transition;
        }

        return gathered[..count].ToArray();
    }

    private static Span<T> Grown<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            array = GC.AllocateUninitializedArray<T>(length + (length / 4));
        return array.AsSpan(0, length);
    }

    private static bool IsSorted(ReadOnlySpan<long> transitions)
    {
        for (int index = 1; index < transitions.Length; index++)
        {
            if (transitions[index - 1] > transitions[index])
                return false;
        }

        return true;
    }

    private void CountingSort(ReadOnlySpan<long> from, Span<long> to, int states, int shift)
    {
        Span<int> next = Grown(ref _counts, states + 1);
        next.Clear();
        foreach (long transition in from)
            next[(int)(transition >> shift) + 1]++;
        for (int state = 1; state < next.Length; state++)
            next[state] += next[state - 1];
        foreach (long transition in from)
            to[next[(int)(transition >> shift)]++] = transition;
    }
}
