using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;

namespace Osp.Pddl.Simplification;

/// <summary>Drops what asks for two atoms of a mutex group, and the negations and deletes of atoms that a group shows to be false.</summary>
internal sealed class MutexPruning
{
    private readonly MutexGroups _groups;
    private readonly Marks _isHeld;
    private readonly int[] _holders;
    private readonly IntList _held = new();
    private readonly IntList _kept = new();
    private readonly EffectList _effects = new();
    private bool _hasDropped;

    private MutexPruning(MutexGroups groups)
    {
        _groups = groups;
        _isHeld = new Marks(groups.Count);
        _holders = new int[groups.Count];
    }

    /// <summary>Whether any operator, effect or axiom was dropped.</summary>
    public static bool Run(AtomTask task, MutexGroups groups)
    {
        MutexPruning pruning = new(groups);
        task.Operators.RemoveAll(action =>
        {
            task.Meter.Poll();
            return !pruning.TryRewrite(action);
        });
        task.RewriteAxiomsAndGoal(conjunction =>
        {
            pruning.Forget(0);
            return pruning.Assume(conjunction);
        });
        return pruning._hasDropped;
    }

    private bool TryRewrite(AtomOperator action)
    {
        Forget(0);
        if (Assume(action.Preconditions) is not { } preconditions)
            return false;
        action.Preconditions = preconditions;
        int mark = _held.Count;
        bool changed = false;
        _effects.Clear();
        foreach (AtomEffect effect in action.Effects)
        {
            int[]? conditions = effect.IsConditional ? Assume(effect.Conditions) : effect.Conditions;
            if (effect.IsDelete && IsExcluded(effect.Atom))
                conditions = null;
            changed |= conditions != effect.Conditions;
            if (conditions is not null)
                _effects.Add(effect.Literal, conditions);
            Forget(mark);
        }

        if (changed)
            action.Effects = _effects.Under(preconditions);
        _hasDropped |= changed;
        return true;
    }

    /// <summary>Takes a conjunction as true, on top of what is assumed. Gives the part of it that is not implied, or null if it cannot hold.</summary>
    private int[]? Assume(int[] conjunction)
    {
        foreach (int literal in conjunction)
        {
            int atom = Literals.AtomOf(literal);
            foreach (int group in Literals.IsNegative(literal) ? [] : _groups.Of(atom))
            {
                if (_isHeld.Add(group))
                {
                    _holders[group] = atom;
                    _held.Add(group);
                }
                else if (_holders[group] != atom)
                {
                    _hasDropped = true;
                    return null;
                }
            }
        }

        _kept.Clear();
        foreach (int literal in conjunction)
        {
            if (!Literals.IsNegative(literal) || !IsExcluded(Literals.AtomOf(literal)))
                _kept.Add(literal);
        }

        return _kept.Count == conjunction.Length ? conjunction : _kept.ToArray();
    }

    private bool IsExcluded(int atom)
    {
        foreach (int group in _groups.Of(atom))
        {
            if (_isHeld[group] && _holders[group] != atom)
                return true;
        }

        return false;
    }

    private void Forget(int mark)
    {
        while (_held.Count > mark)
            _isHeld.Remove(_held.Pop());
    }
}
