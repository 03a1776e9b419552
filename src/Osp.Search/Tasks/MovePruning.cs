using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Tasks;

/// <summary>
/// For each operator, those that need not follow it, because the search reaches their result in another way at no more cost.
/// It is built a row at a time and is of use from the first. It is for searches without labels that store states as they are.
/// </summary>
/// <remarks>
/// Beside the <see cref="Detours"/>, an operator is not followed by an earlier one that commutes with it. Free operators count as
/// the earliest, and anything that commutes may follow them. This is safe with duplicate detection, whichever cheapest path a node remembers.
/// Of the operators that end a cheapest path to a state take the latest, b. Had b been skipped after some a, the two could change places, and a would
/// be a later one. So b is applied, in a state that is cheaper or, if b is free, fewer steps from the start. That state is reached by induction.
/// The argument needs every state on those paths to be expanded, so only bounds may drop them.
/// </remarks>
internal sealed unsafe class MovePruning(TaskView view, MemoryAccount account)
{
    /// <summary>The operator before a start state, or one too high to remember.</summary>
    public const ushort None = ushort.MaxValue;

    /// <summary>The table has a bit for each pair, so this makes 32 MB.</summary>
    private const int MostOperators = 1 << 14;

    /// <summary>The words that are read in about the time of a successor.</summary>
    private const int WordsPerWork = 32;

    /// <summary>It takes at most one in so many bytes of the free memory.</summary>
    private const int MemoryShare = 16;

    private const int NamedSets = 5;

    private readonly Detours _detours = new(view, account);
    private readonly int _operators = view.Operators.Length;
    private readonly int _stride = (view.Operators.Length / 64) + 1;

    /// <summary>Sets of operators: the empty one, the four that are named below, for each variable its readers and its writers, and then the rows.</summary>
    private NativeArray<ulong> _sets = new(account);
    private int _indexed;
    private int _rows;
    private long _words;

    /// <summary>Whether the rows may rule out operators that commute. It turns false if there prove to be none.</summary>
    public bool Commutes { get; private set; }

    public bool IsDone { get; private set; } = true;

    /// <summary>Whether <see cref="After"/> may be called.</summary>
    public bool HasRows => _rows > 0;

    /// <summary>In the time of a successor.</summary>
    public long Work => _words / WordsPerWork;

    private bool HasCommutingPair { get; set; }

    /// <summary>The allowed operators that update no fluent.</summary>
    private ulong* Movable => Set(1);

    /// <summary>Those of them that cost nothing.</summary>
    private ulong* Gratis => Set(2);

    /// <summary>All derived variables count as one, which any operator that is not plain may change. Its writers commute, since it follows from the rest.</summary>
    private ulong* ReadDerived => Set(3);

    private ulong* ChangeDerived => Set(4);

    private int FirstRow => NamedSets + (2 * view.Variables.Length);

    public static ushort Remember(int action) => (ushort)Math.Min((uint)action, None);

    /// <summary>Empties the table, for the operators as the view now has them.</summary>
    public void Begin(bool isWanted)
    {
        Commutes = isWanted && view.Labels.Count == 0 && _operators is > 0 and <= MostOperators;
        (IsDone, HasCommutingPair, _indexed, _rows, _words) = (!Commutes, false, 0, 0, 0);
    }

    /// <summary>Makes the rows again, with the detours alone.</summary>
    public void StopCommuting() => (IsDone, _rows, Commutes) = (false, 0, false);

    /// <summary>A bit for each operator that need not follow one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* After(ushort action) => Set(action < _rows ? FirstRow + action : 0);

    /// <summary>Does the work of about so many successors.</summary>
    public void Build(long work)
    {
        if (_indexed == 0 && !TryAllocate())
        {
            Begin(isWanted: false);
            return;
        }

        for (long end = _words + (work * WordsPerWork); _words <= end && _rows < _operators;)
        {
            if (_indexed < _operators)
                Index(_indexed++);
            else
                Fill(_rows++);
        }

        IsDone = _rows == _operators;
        Commutes &= !IsDone || HasCommutingPair;
    }

    public void Free()
    {
        Begin(isWanted: false);
        _sets.Free();
        _detours.Free();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Set(int number) => _sets.Pointer + ((long)number * _stride);

    private ulong* Readers(int variable) => view.Variables[variable].IsDerived ? ReadDerived : Set(NamedSets + (2 * variable));

    private ulong* Writers(int variable) => view.Variables[variable].IsDerived ? ChangeDerived : Set(NamedSets + 1 + (2 * variable));

    private bool TryAllocate()
    {
        long words = (long)(FirstRow + _operators) * _stride;
        if (_sets.Length == 0 && (words * sizeof(ulong)) + _detours.Bytes > account.Available / MemoryShare)
            return false;
        _sets.Reserve(words);
        NativeMemory.Clear(_sets.Pointer, (nuint)((long)FirstRow * _stride * sizeof(ulong)));
        _detours.Reset();
        return true;
    }

    private void Index(int action)
    {
        if (!view.IsAllowed(action) || !view.Operators[action].Numeric.Updates.IsEmpty)
            return;
        (int word, ulong bit) = (action / 64, 1UL << action);
        Movable[word] |= bit;
        ChangeDerived[word] |= view.Rules.IsPlain(action) ? 0 : bit;
        Gratis[word] |= view.Costs[action] == 0 ? bit : 0;
        foreach (Fact fact in view.Operators[action].Preconditions)
            Readers(fact.Variable)[word] |= bit;
        foreach (Effect effect in view.Operators[action].Effects)
        {
            Writers(effect.Fact.Variable)[word] |= bit;
            foreach (Fact fact in effect.Conditions)
                Readers(fact.Variable)[word] |= bit;
        }

        if (view.Rules.IsPlain(action))
            _detours.Add(action);
        _words += 4 * WordsPerWork;
    }

    private void Fill(int action)
    {
        Span<ulong> row = new(Set(FirstRow + action), _stride);
        row.Clear();
        _words += _stride;
        if (((Movable[action / 64] >> action) & 1) == 0)
            return;
        if (Commutes && view.Costs[action] > 0)
            MarkCommuting(action, row);
        _words += view.Rules.IsPlain(action) ? _detours.Mark(action, row) : 0;
    }

    private void MarkCommuting(int action, Span<ulong> row)
    {
        for (int word = 0; word < row.Length; word++)
            row[word] = Gratis[word] | (Movable[word] & (word < action / 64 ? ulong.MaxValue : word == action / 64 ? (1UL << action) - 1 : 0));
        foreach (Fact fact in view.Operators[action].Preconditions)
            Remove(row, Writers(fact.Variable));
        foreach (Effect effect in view.Operators[action].Effects)
        {
            Remove(row, Readers(effect.Fact.Variable));
            Remove(row, Writers(effect.Fact.Variable));
            foreach (Fact fact in effect.Conditions)
                Remove(row, Writers(fact.Variable));
        }

        if (!view.Rules.IsPlain(action))
            Remove(row, ReadDerived);
        foreach (ulong word in row)
            HasCommutingPair |= word != 0;
    }

    private void Remove(Span<ulong> row, ulong* operators)
    {
        for (int word = 0; word < row.Length; word++)
            row[word] &= ~operators[word];
        _words += row.Length / 2;
    }
}
