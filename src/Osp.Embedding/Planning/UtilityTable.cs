using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Search.Engine;

namespace OspCompiled;

/// <summary>A planner's utilities, in the user's numbers, by the atoms' numbers in its start state.</summary>
internal sealed class UtilityTable
{
    private readonly ProblemFacts _facts;
    private readonly KeySet _atoms;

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

    public OrderedDictionary<int, decimal>.Enumerator GetEnumerator() => _values.GetEnumerator();

    public decimal Get(in Atom atom) => _values.GetValueOrDefault(_atoms.Find(Key(stackalloc int[atom.Arguments.Length + 1], atom)));

    public void Set(in Atom atom, decimal value)
    {
        value = Amounts.Exact(value);
        int id = _atoms.Intern(Key(stackalloc int[atom.Arguments.Length + 1], atom));
        MappedAtom mapped = _facts.Describe(id);
        if (Math.Sign(value) is var sign && (sign > 0 ? !mapped.MayReward : sign < 0 && !mapped.MayPenalise))
            throw AssumptionException.Utility(atom, isPenalty: sign < 0);
        if (_values.TryGetValue(id, out decimal old) ? old == value : sign == 0)
            return;
        _values[id] = value;
        Version++;
    }

    public void Clear()
    {
        for (int index = 0; index < _values.Count; index++)
            _values.SetAt(index, 0m);
        Version++;
    }

    public void Reset()
    {
        Clear();
        foreach (var (atom, value) in _original)
            _values[atom] = value;
    }

    public decimal UtilityOf(WorldState state)
    {
        decimal total = 0;
        foreach (var (atom, value) in _values)
        {
            if (value != 0 && state.Holds(_atoms.KeyOf(atom)))
                total += value;
        }

        return total;
    }

    /// <summary>Gives the search these utilities, in the coarsest unit in which all are whole, and returns that unit.</summary>
    /// <exception cref="OverflowException">In that unit they are too large to add up.</exception>
    public Scale WriteTo(Situation situation, bool isClassical)
    {
        int digits = 0;
        foreach (var (_, value) in _values)
            digits = Math.Max(digits, value.Scale);

        var scale = new Scale(digits);
        long magnitude = 0, constant = 0;
        foreach (var (atom, value) in _values)
        {
            if (!scale.TryFloor(value, out long units) || (magnitude += Math.Abs(units)) > OspTask.MaxMagnitude)
                throw new OverflowException($"The utilities cannot be added exactly: together they pass {OspTask.MaxMagnitude} units of {scale.ToDecimal(1)}. Round them to fewer digits.");
            MappedAtom mapped = _facts.Describe(atom);
            if (mapped.Role == AtomRole.Fact)
                situation.SetUtility(mapped.Fact, units);
            else if (mapped.Role == AtomRole.AlwaysTrue)
                constant += units;
        }

        (situation.ConstantUtility, situation.IsClassical) = (constant, isClassical && magnitude == 0);
        return scale;
    }

    private Span<int> Key(Span<int> key, scoped in Atom atom) => _facts.Scope.Fill(key, _facts.Scope.Schema.PredicateOf(atom), atom.Arguments);
}
