using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Runtime;
using Osp.Search.Memory;

namespace Osp.Search.Tasks;

/// <summary>All that expanding needs of an operator, side by side. Its effect masks follow it in memory.</summary>
internal struct OperatorRow
{
    /// <summary>The <see cref="Lookups"/> of an operator whose successor needs <see cref="PackedRules"/> and is then valued afresh.</summary>
    public const int NotPlain = -1;

    /// <summary>The main cost; above every budget for a forbidden operator.</summary>
    public long Cost;

    /// <summary>What the operator adds, before the old values that no precondition fixes are looked up and subtracted.</summary>
    public Worth Gain;

    public int FirstLookup;
    public int Lookups;
}

/// <summary>The operators, utilities and goal of a <see cref="TaskView"/>, laid out for the loops that touch every state. It knows nothing of labels.</summary>
internal sealed unsafe class OperatorTable
{
    private readonly OspTask _task;
    private readonly StateLayout _layout;
    private readonly Situation _situation;
    private readonly CostModel _costs;
    private readonly long[] _deltaCosts;
    private readonly long[] _potentials;
    private readonly long[] _lowest;
    private readonly bool[] _isValued;
    private readonly List<WordTest> _goal = [];
    private readonly UtilityWindows _windows;
    private NativeArray<byte> _rows;
    private NativeArray<Worth> _facts;
    private NativeArray<FactReader> _lookups;
    private int _valuedVariables;
    private long _constant;

    public OperatorTable(OspTask task, StateLayout layout, Situation situation, CostModel costs, PackedRules rules, ReadOnlySpan<ulong> masks, ReadOnlySpan<long> deltaCosts, MemoryAccount account)
    {
        (_task, _layout, _situation, _costs, Rules, _deltaCosts) = (task, layout, situation, costs, rules, deltaCosts.ToArray());
        _windows = new UtilityWindows(layout, situation.Facts, account);
        _potentials = new long[situation.Utilities.Length];
        _lowest = new long[task.Variables.Length];
        _isValued = new bool[task.Variables.Length];
        _facts = new NativeArray<Worth>(account, _potentials.Length);
        _lookups = new NativeArray<FactReader>(account, task.Variables.Length);
        _rows = new NativeArray<byte>(account, (long)task.Operators.Length * RowSize(layout.Words));
        int width = 2 * layout.Words;
        for (int index = 0; index < task.Operators.Length; index++)
        {
            masks.Slice(index * width, width).CopyTo(new Span<ulong>(Row(index) + 1, width));
            Size += task.Operators[index].Preconditions.Length + task.Operators[index].Effects.Length;
        }
    }

    public PackedRules Rules { get; }

    /// <summary>The preconditions and effects of all operators.</summary>
    public long Size { get; }

    public byte* Rows => _rows.Pointer;

    public Worth* Facts => _facts.Pointer;

    /// <summary>First a reader for each variable that has a utility, then the operators' look-ups.</summary>
    public FactReader* Lookups => _lookups.Pointer;

    public StepBound StepBound { get; private set; }

    /// <summary>The paper's M.</summary>
    public long MaxUtility { get; private set; }

    public bool HasUtilities => _valuedVariables > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint RowSize(int words) => sizeof(OperatorRow) + (2 * sizeof(ulong) * words);

    public static UtilityRange RangeOf(ReadOnlySpan<long> utilities)
    {
        (long worst, long best) = (long.MaxValue, long.MinValue);
        foreach (long utility in utilities)
            (worst, best) = (Math.Min(worst, utility), Math.Max(best, utility));
        return new UtilityRange(worst, best);
    }

