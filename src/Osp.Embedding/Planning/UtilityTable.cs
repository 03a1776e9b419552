using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Search.Tasks;

namespace OspCompiled;

/// <summary>A planner's utilities, in the user's numbers, by the atoms' numbers in its start state.</summary>
internal sealed class UtilityTable
{
    private readonly ProblemFacts _facts;
    private readonly KeySet _atoms;
    private readonly UtilityTally _tally = new();

    // An entry is never removed: a zero still has to reach the search.
    private readonly OrderedDictionary<int, decimal> _values = [];
    private readonly (int Atom, decimal Value)[] _original;

    public UtilityTable(ProblemFacts facts, KeySet atoms)
    {
        (_facts, _atoms) = (facts, atoms);
        _original = new (int, decimal)[facts.Scope.Lifted.Utilities.Length];
        int count = 0;
        foreach (AtomValue utility in facts.Scope.Lifted.Utilities)
            _original[count++] = (atoms.Intern(ProblemScope.KeyOf(utility.Atom)), Amounts.Exact(utility.Value));
        Reset();
    }

    /// <summary>Rises with each change.</summary>
    public long Version { get; private set; }

    /// <summary>Whether the problem's utilities of formulas still count. They cannot be changed one by one.</summary>
    public bool HasFormulas { get; private set; }

    public bool IsAllZero => _tally.IsZero;

    public OrderedDictionary<int, decimal>.Enumerator GetEnumerator() => _values.GetEnumerator();

    public decimal Get(in Atom atom) => _values.GetValueOrDefault(_atoms.Find(_facts.Scope.FillAtom(stackalloc int[atom.Arguments.Length + 1], atom)));

    public void Set(in Atom atom, decimal value)
    {
        value = Amounts.Exact(value);
        int id = _atoms.Intern(_facts.Scope.FillAtom(stackalloc int[atom.Arguments.Length + 1], atom));
        MappedAtom mapped = _facts.Describe(id);
        if (Math.Sign(value) is var sign && (sign > 0 ? !mapped.MayReward : sign < 0 && !mapped.MayPenalise))
            throw AssumptionException.Utility(atom, isPenalty: sign < 0);
        if (_values.TryGetValue(id, out decimal old) ? old == value : sign == 0)
            return;
        _tally.Replace(old, value);
        _values[id] = value;
        Version++;
    }

    public void Clear()
    {
        for (int index = 0; index < _values.Count; index++)
            _values.SetAt(index, 0m);
        _tally.Clear();
        (HasFormulas, Version) = (false, Version + 1);
    }

    public void Reset()
    {
        Clear();
        HasFormulas = true;
        foreach (FormulaUtility utility in _facts.Scope.Lifted.FormulaUtilities)
            _tally.Replace(0, Amounts.Exact(utility.Value));
        foreach (var (atom, value) in _original)
        {
            _tally.Replace(0, value);
            _values[atom] = value;
        }
    }

    public decimal UtilityOf(WorldState state)
    {
        decimal total = 0;
        foreach (FormulaUtility utility in HasFormulas ? _facts.Scope.Lifted.FormulaUtilities : [])
            total += state.Derived().Holds(utility) ? utility.Value : 0;
        foreach (var (atom, value) in _values)
        {
            if (value != 0 && state.Holds(_atoms.KeyOf(atom)))
                total += value;
        }

        return total;
    }

    /// <summary>Gives the search these utilities, in the coarsest unit in which all are whole, and returns that unit.</summary>
    public Scale WriteTo(Situation situation, OspTask task)
    {
        (Scale scale, long constant) = (_tally.Unit, 0);
        ReadOnlySpan<Reward> formulas = task.Rewards.AsSpan()[_original.Length..];
        foreach (Reward reward in formulas)
        {
            if (reward.Fact is { } fact)
                situation.SetUtility(fact, 0);
        }

        foreach (var (atom, value) in _values)
        {
            long units = scale.TryFloor(value, out long whole) ? whole : throw new OverflowException();
            MappedAtom mapped = _facts.Describe(atom);
            if (mapped.Role == AtomRole.Fact)
                situation.SetUtility(mapped.Fact, units);
            else if (mapped.Role == AtomRole.AlwaysTrue)
                constant += units;
        }

        foreach (Reward reward in HasFormulas ? formulas : [])
        {
            long units = scale.TryFloor(task.UtilityScale.ToDecimal(reward.Value), out long whole) ? whole : throw new OverflowException();
            if (reward.Fact is { } fact)
                situation.SetUtility(fact, situation.Utilities[situation.Facts.Number(fact)] + units);
            else if (reward.IsAlwaysTrue)
                constant += units;
        }

        (situation.ConstantUtility, situation.UtilityScale) = (constant, scale);
        return scale;
    }
}
