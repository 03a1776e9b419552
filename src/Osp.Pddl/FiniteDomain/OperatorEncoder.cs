using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;

namespace Osp.Pddl.FiniteDomain;

/// <summary>An operator over variables that has no name or cost yet.</summary>
internal sealed record Draft(AtomOperator Source, Fact[] Preconditions, Effect[] Effects);

/// <summary>Turns adds and deletes into assignments. Deletes come first, so that an add wins.</summary>
internal sealed class OperatorEncoder(AtomTask task, MutexGroups groups, VariableMap map, ConditionEncoder conditions)
{
    private readonly GroupChanges _changes = new(task, groups);
    private readonly Marks _isEmptied = new(map.Sets.Count);
    private readonly List<Effect> _effects = [];
    private readonly List<Fact[]> _alternatives = [];

    public List<Draft> Encode()
    {
        List<Draft> drafts = new(task.Operators.Count);
        int blamed = -1;
        foreach (AtomOperator action in task.Operators)
        {
            task.Meter.Poll();
            if (action.Action != blamed)
            {
                blamed = action.Action;
                task.Meter.Subject = new Subject("action", task.Table.Problem.Domain.Actions[blamed].Name, task.Table.Problem.Domain.Actions[blamed].Span);
            }

            Effect[] effects = EncodeEffects(action);
            conditions.Encode(action.Preconditions, _alternatives);
            foreach (Fact[] preconditions in _alternatives)
            {
                task.Meter.Store(effects.Length + (preconditions.Length / 2));
                drafts.Add(new Draft(action, preconditions, effects));
            }

            task.Meter.CheckOperators(drafts.Count);

            // Only its name and cost are needed from here on, and a large task should not be held twice.
            (action.Preconditions, action.Effects) = ([], []);
        }

        return drafts;
    }

    private Effect[] EncodeEffects(AtomOperator action)
    {
        _effects.Clear();
        _isEmptied.Clear();
        map.Read(action);
        bool hasReadChanges = false;
        foreach (AtomEffect delete in action.Effects)
        {
            int variable = map.VariableOf(delete.Atom);
            if (!delete.IsDelete || variable < 0 || _isEmptied[variable] || map.IsReplaced(delete))
                continue;
            bool isSafe = map.Sets[variable].Atoms.Length == 1 || action.Preconditions.Has(Literals.Positive(delete.Atom));
            if (!isSafe && !hasReadChanges)
            {
                _changes.Read(action);
                hasReadChanges = true;
            }

            if (isSafe ? !delete.IsConditional : _changes.Clears(map.Sets[variable].Group))
            {
                _isEmptied.Add(variable);
                Assign(new Fact(variable, 0), []);
            }
            else
            {
                // Another of the variable's atoms may be the true one, and must stay.
                Assign(new Fact(variable, 0), delete.Conditions, isSafe ? -1 : delete.Atom);
            }
        }

        foreach (AtomEffect add in action.Effects)
        {
            if (!add.IsDelete && map.VariableOf(add.Atom) >= 0)
                Assign(map.FactOf(add.Atom), add.Conditions);
        }

        return [.. _effects];
    }

    private void Assign(Fact fact, int[] when, int extraAtom = -1)
    {
        if (when.Length == 0 && extraAtom < 0)
        {
            _effects.Add(new Effect(fact, []));
            return;
        }

        conditions.Encode(when, _alternatives, ConditionEncoder.MaxAlternatives, extraAtom);
        foreach (Fact[] facts in _alternatives)
        {
            task.Meter.Store(2 + (facts.Length / 2));
            _effects.Add(new Effect(fact, ImmutableCollectionsMarshal.AsImmutableArray(facts)));
        }
    }
}
