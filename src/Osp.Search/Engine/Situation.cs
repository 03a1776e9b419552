using Osp.Model;

namespace Osp.Search.Engine;

/// <summary>The least and the most utility among a variable's values.</summary>
internal readonly record struct UtilityRange(long Worst, long Best)
{
    public long Spread => Best - Worst;
}

/// <summary>
/// What may change between two solves of one task. The caller answers for a start state that keeps the task's
/// invariants, and for utilities whose magnitudes add up to at most <see cref="OspTask.MaxMagnitude"/>.
/// </summary>
internal sealed class Situation
{
    private readonly OspTask _task;
    private readonly int[] _start;
    private readonly long[] _utilities;
    private readonly bool[] _forbidden;
    private long _constantUtility;

    public Situation(OspTask task)
    {
        _task = task;
        _start = [.. task.InitialState];
        _forbidden = new bool[task.Operators.Length];
        FirstFact = new int[_start.Length + 1];
        for (int variable = 0; variable < _start.Length; variable++)
            FirstFact[variable + 1] = FirstFact[variable] + task.Variables[variable].Size;
        _utilities = new long[FirstFact[^1]];
        for (int variable = 0; variable < _start.Length; variable++)
            task.UtilitiesOf(variable).CopyTo(_utilities.AsSpan(FirstFact[variable]));
        (Bound, _constantUtility, Goal, IsClassical) = (task.Bound, task.ConstantUtility, task.Goal, task.Traits.IsClassical);
    }

    /// <summary>A value for each variable; those of derived variables are ignored.</summary>
    public Span<int> Start => _start;

    /// <summary>The budget, or <see cref="OspTask.NoBound"/>.</summary>
    public long Bound { get; set; }

    /// <summary>Whether the cheapest plan is wanted even without <see cref="SolveOptions.Cheapest"/>.</summary>
    public bool IsClassical { get; set; }

    /// <summary>Facts on distinct variables that must hold at the end.</summary>
    public ImmutableArray<Fact> Goal
    {
        get;
        set
        {
            Revision += field.IsDefault || !field.AsSpan().SequenceEqual(value.AsSpan()) ? 1 : 0;
            field = value;
        }
    }

    public long ConstantUtility
    {
        get => _constantUtility;
        set => Change(ref _constantUtility, value);
    }

    /// <summary>Rises with every change of the utilities, the goal or the forbidden operators: all that tables built backwards rest on.</summary>
    public long Revision { get; private set; }

    /// <summary>Whether every fact's utility is still the one that the task's state-delta costs were computed from.</summary>
    public bool HasOriginalUtilities { get; private set; } = true;

    /// <summary>Numbers the facts: a variable's values follow each other from its entry here.</summary>
    public int[] FirstFact { get; }

    /// <summary>The utility of each fact, numbered by <see cref="FirstFact"/>.</summary>
    public ReadOnlySpan<long> Utilities => _utilities;

    public int Number(Fact fact) => FirstFact[fact.Variable] + fact.Value;

    public ReadOnlySpan<long> UtilitiesOf(int variable) => _utilities.AsSpan(FirstFact[variable], FirstFact[variable + 1] - FirstFact[variable]);

    public UtilityRange RangeOf(int variable)
    {
        (long worst, long best) = (long.MaxValue, long.MinValue);
        foreach (long utility in UtilitiesOf(variable))
            (worst, best) = (Math.Min(worst, utility), Math.Max(best, utility));
        return new UtilityRange(worst, best);
    }

    public void SetUtility(Fact fact, long value)
    {
        if (Change(ref _utilities[Number(fact)], value))
            HasOriginalUtilities = false;
    }

    public bool IsForbidden(int action) => _forbidden[action];

    public void SetForbidden(int action, bool forbidden) => Change(ref _forbidden[action], forbidden);

    /// <summary>The situation as a task of its own, without the forbidden operators.</summary>
    public OspTask ToTask()
    {
        if (Revision == 1 && Bound == _task.Bound && IsClassical == _task.Traits.IsClassical && Start.SequenceEqual(_task.InitialState.AsSpan()))
            return _task;
        List<Reward> rewards = [new Reward(new GroundName("constant"), ConstantUtility, null, isAlwaysTrue: true)];
        for (int variable = 0; variable < _start.Length; variable++)
        {
            for (int value = 0; value < _task.Variables[variable].Size; value++)
            {
                if (UtilitiesOf(variable)[value] is not 0 and long utility)
                    rewards.Add(new Reward(_task.Variables[variable].Values[value] ?? new GroundName("none"), utility, new Fact(variable, value)));
            }
        }

        return new OspTask(
            new TaskStructure(_task.Variables, [.. AllowedOperators().Select(index => _task.Operators[index])], _task.Structure.Axioms),
            [.. _start],
            [.. rewards],
            Bound,
            Goal,
            new TaskTraits(_task.CostScale, _task.UtilityScale, IsClassical, _task.Traits.MutexGroups));
    }

    /// <summary>The operators of <see cref="ToTask"/>, by their indices in the original task.</summary>
    public IEnumerable<int> AllowedOperators() => Enumerable.Range(0, _forbidden.Length).Where(index => !_forbidden[index]);

    private bool Change<T>(ref T slot, T value)
        where T : IEquatable<T>
    {
        if (slot.Equals(value))
            return false;
        slot = value;
        Revision++;
        return true;
    }
}
