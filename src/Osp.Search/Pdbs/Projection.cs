using System.Runtime.CompilerServices;
using Osp.Model.Packing;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

internal readonly record struct Transition(int Target, int Operator);

/// <summary>
/// A pattern's abstract state space, as far as the budget reaches from the start. Every real path within the budget
/// maps to a path here, because only what breaks a mutex and steps beyond the budget are left out.
/// </summary>
internal sealed unsafe class Projection : IDisposable
{
    private const int Rejected = -1;
    private const int TransitionsAtOnce = 20_000;

    private readonly PatternMutexes _mutexes;
    private readonly long _maxDepth;
    private NativeArray<int> _numbers;
    private NativeArray<uint> _keys;
    private NativeArray<int> _firstTransition;
    private NativeArray<Transition> _transitions;
    private int _cleared;
    private int _explored;
    private int _layerEnd;
    private long _depth;

    public Projection(TaskView view, MemoryAccount account, AchieverIndex index, Pattern pattern, long bound)
    {
        Pattern = pattern;
        Key = new PatternKey(pattern.Variables, view.Layout);
        _mutexes = new PatternMutexes(view.Groups, index, Key);
        Operators = new AbstractOperators(view, index, Key, _mutexes);
        _maxDepth = Operators.Cheapest == 0 ? long.MaxValue : bound / Operators.Cheapest;
        _numbers = new NativeArray<int>(account);
        _numbers.Resize(1L << Key.Bits);
        _keys = new NativeArray<uint>(account, 64);
        _firstTransition = new NativeArray<int>(account, 64);
        _transitions = new NativeArray<Transition>(account);

        // State 0 stands for every key that is not reached, and loses nothing.
        _keys[1] = Key.Of(view.Start);
        (States, _explored, _layerEnd) = (2, 1, 2);
    }

    public Pattern Pattern { get; }

    public PatternKey Key { get; }

    public AbstractOperators Operators { get; }

    /// <summary>The number of states. They are numbered from 1, the start, in breadth-first order.</summary>
    public int States { get; private set; }

    public int TransitionCount { get; private set; }

    /// <summary>The operators tested and the transitions made so far.</summary>
    public long Work { get; private set; }

    public int* Numbers => _numbers.Pointer;

    public uint* Keys => _keys.Pointer;

    public int* FirstTransition => _firstTransition.Pointer;

    public Transition* Transitions => _transitions.Pointer;

    /// <summary>Makes room beforehand. Growing as needed wastes less memory, but copies for longer than a time slice lasts.</summary>
    public void Reserve(long transitions) => _transitions.Reserve(transitions + TransitionsAtOnce + (2L * Operators.All.Length));

    /// <summary>Explores some more; true when all is explored.</summary>
    public bool TryExplore()
    {
        if (_cleared < _numbers.Length)
        {
            int count = (int)Math.Min(TransitionsAtOnce, _numbers.Length - _cleared);
            new Span<int>(Numbers + _cleared, count).Clear();
            _cleared += count;
            return false;
        }

        _numbers[_keys[1]] = 1;
        Field[] fields = Key.Fields;
        for (long pause = Work + TransitionsAtOnce; _explored < States; _explored++)
        {
            if (Work > pause)
                return false;
            if (_explored == _layerEnd)
                (_depth, _layerEnd) = (_depth + 1, States);
            _firstTransition.Reserve(_explored + 2);
            if (_depth < _maxDepth)
            {
                _transitions.Reserve((long)TransitionCount + Operators.All.Length);
                _keys.Reserve((long)States + Operators.All.Length);
                uint key = _keys[_explored];
                Vector256<ulong> facts = _mutexes.FactsOf(key);
                Follow(key, facts, 0);
                for (int position = 0; position < fields.Length; position++)
                    Follow(key, facts, Operators.FirstList[position] + (int)((key >> fields[position].Shift) & fields[position].Mask));
            }

            _firstTransition[_explored + 1] = TransitionCount;
            Work += 4 + TransitionCount - _firstTransition[_explored];
        }

        return true;
    }

    /// <summary>The end of a run of states from <paramref name="first"/> whose transitions make one short step of work.</summary>
    public int EndOfRun(int first) => (int)Math.Min(States, first + 1 + (TransitionsAtOnce * (long)States / (TransitionCount + (4L * States))));

    /// <summary>The highest of a variable's utilities in any state.</summary>
    public long MostOf(int variable, ReadOnlySpan<long> utilities)
    {
        (Field field, long most) = (Key.Fields[Array.IndexOf(Key.Variables, variable)], long.MinValue);
        foreach (uint key in _keys.AsSpan(States)[1..])
            most = Math.Max(most, utilities[(int)((key >> field.Shift) & field.Mask)]);
        return most;
    }

    /// <summary>Frees what look-ups do not need.</summary>
    public void FreeTransitions()
    {
        _keys.Free();
        _firstTransition.Free();
        _transitions.Free();
    }

    public void Dispose()
    {
        FreeTransitions();
        _numbers.Free();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(uint key, in Vector256<ulong> facts, int list)
    {
        (int first, int end) = (Operators.ListStarts[list], Operators.ListStarts[list + 1]);
        Work += (end - first) / 8;
        for (int place = first; place < end; place++)
        {
            int action = Operators.Listed[place];
            ref AbstractOperator masks = ref Operators.All[action];
            uint next = (key & ~masks.Changed) | masks.Set;
            if ((key & masks.Tested) != masks.Required || next == key || (facts & Operators.Excluded[action]) != default)
                continue;
            ref int number = ref _numbers[next];
            if (number == 0)
            {
                number = _mutexes.Allows(next) ? States++ : Rejected;
                _keys[Math.Max(number, 0)] = next;
            }

            if (number != Rejected)
                _transitions[TransitionCount++] = new Transition(number, action);
        }
    }
}
