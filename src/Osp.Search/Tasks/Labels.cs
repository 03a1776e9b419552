using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Runtime;

namespace Osp.Search.Tasks;

/// <summary>
/// The cost functions beside the main one. Each is a word that follows the packed state, and more is better in each: first, where the main cost
/// does not account for the penalties, the <em>gain</em> so far, which is minus their sum; then the levels of the resources.
/// </summary>
/// <remarks>Hashing and equality read the packed state alone. Everything that copies or applies a state takes its labels along.</remarks>
internal sealed class Labels
{
    /// <summary>The gain of a path with a cycle that raises it for ever. It is above every real level, and differences with it still fit.</summary>
    public const long Endless = OspTask.MaxMagnitude + 1;

    private readonly OspTask _task;
    private readonly Situation _situation;
    private readonly CostModel _costs;
    private readonly PackedRules _rules;
    private readonly int _keyWords;
    private readonly List<ResourceUse> _uses = [];
    private readonly int[] _labelOfResource;
    private readonly long[] _atEnd;
    private readonly ResourceProfile[] _profiles;
    private readonly int[] _budgets;
    private int[] _firstUse = [];
    private int _budgetCount;

    public Labels(OspTask task, Situation situation, CostModel costs, PackedRules rules, int keyWords)
    {
        (_task, _situation, _costs, _rules, _keyWords) = (task, situation, costs, rules, keyWords);
        _labelOfResource = new int[task.Structure.Numerics.Resources.Length];
        (_atEnd, _profiles, _budgets) = (new long[Capacity], new ResourceProfile[Capacity], new int[Capacity]);
    }

    /// <summary>The most labels that any search of the task has. The own cost needs one only in place of a resource.</summary>
    public int Capacity => _labelOfResource.Length + 1;

    public int Count { get; private set; }

    /// <summary>Whether label 0 is the gain.</summary>
    public bool HasGain { get; private set; }

    /// <summary>Whether some operator has an upper limit on a label. A higher level may then need other steps; see <see cref="ResourceUse.AtMost"/>.</summary>
    public bool IsTwoSided { get; private set; }

    /// <summary>The labels that only fall, and only so far.</summary>
    public ReadOnlySpan<int> Budgets => _budgets.AsSpan(0, _budgetCount);

    /// <summary>The labels of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> Of(ReadOnlySpan<ulong> state) => MemoryMarshal.Cast<ulong, long>(state.Slice(_keyWords, Count));

    /// <summary>What an operator does to the labels, by rising label. The constant part of its penalty is among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ResourceUse> UsesOf(int action) => Count == 0 ? [] : CollectionsMarshal.AsSpan(_uses)[_firstUse[action].._firstUse[action + 1]];

    /// <summary>The least that an operator takes off a budget, or its constant penalty if the label is the gain.</summary>
    public long Amount(int action, int label)
    {
        foreach (ResourceUse use in UsesOf(action))
        {
            if (use.Resource == label)
                return ResourceProfile.Amount(use);
        }

        return 0;
    }

    /// <summary>The constant part of an operator's penalty that the main cost does not account for.</summary>
    public long Penalty(int action) => HasGain ? Amount(action, 0) : 0;

    /// <summary>The most that the rest of a plan can use of a budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Room(ReadOnlySpan<ulong> state, int budget) => Math.Max(0, _profiles[budget].Room((long)state[_keyWords + budget]));

    /// <summary>The level of one of the task's resources after a path of some main cost.</summary>
    public long LevelOf(int resource, ReadOnlySpan<ulong> state, long cost) =>
        _labelOfResource[resource] is >= 0 and int label ? Of(state)[label] : _situation.Levels[resource] - cost;

    /// <summary>Writes the labels of a successor; false if they rule the operator out.</summary>
    /// <exception cref="OverflowException">A label passes <see cref="OspTask.MaxMagnitude"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryApply(int action, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        ReadOnlySpan<long> before = Of(state);
        Span<long> after = MemoryMarshal.Cast<ulong, long>(successor.Slice(_keyWords, before.Length));
        for (int label = 0; label < before.Length; label++)
            after[label] = before[label];
        foreach (ref readonly ResourceUse use in UsesOf(action))
        {
            long level = before[use.Resource];
            if (!use.Allows(level) || (level != Endless && (after[use.Resource] = use.After(level)) < _atEnd[use.Resource] && _profiles[use.Resource].IsBudget))
                return false;
        }

        if (_costs.HasVariablePenalties && after[0] != Endless)
            after[0] = Magnitudes.Checked(after[0] - _rules.VariablePenalty(action, state));
        return true;
    }

    /// <summary>Whether a plan may end with a state's labels.</summary>
    public bool AllowEnd(ReadOnlySpan<ulong> state)
    {
        for (int label = 0; label < Count; label++)
        {
            if ((long)state[_keyWords + label] < _atEnd[label])
                return false;
        }

        return true;
    }

    public void WriteStart(Span<ulong> state)
    {
        if (Count == 0)
            return;
        Span<long> levels = MemoryMarshal.Cast<ulong, long>(state.Slice(_keyWords, Count));
        levels[0] = 0;
        for (int resource = 0; resource < _labelOfResource.Length; resource++)
        {
            if (_labelOfResource[resource] is >= 0 and int label)
                levels[label] = _situation.Levels[resource];
        }

        if (_costs.Main.LabelsCost)
            levels[^1] = _situation.Bound;
    }

    /// <summary>Lays the labels out around the present main cost.</summary>
    public void Refresh()
    {
        HasGain = _costs.HasVariablePenalties || (_costs.HasPenalties && _costs.Weight == 0);
        (Count, _budgetCount, IsTwoSided) = (0, 0, false);
        if (HasGain)
            (_atEnd[0], _profiles[0], Count) = (long.MinValue, default, 1);
        for (int resource = 0; resource < _labelOfResource.Length; resource++)
            _labelOfResource[resource] = resource == _costs.Main.Resource ? -1 : Add(_costs.Profiles[resource], _task.Structure.Numerics.Resources[resource].AtEnd);
        if (_costs.Main.LabelsCost)
        {
            var profile = new ResourceProfile(0);
            profile.Add(CostAsUse(1));
            Add(profile, 0);
        }

        if (Count > 0)
            ListUses();
    }

    private ResourceUse CostAsUse(long cost) => new(Count - 1, -cost, AtLeast: cost);

    private int Add(in ResourceProfile profile, long atEnd)
    {
        (_atEnd[Count], _profiles[Count], IsTwoSided) = (atEnd, profile, IsTwoSided || profile.IsTwoSided);
        if (profile.IsBudget)
            _budgets[_budgetCount++] = Count;
        return Count++;
    }

    private void ListUses()
    {
        _firstUse = _firstUse.Length > 0 ? _firstUse : new int[_task.Operators.Length + 1];
        _uses.Clear();
        for (int action = 0; action < _task.Operators.Length; action++)
        {
            if (_costs.Weight == 0 && HasGain && _situation.PenaltyOf(action) is not 0 and long penalty)
                _uses.Add(new ResourceUse(0, -penalty));
            foreach (ResourceUse use in _task.Operators[action].Numeric.Uses)
            {
                if (_labelOfResource[use.Resource] is >= 0 and int label)
                    _uses.Add(use with { Resource = label });
            }

            if (_costs.Main.LabelsCost)
                _uses.Add(CostAsUse(_situation.CostOf(action)));
            _firstUse[action + 1] = _uses.Count;
        }
    }
}
