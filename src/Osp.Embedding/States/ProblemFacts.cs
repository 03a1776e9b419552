using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>The atoms that a problem knows, numbered, with what grounding made of each. It never changes, so states and threads share it.</summary>
internal sealed class ProblemFacts
{
    private readonly AtomMap _map;
    private readonly ulong[] _mustHold, _mayHold;

    public ProblemFacts(ProblemScope scope, NumberMap numbers, AtomMap map)
    {
        (Scope, Numbers, _map) = (scope, numbers, map);
        KeepsCost = IsNumeric && scope.Lifted.UsesCosts && Mentions.StateReadsCost(scope.Lifted);
        foreach (MappedAtom mapped in map.Atoms)
            Atoms.Intern(ProblemScope.KeyOf(mapped.Atom));
        foreach (AtomValue utility in scope.Lifted.Utilities)
            Atoms.Intern(ProblemScope.KeyOf(utility.Atom));
        int[] initial = [.. scope.Lifted.Init.Select(atom => Atoms.Intern(ProblemScope.KeyOf(atom)))];
        foreach (AtomValue value in scope.Lifted.FunctionValues)
            Terms.Intern(ProblemScope.KeyOf(value.Atom));
        CostTerm = Terms.Intern([LiftedFunction.TotalCost]);
        foreach (FluentUse fluent in numbers.Fluents)
            Terms.Intern(ProblemScope.KeyOf(fluent.Term));
        LastStratum = -1;
        foreach (LiftedPredicate predicate in scope.Schema.Lifted.Predicates)
            LastStratum = Math.Max(LastStratum, predicate.Stratum);

        Initial = new KeySet(Atoms);
        foreach (int id in initial)
            Initial.Set(id, true);

        (_mustHold, _mayHold) = (new ulong[Initial.Words.Length], new ulong[Initial.Words.Length]);
        for (int id = 0; id < Atoms.Count; id++)
        {
            bool isDerived = scope.Schema.IsDerived(Atoms[id][0]);
            _mustHold[id >> 6] |= !isDerived && Describe(id).Role == AtomRole.AlwaysTrue ? 1UL << id : 0;
            _mayHold[id >> 6] |= isDerived || Describe(id).Role != AtomRole.NeverTrue ? 1UL << id : 0;
        }
    }

    public ProblemScope Scope { get; }

    public KeyTable Atoms { get; } = new();

    /// <summary>The basic atoms of the initial state. Nothing may change it.</summary>
    public KeySet Initial { get; }

    /// <summary>-1 when nothing is derived.</summary>
    public int LastStratum { get; }

    public NumberMap Numbers { get; }

    /// <summary>Whether it has more numbers than constant costs and utilities of atoms.</summary>
    public bool IsNumeric => !ReferenceEquals(Numbers, NumberMap.Plain);

    /// <summary>The terms that have a value at the start, in their order; then <c>total-cost</c>, and those that only get one later.</summary>
    public KeyTable Terms { get; } = new();

    /// <summary>The number of <c>total-cost</c> among the <see cref="Terms"/>.</summary>
    public int CostTerm { get; }

    /// <summary>Whether a condition or an effect reads <c>total-cost</c>, so that states hold it.</summary>
    public bool KeepsCost { get; }

    /// <summary>The value that the problem gives a term, by its number in any <see cref="FluentValues"/>; null for none, and for -1.</summary>
    public decimal? StartOf(int term) => term == CostTerm ? Scope.Lifted.InitialCost : (uint)term < (uint)CostTerm ? Scope.Lifted.FunctionValues[term].Value : null;

    /// <summary>What became of an atom, by its number in any <see cref="KeySet"/> of this problem.</summary>
    public MappedAtom Describe(int id) =>
        id < _map.Atoms.Length ? _map.Atoms[id] : new MappedAtom(default, id < Atoms.Count && Initial[id] ? AtomRole.AlwaysTrue : AtomRole.NeverTrue);

    /// <summary>Writes the value of each basic variable in a state. One none of whose atoms holds has the value 0.</summary>
    /// <exception cref="AssumptionException">The ground task does not stand for the problem that starts there.</exception>
    public void Encode(KeySet state, Span<int> values)
    {
        CheckConstants(state);
        foreach (AtomGroup group in _map.Groups)
            CheckGroup(state, group);

        values.Clear();
        for (int id = state.Next(0); id >= 0 && id < _map.Atoms.Length; id = state.Next(id + 1))
        {
            if (_map.Atoms[id] is { Role: AtomRole.Fact, Fact: Fact fact } mapped && !Scope.Schema.IsDerived(mapped.Atom.Symbol))
                values[fact.Variable] = fact.Value;
        }
    }

    private void CheckConstants(KeySet state)
    {
        ReadOnlySpan<ulong> words = state.Words;
        for (int word = 0; word < words.Length; word++)
        {
            ulong breaches = word < _mayHold.Length ? (words[word] & ~_mayHold[word]) | (~words[word] & _mustHold[word]) : words[word];
            for (; breaches != 0; breaches &= breaches - 1)
            {
                int id = (word << 6) + System.Numerics.BitOperations.TrailingZeroCount(breaches);
                if (!Scope.Schema.IsDerived(state.KeyOf(id)[0]))
                    throw AssumptionException.Constant(Scope.AtomOf(state.KeyOf(id)), assumed: !state[id]);
            }
        }
    }

    private void CheckGroup(KeySet state, AtomGroup group)
    {
        int held = -1;
        foreach (int id in group.Members)
        {
            if (!state[id])
                continue;
            if (held >= 0)
                throw AssumptionException.Exclusive(Scope.AtomOf(Atoms[held]), Scope.AtomOf(Atoms[id]));
            held = id;
        }

        if (held < 0 && group.IsExactlyOne)
            throw AssumptionException.NoneOf([.. group.Members.Select(id => Scope.AtomOf(Atoms[id]))]);
    }
}
