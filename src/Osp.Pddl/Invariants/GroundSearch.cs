using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Invariants;

/// <summary>
/// Grows a group around one atom, for domains that come ground and so have no predicates to go by. For each operator that adds
/// a member it takes in an atom that the operator uses up, and backtracks when there is none.
/// </summary>
internal sealed class GroundSearch(AtomTask task, GroupChecker checker, MutexGroups groups)
{
    private const int MaxDeadEnds = 32;

    private readonly IntList _members = new();
    private readonly IntList _consumed = new();
    private readonly Stack<Decision> _decisions = new();

    // Atoms that some operator adds together with a member.
    private readonly Marks _isBarred = new(task.Atoms.Length);
    private readonly IntList _barred = new();
    private readonly bool?[] _mayJoin = new bool?[task.Atoms.Length];
    private int _initialCount;

    /// <summary>A sorted proposal that holds the atom, or null.</summary>
    public int[]? Around(int seed, long end)
    {
        if (!MayJoin(seed))
            return null;
        checker.Select([]);
        _members.Clear();
        _decisions.Clear();
        _isBarred.Clear();
        _barred.Clear();
        _initialCount = 0;
        Include(seed);
        (int Member, int Adder) cursor = (0, 0);
        for (int deadEnds = 0; deadEnds < MaxDeadEnds + _members.Count && checker.Work < end;)
        {
            if (NextThreat(ref cursor) is not { } threat)
            {
                _members.SortDistinct();
                return _members.Count > 1 ? _members.ToArray() : null;
            }

            Decision decision = new(cursor, Options(threat), _members.Count, _barred.Count);
            deadEnds += decision.Options.Count == 0 ? 1 : 0;
            while (decision.Options.Count == 0)
            {
                if (_decisions.Count == 0)
                    return null;
                decision = _decisions.Pop();
            }

            Undo(decision);
            cursor = decision.Cursor;
            Include(decision.Options.Pop());
            _decisions.Push(decision);
        }

        return null;
    }

    private Threat? NextThreat(ref (int Member, int Adder) cursor)
    {
        for (; cursor.Member < _members.Count; cursor = (cursor.Member + 1, 0))
        {
            int literal = Literals.Positive(_members[cursor.Member]);
            for (ReadOnlySpan<int> adders = checker.Achievers[literal]; cursor.Adder < adders.Length; cursor.Adder++)
            {
                AtomOperator action = checker.Visit(adders[cursor.Adder]);
                foreach (AtomEffect effect in action.Effects)
                {
                    if (effect.Literal == literal && !checker.IsBalanced(action, effect))
                        return new Threat(action, effect);
                }
            }
        }

        return null;
    }

    /// <summary>The atoms that could answer a threat, with those that are in no group yet last, to be tried first.</summary>
    private IntList Options(Threat threat)
    {
        GroupChecker.FindConsumed(threat, _consumed);
        int[] consumed = _consumed.ToArray();
        IntList options = new();
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (int atom in consumed)
            {
                if (groups.Of(atom).IsEmpty == (pass == 1) && !_isBarred[atom] && !(task.Atoms[atom].IsInitial && _initialCount > 0) && MayJoin(atom))
                    options.Add(atom);
            }
        }

        return options;
    }

    private bool MayJoin(int atom) => _mayJoin[atom] ??= !task.Atoms[atom].IsVarying && !IsEverFree(atom);

    /// <summary>Whether some operator adds the atom and uses up nothing.</summary>
    private bool IsEverFree(int atom)
    {
        foreach (int index in checker.Achievers[Literals.Positive(atom)])
        {
            AtomOperator action = checker.Visit(index);
            foreach (AtomEffect effect in action.Effects)
            {
                if (effect.Literal != Literals.Positive(atom))
                    continue;
                GroupChecker.FindConsumed(new Threat(action, effect), _consumed);
                if (_consumed.Count == 0)
                    return true;
            }
        }

        return false;
    }

    private void Include(int atom)
    {
        checker.IsMember.Add(atom);
        _members.Add(atom);
        _initialCount += task.Atoms[atom].IsInitial ? 1 : 0;
        foreach (int index in checker.Achievers[Literals.Positive(atom)])
        {
            foreach (AtomEffect effect in checker.Visit(index).Effects)
            {
                if (!effect.IsDelete && !effect.IsConditional && _isBarred.Add(effect.Atom))
                    _barred.Add(effect.Atom);
            }
        }
    }

    private void Undo(Decision decision)
    {
        while (_members.Count > decision.MemberCount)
        {
            int atom = _members.Pop();
            checker.IsMember.Remove(atom);
            _initialCount -= task.Atoms[atom].IsInitial ? 1 : 0;
        }

        while (_barred.Count > decision.BarredCount)
            _isBarred.Remove(_barred.Pop());
    }

    private sealed record Decision((int Member, int Adder) Cursor, IntList Options, int MemberCount, int BarredCount);
}
