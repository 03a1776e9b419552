using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Invariants;

/// <summary>
/// Proposes groups by predicate, such as "for each p: all (at p *) and (in p *)", and refines a proposal with what the operator
/// that breaks it deletes (Helmert 2009). Each instance is checked on the ground operators, so it may hold for some objects only.
/// </summary>
/// <remarks>A candidate is its number of parameters and then, for each predicate in order, its index and the column of each parameter.</remarks>
internal sealed class SchematicSearch(AtomTask task, GroupChecker checker)
{
    private const int MaxPredicates = 8;
    private const int MaxArity = 8;
    private const int MaxCandidates = 20_000;
    private const int MaxMappings = 16;

    private readonly TupleSet _candidates = new();
    private readonly TupleSet _found = new();
    private readonly IntList _buffer = new();
    private readonly IntList _pairs = new();
    private readonly IntList _consumed = new();
    private readonly AtomTable _table = task.Table;

    // Threats from one action nearly always lead to the same refinements, so a candidate heeds two from each.
    private readonly Marks _heededOnce = new(task.Table.Problem.Domain.Actions.Length);
    private readonly Marks _heededTwice = new(task.Table.Problem.Domain.Actions.Length);

    /// <summary>Proven groups of two or more atoms.</summary>
    public TupleSet Run(long allowance)
    {
        for (int predicate = 0; predicate < _table.Problem.Domain.Predicates.Length; predicate++)
            Seed(predicate);
        long end = checker.Work + allowance;
        for (int next = 0; next < Math.Min(_candidates.Count, MaxCandidates) && checker.Work < end; next++)
            Examine(_candidates[next].ToArray(), end);
        return _found;
    }

    private void Seed(int predicate)
    {
        int arity = _table.Problem.Domain.Predicates[predicate].Parameters.Length;
        if (arity is 0 or > MaxArity || _table.CountOf(predicate) == 0 || _table.Problem.Domain.Predicates[predicate].Stratum >= 0)
            return;
        for (int columns = 0; columns < 1 << arity; columns++)
        {
            _buffer.Clear();
            _buffer.Add(0, predicate);
            for (int column = 0; column < arity; column++)
            {
                if ((columns >> column & 1) != 0)
                    _buffer.Add(column);
            }

            int parameters = _buffer[0] = _buffer.Count - 2;
            if (parameters <= 1 || parameters >= arity - 2)
                _candidates.Add(_buffer.AsSpan());
        }
    }

    private void Examine(int[] candidate, long end)
    {
        int parameters = candidate[0];
        TupleSet keys = new();
        _pairs.Clear();
        for (int part = 1; part < candidate.Length; part += parameters + 1)
        {
            int count = _table.CountOf(candidate[part]);
            checker.Charge(4 * count);
            for (int atom = _table.Number(candidate[part], 0); count > 0; atom++, count--)
            {
                if (!task.Atoms[atom].IsBasicFact)
                    continue;
                ReadOnlySpan<int> arguments = _table.ArgumentsOf(atom);
                _buffer.Clear();
                for (int parameter = 1; parameter <= parameters; parameter++)
                    _buffer.Add(arguments[candidate[part + parameter]]);
                _pairs.Add(keys.Intern(_buffer.AsSpan()), atom);
            }
        }

        Multimap instances = new(keys.Count, _pairs);
        _heededOnce.Clear();
        _heededTwice.Clear();
        for (int instance = 0; instance < keys.Count && checker.Work < end; instance++)
        {
            ReadOnlySpan<int> atoms = instances[instance];
            if (_found.Find(atoms) >= 0)
                continue;
            if (checker.Holds(atoms, out Threat? threat) && atoms.Length > 1)
                _found.Add(atoms);
            if (threat is { Operator.Action: var action } && candidate.Length <= (MaxPredicates - 1) * (parameters + 1) + 1
                && (_heededOnce.Add(action) || _heededTwice.Add(action)))
            {
                GroupChecker.FindConsumed(threat.Value, _consumed);
                foreach (int atom in _consumed)
                    Refine(candidate, keys[instance], atom);
            }
        }
    }

    /// <summary>Adds the atom's predicate to a candidate, in each way that puts the atom into the instance with this key.</summary>
    private void Refine(int[] candidate, ReadOnlySpan<int> key, int atom)
    {
        int predicate = _table.PredicateOf(atom);
        ReadOnlySpan<int> arguments = _table.ArgumentsOf(atom);
        int place = 1;
        while (place < candidate.Length && candidate[place] < predicate)
            place += key.Length + 1;
        if (arguments.Length < key.Length || (place < candidate.Length && candidate[place] == predicate))
            return;
        _pairs.Clear();
        int[] counts = new int[key.Length];
        for (int parameter = 0; parameter < key.Length; parameter++)
        {
            for (int column = 0; column < arguments.Length; column++)
            {
                if (arguments[column] != key[parameter])
                    continue;
                _pairs.Add(parameter, column);
                counts[parameter]++;
            }
        }

        Multimap columns = new(key.Length, _pairs);
        Odometer choice = new(counts);
        for (int tried = 0; tried < MaxMappings && choice.MoveNext(); tried++)
        {
            _buffer.Clear();
            _buffer.AddRange(candidate.AsSpan(0, place));
            _buffer.Add(predicate);
            bool isInjective = true;
            for (int parameter = 0; parameter < key.Length; parameter++)
            {
                int column = columns[parameter][choice[parameter]];
                isInjective &= _buffer.AsSpan(place + 1).IndexOf(column) < 0;
                _buffer.Add(column);
            }

            _buffer.AddRange(candidate.AsSpan(place));
            if (isInjective)
                ProposeBuffer();
        }
    }

    /// <summary>Orders the parameters by their columns in the first predicate, so that a candidate has one spelling.</summary>
    private void ProposeBuffer()
    {
        int parameters = _buffer[0];
        for (int next = 1; next < parameters; next++)
        {
            for (int at = 2 + next; at > 2 && _buffer[at - 1] > _buffer[at]; at--)
            {
                for (int column = at; column < _buffer.Count; column += parameters + 1)
                    (_buffer[column - 1], _buffer[column]) = (_buffer[column], _buffer[column - 1]);
            }
        }

        _candidates.Add(_buffer.AsSpan());
    }
}
