using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding;

/// <summary>Numbers the reachable atoms of fluent predicates, and names atoms and actions.</summary>
internal sealed class AtomTable
{
    private readonly TupleSet[] _relations;
    private readonly int[] _firsts;
    private readonly int[] _predicates;

    public AtomTable(Database database)
    {
        Problem = database.Problem;
        IsFluent = database.Program.IsFluent;
        InitialCounts = database.InitialCounts;
        _relations = Array.ConvertAll(database.Relations, relation => relation.Tuples);
        _firsts = new int[IsFluent.Length + 1];
        for (int predicate = 0; predicate < IsFluent.Length; predicate++)
            _firsts[predicate + 1] = _firsts[predicate] + (IsFluent[predicate] ? _relations[predicate].Count : 0);
        _predicates = new int[_firsts[IsFluent.Length]];
        for (int predicate = 0; predicate < IsFluent.Length; predicate++)
            _predicates.AsSpan(_firsts[predicate], CountOf(predicate)).Fill(predicate);
    }

    public LiftedProblem Problem { get; }

    public int Count => _predicates.Length;

    private bool[] IsFluent { get; }

    private int[] InitialCounts { get; }

    /// <summary>How many numbered atoms a predicate has. Their numbers are consecutive.</summary>
    public int CountOf(int predicate) => _firsts[predicate + 1] - _firsts[predicate];

    public int Number(int predicate, int tuple) => _firsts[predicate] + tuple;

    /// <summary>The number of an atom; -1 when it is static or unreachable.</summary>
    public int Find(GroundAtom atom) =>
        IsFluent[atom.Symbol] && _relations[atom.Symbol].Find(atom.Arguments.AsSpan()) is var tuple and >= 0 ? Number(atom.Symbol, tuple) : -1;

    public bool IsStaticAndTrue(GroundAtom atom) => !IsFluent[atom.Symbol] && _relations[atom.Symbol].Find(atom.Arguments.AsSpan()) >= 0;

    public int PredicateOf(int atom) => _predicates[atom];

    public ReadOnlySpan<int> ArgumentsOf(int atom) => _relations[_predicates[atom]][atom - _firsts[_predicates[atom]]];

    public bool IsInitial(int atom) => atom - _firsts[_predicates[atom]] < InitialCounts[_predicates[atom]];

    public GroundAtom AtomOf(int atom) => new(PredicateOf(atom), [.. ArgumentsOf(atom)]);

    public GroundName NameOf(int atom) => Name(Problem.Domain.Predicates[PredicateOf(atom)].Name, ArgumentsOf(atom));

    public GroundName NameOf(GroundAtom atom) => Name(Problem.Domain.Predicates[atom.Symbol].Name, atom.Arguments.AsSpan());

    public ReadOnlySpan<int> ArgumentsOf(AtomOperator action) => _relations[IsFluent.Length + action.Action][action.Binding];

    public GroundName NameOf(AtomOperator action) => Name(Problem.Domain.Actions[action.Action].Name, ArgumentsOf(action));

    public GroundName Name(string symbol, ReadOnlySpan<int> arguments)
    {
        string[] names = arguments.IsEmpty ? [] : new string[arguments.Length];
        for (int index = 0; index < names.Length; index++)
            names[index] = Problem.Objects[arguments[index]].Name;
        return new GroundName(symbol, ImmutableCollectionsMarshal.AsImmutableArray(names));
    }

    /// <summary>Orders atoms as the files declare their predicates and objects, whatever the order in which they were reached.</summary>
    public int Compare(int first, int second) => PredicateOf(first) != PredicateOf(second)
        ? PredicateOf(first) - PredicateOf(second)
        : ArgumentsOf(first).SequenceCompareTo(ArgumentsOf(second));
}
