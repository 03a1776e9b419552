using System.Numerics;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Runtime;
using Osp.Search.Memory;

namespace Osp.Search.Tasks;

/// <summary>
/// Finds the pairs of plain operators that lead nowhere new: the second sets the same variables as the first,
/// either back to what they were, or to what one cheaper operator would have set them to at once.
/// </summary>
internal sealed unsafe class Detours(TaskView view, MemoryAccount account)
{
    private const int Absent = -1;

    private readonly int _words = view.Layout.Words;
    private readonly int _slots = 4 << BitOperations.Log2((uint)view.Operators.Length);

    /// <summary>For each operator and <see cref="Part"/>, a state's worth of bits.</summary>
    private NativeArray<ulong> _parts = new(account);

    /// <summary>Lists of the operators by a hash of the variables that they change.</summary>
    private NativeArray<int> _first = new(account), _next = new(account);

    /// <summary>By a hash of the values that it sets, an operator that applies wherever the one being marked does.</summary>
    private NativeArray<Shortcut> _shortcuts = new(account);
    private int _round;

    private enum Part
    {
        Changed,
        Set,
        Tested,
        Required,

        /// <summary>The variables whose old values are known: those tested, and changed ones for which the mutex groups leave one value.</summary>
        Known,
        Old,
        Count,
    }

    public long Bytes => ((long)view.Operators.Length * (((int)Part.Count * _words * sizeof(ulong)) + sizeof(int))) + ((long)_slots * (sizeof(int) + sizeof(Shortcut)));

    public void Reset()
    {
        _parts.Reserve((long)view.Operators.Length * (int)Part.Count * _words);
        _next.Reserve(view.Operators.Length);
        _first.Reserve(_slots);
        _shortcuts.Reserve(_slots);
        _first.AsSpan(_slots).Fill(Absent);
        _shortcuts.AsSpan(_slots).Clear();
        _round = 0;
    }

    public void Add(int action)
    {
        new Span<ulong>(Bits(action, Part.Changed), (int)Part.Count * _words).Clear();
        GroundOperator ground = view.Operators[action];
        foreach (Fact fact in ground.Preconditions)
        {
            Write(action, Part.Tested, fact);
            Write(action, Part.Known, fact);
        }

        foreach (Effect effect in ground.Effects)
        {
            Write(action, Part.Changed, effect.Fact);
            if (view.Groups.ValueBefore(ground, effect.Fact.Variable) is >= 0 and int value)
                Write(action, Part.Known, new Fact(effect.Fact.Variable, value));
        }

        ref int first = ref _first[SlotOf(action, Part.Changed)];
        (_next[action], first) = (first, action);
    }

    /// <summary>Sets the bit of each operator that makes a detour with an added one before it. Returns the words that it read.</summary>
    public long Mark(int action, Span<ulong> row)
    {
        int first = _first[SlotOf(action, Part.Changed)];
        long read = 0;
        _round++;
        for (int direct = first; direct != Absent; direct = _next[direct], read += 8 * _words)
        {
            if (!Implies(action, direct, Part.Tested) || !AreEqual(action, direct, Part.Changed))
                continue;
            ref Shortcut known = ref _shortcuts[SlotOf(direct, Part.Set)];
            if (known.Round != _round || view.Costs[direct] < view.Costs[known.Operator])
                known = new Shortcut(_round, direct);
        }

        for (int second = first; second != Absent; second = _next[second])
        {
            if (!AreEqual(action, second, Part.Changed))
                continue;
            (int round, int direct) = _shortcuts[SlotOf(second, Part.Set)];
            bool isDearer = round == _round && AreEqual(direct, second, Part.Set) && view.Costs[direct] - view.Costs[second] < view.Costs[action];
            if (isDearer || Implies(action, second, Part.Changed))
                row[second / 64] |= 1UL << second;
        }

        return read;
    }

    public void Free()
    {
        _parts.Free();
        _first.Free();
        _next.Free();
        _shortcuts.Free();
    }

    private ulong* Bits(int action, Part part) => _parts.Pointer + ((((long)action * (int)Part.Count) + (int)part) * _words);

    private int SlotOf(int action, Part part) => (int)PackedState.Hash(Bits(action, part), _words) & (_slots - 1);

    private bool AreEqual(int left, int right, Part part) => PackedState.Equal(Bits(left, part), Bits(right, part), _words);

    /// <summary>Adds a fact's variable to a part, and its value to the next.</summary>
    private void Write(int action, Part variables, Fact fact)
    {
        WordTest test = view.Layout.TestOf(fact);
        ulong* mask = Bits(action, variables) + test.Word;
        (mask[0], mask[_words]) = (mask[0] | test.Mask, (mask[_words] & ~test.Mask) | test.Value);
    }

    /// <summary>Whether some facts of another operator, given as a part and the next, are known to hold before an operator.</summary>
    private bool Implies(int action, int other, Part variables)
    {
        ulong* known = Bits(action, Part.Known), mask = Bits(other, variables);
        for (int word = 0; word < _words; word++)
        {
            if ((mask[word] & (~known[word] | (known[_words + word] ^ mask[_words + word]))) != 0)
                return false;
        }

        return true;
    }

    private readonly record struct Shortcut(int Round, int Operator);
}