    public Worth WorthOf(ReadOnlySpan<ulong> state)
    {
        fixed (ulong* words = state[.._layout.Words])
            return WorthOf(words);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Worth WorthOf(ulong* state) => _windows.IsBuilt ? _windows.WorthOf(state, _constant) : Worth.Sum(Lookups, _valuedVariables, Facts, state, _constant);

    /// <summary>Makes <see cref="WorthOf(ulong*)"/> quicker until the next <see cref="Refresh"/>. It pays only in a long search.</summary>
    public void BuildWindows()
    {
        if (!_windows.IsBuilt)
            _windows.Build(Facts, _isValued);
    }

    public bool MeetsGoal(ReadOnlySpan<ulong> state)
    {
        foreach (WordTest test in _goal)
        {
            if ((state[test.Word] & test.Mask) != test.Value)
                return false;
        }

        return true;
    }

    public bool MeetsPreconditions(int action, ReadOnlySpan<ulong> state)
    {
        foreach (Fact fact in _task.Operators[action].Preconditions)
        {
            Field field = _layout.Fields[fact.Variable];
            if (((state[field.Word] >> field.Shift) & field.Mask) != (ulong)fact.Value)
                return false;
        }

        return true;
    }

    public void Apply(int action, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        OperatorRow* row = Row(action);
        fixed (ulong* from = state[.._layout.Words], to = successor[.._layout.Words])
        {
            PackedState.Apply(from, (ulong*)(row + 1), to, _layout.Words);
            if (row->Lookups == OperatorRow.NotPlain)
                Rules.Complete(action, from, to);
        }
    }

    /// <summary>Catches up with the situation and the main cost.</summary>
    public void Refresh()
    {
        StepBound = StepBound.Compute(_task, _situation, _costs, _potentials, _lowest);
        _windows.Forget();
        RefreshUtilities();
        RefreshRows();
        _goal.Clear();
        _layout.AppendTests(_situation.Goal.AsSpan(), _goal);
    }

    private OperatorRow* Row(int action)
    {
        Debug.Assert((uint)action < _task.Operators.Length, "There is no such operator.");
        return (OperatorRow*)(Rows + (action * RowSize(_layout.Words)));
    }

    private void RefreshUtilities()
    {
        ReadOnlySpan<long> utilities = _situation.Utilities;
        (_valuedVariables, _constant, MaxUtility) = (0, _situation.ConstantUtility, _situation.ConstantUtility);
        for (int variable = 0; variable < _isValued.Length; variable++)
        {
            bool valued = false;
            for (int fact = _situation.Facts.First(variable); fact < _situation.Facts.End(variable); fact++)
            {
                _facts[fact] = new Worth(utilities[fact], _potentials[fact]);
                valued |= utilities[fact] != 0;
            }

            MaxUtility += RangeOf(_situation.UtilitiesOf(variable)).Best;
            _isValued[variable] = valued;
            if (valued)
                _lookups[_valuedVariables++] = ReaderOf(variable);
        }
    }

    private void RefreshRows()
    {
        int lookups = _valuedVariables;
        for (int index = 0; index < _task.Operators.Length; index++)
        {
            GroundOperator action = _task.Operators[index];
            OperatorRow* row = Row(index);
            bool plain = Rules.IsPlain(index);
            *row = new OperatorRow { Cost = long.MaxValue, FirstLookup = lookups, Lookups = plain ? 0 : OperatorRow.NotPlain };
            if (_situation.IsForbidden(index))
                continue;
            row->Cost = _costs[index];
            if (!plain)
                continue;
            Worth gain = default;
            foreach (Effect effect in action.Effects)
            {
                int variable = effect.Fact.Variable;
                if (!_isValued[variable])
                    continue;
                int old = action.PreconditionOn(variable);
                Worth* values = Facts + _situation.Facts.First(variable);
                Worth before = old < 0 ? default : values[old];
                gain.Utility += values[effect.Fact.Value].Utility - before.Utility;
                gain.Potential += values[effect.Fact.Value].Potential - before.Potential;
                if (old < 0)
                {
                    _lookups.Reserve(lookups + 1);
                    _lookups[lookups++] = ReaderOf(variable);
                }
            }

            row->Gain = new Worth(_situation.HasOriginalUtilities ? -_deltaCosts[index] : gain.Utility, gain.Potential);
            row->Lookups = lookups - row->FirstLookup;
        }
    }

    private FactReader ReaderOf(int variable) => new(_layout.Fields[variable], _situation.Facts.First(variable));
}
