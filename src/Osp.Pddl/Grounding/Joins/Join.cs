using Osp.Pddl.Collections;
using Osp.Pddl.Grounding.Schemas;

namespace Osp.Pddl.Grounding.Joins;

/// <summary>
/// Enumerates the answers to a query into <see cref="Database.Binding"/>, by backtracking. At each node it takes the atom
/// with the fewest matching tuples under the present binding, so a dead end shows at once and no plan can go stale as relations grow.
/// </summary>
internal sealed class Join
{
    // An atom that shares no bound variable multiplies the work of the others, so it must be this much smaller to go first.
    private const int CrossProductPenalty = 16;

    private readonly Query _query;
    private readonly Database _database;
    private readonly Evaluator _evaluator;
    private readonly int[] _binding;
    private readonly IntList _trail = new();
    private readonly IntList _key = new();
    private readonly Choice[] _choices;

    // The atoms and filters still to satisfy come first. Raising the count again restores those that were moved behind it.
    private readonly int[] _items;
    private int _openCount;
    private int _depth;
    private bool _isFresh;

    public Join(Query query, Database database, Evaluator evaluator)
    {
        _query = query;
        _database = database;
        _evaluator = evaluator;
        _binding = database.Binding;
        _choices = new Choice[query.Variables.Length];
        _items = new int[query.Atoms.Length + query.Filters.Length];
        for (int item = 0; item < _items.Length; item++)
            _items[item] = item;
        From = new int[query.Atoms.Length];
        To = new int[query.Atoms.Length];
        To.AsSpan().Fill(int.MaxValue);
    }

    /// <summary>For each atom, the first tuple that it may match.</summary>
    public int[] From { get; }

    /// <summary>For each atom, the end of the tuples that it may match.</summary>
    public int[] To { get; }

    public void Start()
    {
        _openCount = _items.Length;
        _isFresh = true;
    }

    /// <summary>Unbinds the variables, when the caller wants no more answers.</summary>
    public void Stop()
    {
        _depth = 0;
        Undo(0);
    }

    public bool MoveNext()
    {
        if (_isFresh)
        {
            _isFresh = false;
            if (Descend())
                return true;
        }

        while (_depth > 0)
        {
            ref Choice choice = ref _choices[_depth - 1];
            Undo(choice.Trail);
            _openCount = choice.OpenCount;
            if (!(choice.Atom < 0 ? NextObject(ref choice) : NextTuple(ref choice)))
                _depth--;
            else if (Descend())
                return true;
        }

        return false;
    }

    /// <summary>Tests all that is now bound. True for an answer; otherwise this was a dead end, or a new choice is on the stack.</summary>
    private bool Descend()
    {
        _database.Meter.Step(_openCount + 1);
        Choice best = new() { Atom = -1 };
        long bestScore = long.MaxValue;
        for (int place = _openCount - 1; place >= 0; place--)
        {
            int item = _items[place];
            bool isAtom = item < _query.Atoms.Length;
            Condition condition = isAtom ? _query.Atoms[item] : _query.Filters[item - _query.Atoms.Length];
            int bound = 0;
            foreach (int slot in condition.Free)
                bound += _binding[slot] >= 0 ? 1 : 0;
            if (bound == condition.Free.Length)
            {
                if (isAtom ? !Contains(item) : _evaluator.Evaluate(condition) == Circuit.False)
                    return false;
                Close(place);
            }
            else if (isAtom)
            {
                Choice choice = Match(item);
                if (choice.Size <= 0)
                    return false;
                long score = bound > 0 || choice.Size == 1 ? choice.Size : (long)choice.Size * CrossProductPenalty;
                if (score < bestScore)
                    (best, bestScore) = (choice, score);
            }
        }

        // A variable that no atom binds takes each object of its type; so does one whose type is far smaller than the best atom's matches.
        int limit = best.Atom < 0 ? int.MaxValue : best.Size / 4;
        foreach (int slot in best.Atom < 0 ? _query.Variables : _query.Atoms[best.Atom].Free)
        {
            if (_binding[slot] < 0 && ExtensionOf(slot).Objects.Length is var size && size < limit)
                (best, limit) = (new Choice { Atom = -1, Slot = slot, Size = size }, size);
        }

        if (best.Atom < 0 && limit == int.MaxValue)
            return true;
        if (best.Atom >= 0)
            Close(Array.IndexOf(_items, best.Atom, 0, _openCount));
        best.Trail = _trail.Count;
        best.OpenCount = _openCount;
        _choices[_depth++] = best;
        return false;
    }

    private void Close(int place)
    {
        _openCount--;
        (_items[place], _items[_openCount]) = (_items[_openCount], _items[place]);
    }

    private Extension ExtensionOf(int slot) => _database.ExtensionOf(_query.SlotTypes[slot]);

    private bool Contains(int atom) => _database.Find(_query.Atoms[atom]) is var tuple && tuple >= From[atom] && tuple < To[atom];

    private Choice Match(int atom)
    {
        Pattern pattern = _query.Atoms[atom];
        Relation relation = _database.Relations[pattern.Relation];
        ulong columns = 0;
        _key.Clear();
        for (int column = 0; column < Math.Min(pattern.Terms.Length, ColumnIndex.MaxColumns); column++)
        {
            if (_database.ValueOf(pattern.Terms[column]) is var value and >= 0)
            {
                columns |= 1UL << column;
                _key.Add(value);
            }
        }

        int end = Math.Min(To[atom], relation.Tuples.Count);
        if (columns == 0)
            return new Choice { Atom = atom, Cursor = end - 1, Size = end - From[atom] };
        ColumnIndex index = relation.IndexOn(columns);
        int count = index.Find(_key.AsSpan(), _database.Meter, out int newest);
        return new Choice { Atom = atom, Index = index, Cursor = newest, Size = newest < From[atom] ? 0 : Math.Min(count, end - From[atom]) };
    }

    private bool NextObject(ref Choice choice)
    {
        if (choice.Cursor == choice.Size)
            return false;
        _binding[choice.Slot] = ExtensionOf(choice.Slot).Objects[choice.Cursor++];
        _trail.Add(choice.Slot);
        return true;
    }

    private bool NextTuple(ref Choice choice)
    {
        Pattern pattern = _query.Atoms[choice.Atom];
        TupleSet tuples = _database.Relations[pattern.Relation].Tuples;
        while (choice.Cursor >= From[choice.Atom])
        {
            int tuple = choice.Cursor;
            choice.Cursor = choice.Index?.Older(tuple) ?? tuple - 1;
            if (tuple < To[choice.Atom] && Unify(pattern.Terms, tuples[tuple]))
                return true;
            Undo(choice.Trail);
            _database.Meter.Step();
        }

        return false;
    }

    private bool Unify(int[] terms, ReadOnlySpan<int> tuple)
    {
        for (int column = 0; column < terms.Length; column++)
        {
            int term = terms[column];
            int value = _database.ValueOf(term);
            if (value == tuple[column])
                continue;
            if (value >= 0 || !ExtensionOf(term).Contains[tuple[column]])
                return false;
            _binding[term] = tuple[column];
            _trail.Add(term);
        }

        return true;
    }

    private void Undo(int mark)
    {
        while (_trail.Count > mark)
            _binding[_trail.Pop()] = Database.Unbound;
    }

    /// <summary>A node of the search: the tuples that an atom matches or, when the atom is -1, the objects that a slot can hold.</summary>
    private struct Choice
    {
        public ColumnIndex? Index;
        public int Atom;
        public int Slot;
        public int Size;
        public int Cursor;
        public int Trail;
        public int OpenCount;
    }
}
