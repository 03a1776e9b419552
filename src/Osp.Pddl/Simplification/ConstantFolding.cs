using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Simplification;

/// <summary>
/// Finds the literals that can hold, by relaxed reachability, and removes the atoms of which only one can.
/// The reached literals are closed under the operators, so the result holds from any start state made of them.
/// </summary>
internal sealed class ConstantFolding
{
    // Each further round only finds constants behind one more negated derived atom.
    private const int MaxRounds = 8;

    private readonly AtomTask _task;
    private readonly AtomInfo[] _atoms;
    private readonly IntList _kept = new();
    private readonly EffectList _effects = new();

    private ConstantFolding(AtomTask task)
    {
        _task = task;
        _atoms = task.Atoms;
    }

    /// <summary>Whether any atom turned out constant.</summary>
    public static bool Run(AtomTask task)
    {
        ConstantFolding folding = new(task);
        for (int round = 0; round < MaxRounds; round++)
        {
            bool foundBasic = folding.MarkUnreachable();
            bool foundDerived = task.Axioms.Count > 0 && folding.MarkAlwaysDerived();
            if (!foundBasic && !foundDerived)
                return round > 0;
            folding.Rewrite();
            if (!foundDerived)
                break;
        }

        return true;
    }

    private bool MarkUnreachable()
    {
        int firstOperator = _atoms.Length * 2;
        HornClauses reached = new(firstOperator + _task.Operators.Count, _task.BorrowPairs());
        for (int index = 0; index < _task.Operators.Count; index++)
        {
            _task.Meter.Poll();
            AtomOperator action = _task.Operators[index];
            reached.Add(firstOperator + index, action.Preconditions);
            foreach (AtomEffect effect in action.Effects)
            {
                if (effect.IsConditional)
                    reached.Add(effect.Literal, effect.Conditions, firstOperator + index);
            }
        }

        AddAxioms(reached);
        for (int atom = 0; atom < _atoms.Length; atom++)
        {
            if (_atoms[atom].IsInitial || _atoms[atom].IsVarying)
                reached.Reach(Literals.Positive(atom));
            if (!_atoms[atom].IsInitial || _atoms[atom].IsVarying)
                reached.Reach(Literals.Negative(atom));
        }

        while (reached.TryDraw(out int node))
        {
            _task.Meter.Poll();
            foreach (AtomEffect effect in node >= firstOperator ? _task.Operators[node - firstOperator].Effects : [])
            {
                if (!effect.IsConditional)
                    reached.Reach(effect.Literal);
            }
        }

        bool found = false;
        for (int atom = 0; atom < _atoms.Length; atom++)
        {
            if (!reached[Literals.Positive(atom)] || !reached[Literals.Negative(atom)])
                found |= Mark(atom, reached[Literals.Positive(atom)] ? AtomRole.AlwaysTrue : AtomRole.NeverTrue);
        }

        return found;
    }

    private bool MarkAlwaysDerived()
    {
        HornClauses certain = new(_atoms.Length * 2, _task.BorrowPairs());
        AddAxioms(certain);
        for (int literal = 0; literal < _atoms.Length * 2; literal++)
        {
            if (IsAlwaysTrue(literal))
                certain.Reach(literal);
        }

        bool found = false;
        while (certain.TryDraw(out int literal))
            found |= Mark(Literals.AtomOf(literal), AtomRole.AlwaysTrue);
        return found;
    }

    private void AddAxioms(HornClauses clauses)
    {
        foreach (AtomAxiom axiom in _task.Axioms)
        {
            _task.Meter.Poll();
            clauses.Add(Literals.Positive(axiom.Head), axiom.Conditions);
        }
    }

    private bool Mark(int atom, AtomRole role)
    {
        if (_atoms[atom].Role != AtomRole.Fact)
            return false;
        _atoms[atom].Role = role;
        return true;
    }

    private bool IsAlwaysTrue(int literal) =>
        _atoms[Literals.AtomOf(literal)].Role == (Literals.IsNegative(literal) ? AtomRole.NeverTrue : AtomRole.AlwaysTrue);

    private bool IsConstant(int atom) => _atoms[atom].Role is AtomRole.NeverTrue or AtomRole.AlwaysTrue;

    private void Rewrite()
    {
        _task.Operators.RemoveAll(action => !TryRewrite(action));
        _task.Axioms.RemoveAll(axiom => IsConstant(axiom.Head));
        _task.RewriteAxiomsAndGoal(Fold);
    }

    private bool TryRewrite(AtomOperator action)
    {
        _task.Meter.Poll();
        if (Fold(action.Preconditions) is not { } preconditions)
            return false;
        action.Preconditions = preconditions;
        bool changed = false;
        _effects.Clear();
        foreach (AtomEffect effect in action.Effects)
        {
            int[]? conditions = IsConstant(effect.Atom) ? null : Fold(effect.Conditions);
            changed |= conditions != effect.Conditions;
            if (conditions is not null)
                _effects.Add(effect.Literal, conditions);
        }

        if (changed)
            action.Effects = _effects.Under(preconditions);
        return true;
    }

    private int[]? Fold(int[] conjunction)
    {
        _kept.Clear();
        foreach (int literal in conjunction)
        {
            if (!IsConstant(Literals.AtomOf(literal)))
                _kept.Add(literal);
            else if (!IsAlwaysTrue(literal))
                return null;
        }

        return _kept.Count == conjunction.Length ? conjunction : _kept.ToArray();
    }
}
