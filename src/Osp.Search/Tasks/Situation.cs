using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Search.Tasks;

/// <summary>The least and the most utility among a variable's values.</summary>
internal readonly record struct UtilityRange(long Worst, long Best)
{
    public long Spread => Best - Worst;
}

/// <summary>
/// What may change between two solves of one task. The search reads it through a <see cref="TaskView"/>. The caller answers for a start state
/// that keeps the task's invariants, and for numbers within <see cref="OspTask.MaxMagnitude"/>: for utilities, all their magnitudes together.
/// </summary>
internal sealed class Situation
{
    private readonly OspTask _task;
    private readonly int[] _start;
    private readonly long[] _levels;
    private readonly Rational[] _fluents;
    private readonly long[] _utilities;
    private readonly long[] _costs;
    private readonly long[] _penalties;
    private readonly bool[] _forbidden;
    private long _constantUtility;
    private Scale _costScale;
    private Scale _utilityScale;

    public Situation(OspTask task)
    {
        (_task, _start, Facts) = (task, [.. task.InitialState], new FactNumbering(task.Variables));
        NumericModel numerics = task.Structure.Numerics;
        (_levels, _fluents) = (new long[numerics.Resources.Length], numerics.Fluents.IsEmpty ? [] : new Rational[numerics.Fluents.Length]);
        for (int resource = 0; resource < _levels.Length; resource++)
            _levels[resource] = numerics.Resources[resource].Start;
        for (int fluent = 0; fluent < _fluents.Length; fluent++)
            _fluents[fluent] = numerics.Fluents[fluent].Start;
        (_costs, _penalties, _forbidden) = (new long[task.Operators.Length], new long[task.Operators.Length], new bool[task.Operators.Length]);
        for (int action = 0; action < _costs.Length; action++)
            (_costs[action], _penalties[action]) = (task.Operators[action].Cost, task.Operators[action].Numeric.Penalty);
        _utilities = new long[Facts.Count];
        for (int variable = 0; variable < _start.Length; variable++)
            task.UtilitiesOf(variable).CopyTo(_utilities.AsSpan(Facts.First(variable)));
        (Bound, _constantUtility, Goal, IsClassical) = (task.Bound, task.ConstantUtility, task.Goal, task.Traits.IsClassical);
        (_costScale, _utilityScale) = (task.CostScale, task.UtilityScale);
    }

    public FactNumbering Facts { get; }

    /// <summary>A value for each variable; those of derived variables are ignored.</summary>
    public Span<int> Start => _start;

    /// <summary>The level of each resource at the start.</summary>
    public Span<long> Levels => _levels;

    /// <summary>The value of each numeric fluent at the start.</summary>
    public Span<Rational> Fluents => _fluents;

    /// <summary>The most that a plan may cost, or <see cref="OspTask.NoBound"/>.</summary>
    public long Bound { get; set; }

    /// <summary>Whether the cheapest of the best plans is wanted, whatever the options say.</summary>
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

    /// <summary>The unit of the present costs and bound. The search only passes it on.</summary>
    public Scale CostScale
    {
        get => _costScale;
        set => Change(ref _costScale, value);
    }

    /// <summary>The unit of the present utilities and penalties. The search only passes it on.</summary>
    public Scale UtilityScale
    {
        get => _utilityScale;
        set => Change(ref _utilityScale, value);
    }

    /// <summary>Rises with every change but those of the start and the bound.</summary>
    public long Revision { get; private set; }

    /// <summary>Whether every fact's utility is still the one that the task's state-delta costs were computed from.</summary>
    public bool HasOriginalUtilities { get; private set; } = true;

    /// <summary>The utility of each fact, by its number.</summary>
    public ReadOnlySpan<long> Utilities => _utilities;

    /// <summary>Whether the situation is still that of the task itself.</summary>
    public bool IsOriginal =>
        Revision == 1 && Bound == _task.Bound && IsClassical == _task.Traits.IsClassical && Start.SequenceEqual(_task.InitialState.AsSpan()) && _levels.Length + _fluents.Length == 0;

    public ReadOnlySpan<long> UtilitiesOf(int variable) => _utilities.AsSpan(Facts.First(variable)..Facts.End(variable));

    public void SetUtility(Fact fact, long value)
    {
        if (Change(ref _utilities[Facts.Number(fact)], value))
            HasOriginalUtilities = false;
    }

    public long CostOf(int action) => _costs[action];

    public void SetCost(int action, long units) => Change(ref _costs[action], units);

    public long PenaltyOf(int action) => _penalties[action];

    public void SetPenalty(int action, long units) => Change(ref _penalties[action], units);

    public bool IsForbidden(int action) => _forbidden[action];

    public void SetForbidden(int action, bool forbidden) => Change(ref _forbidden[action], forbidden);

    /// <summary>The situation as a task of its own, without the forbidden operators.</summary>
    public OspTask ToTask()
    {
        if (IsOriginal)
            return _task;
        NumericModel numerics = _task.Structure.Numerics;
        GroundOperator Edited(int index) =>
            new(_task.Operators[index].Name, _task.Operators[index].Preconditions, _task.Operators[index].Effects, _costs[index])
            {
                Numeric = _task.Operators[index].Numeric with { Penalty = _penalties[index] },
            };

        var structure = new TaskStructure(_task.Variables, [.. AllowedOperators().Select(Edited)], _task.Structure.Axioms)
        {
            Numerics = numerics with
            {
                Resources = [.. numerics.Resources.Select((resource, index) => resource with { Start = _levels[index] })],
                Fluents = [.. numerics.Fluents.Select((fluent, index) => fluent with { Start = _fluents[index] })],
            },
        };
        return new OspTask(structure, [.. _start], Rewards(), Bound, Goal, new TaskTraits(CostScale, UtilityScale, IsClassical, _task.Traits.MutexGroups));
    }

    /// <summary>The operators of <see cref="ToTask"/>, by their indices in the original task.</summary>
    public IEnumerable<int> AllowedOperators() => Enumerable.Range(0, _forbidden.Length).Where(index => !_forbidden[index]);

    /// <summary>The present utilities, as a task takes them.</summary>
    public ImmutableArray<Reward> Rewards()
    {
        List<Reward> rewards = [new Reward(new GroundName("constant"), ConstantUtility, null, isAlwaysTrue: true)];
        for (int number = 0; number < _utilities.Length; number++)
        {
            if (_utilities[number] != 0 && Facts.FactOf(number) is var fact)
                rewards.Add(new Reward(_task.Variables[fact.Variable].Values[fact.Value] ?? new GroundName("none"), _utilities[number], fact));
        }

        return [.. rewards];
    }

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
