using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>
/// Runs the domain's own actions and rules on a set of atoms, in place. It does not use the ground task,
/// so it is right for actions and facts that grounding dropped.
/// </summary>
internal sealed class Simulator(ProblemFacts facts, KeySet atoms)
{
    private readonly ProblemScope _scope = facts.Scope;
    private readonly LiftedDomain _domain = facts.Scope.Schema.Lifted;
    private readonly Matcher _matcher = new(facts.Scope, atoms);
    private readonly List<int> _deleted = [], _added = [];
    private readonly bool _changesFluents = facts.Scope.Schema.Lifted.Actions.Any(action => !action.Updates.IsEmpty);
    private LiftedAction? _accepted;

    public bool IsGoal => _scope.Lifted.Goal is not { } goal || _matcher.Holds(goal.Condition);

    /// <summary>Binds a step, and gives its cost if it applies.</summary>
    public decimal? Try(PlanStep step)
    {
        ThrowIfFluentsChange();
        ArgumentNullException.ThrowIfNull(step);
        ReadOnlySpan<int> key = _scope.FillStep(stackalloc int[step.Arguments.Length + 1], step);
        foreach (int index in _scope.Schema.NamesakesOf(key[0]))
        {
            _accepted = _domain.Actions[index];
            bool fits = _accepted.Parameters.Length == step.Arguments.Length;
            for (int slot = 0; fits && slot < step.Arguments.Length; slot++)
                fits = _matcher.Admits(_accepted.Parameters[slot], _matcher.Binding[slot] = key[slot + 1]);
            if (fits && _matcher.Holds(_accepted.Precondition))
                return CostOf(_accepted);
        }

        return null;
    }

    /// <summary>Makes the effects of the step that <see cref="Try"/> has just accepted.</summary>
    public void Apply()
    {
        _deleted.Clear();
        _added.Clear();
        foreach (LiftedEffect effect in _accepted!.Effects)
        {
            for (bool fires = _matcher.First(effect.Variables, effect.Condition); fires; fires = _matcher.Next(effect.Variables, effect.Condition))
            {
                ReadOnlySpan<int> key = _matcher.Key(effect.Atom.Predicate, effect.Atom.Arguments);
                if (!effect.IsDelete)
                    _added.Add(atoms.Intern(key));
                else if (atoms.Find(key) is >= 0 and int id)
                    _deleted.Add(id);
            }
        }

        foreach (int id in _deleted)
            atoms.Set(id, false);
        foreach (int id in _added)
            atoms.Set(id, true);
    }

    public List<PlanStep> Applicable()
    {
        ThrowIfFluentsChange();
        List<PlanStep> steps = [];
        for (int index = 0; index < _domain.Actions.Length; index++)
        {
            LiftedAction action = _domain.Actions[index];
            for (bool found = _matcher.First(action.Parameters, action.Precondition); found; found = _matcher.Next(action.Parameters, action.Precondition))
            {
                if (CostOf(action) is not null)
                    steps.Add(_scope.StepOf(_matcher.Key(index, action.Parameters.Length)));
            }
        }

        return steps;
    }

    /// <summary>Recomputes the derived atoms from the others.</summary>
    public void Derive()
    {
        for (int id = atoms.Next(0); id >= 0; id = atoms.Next(id + 1))
        {
            if (_scope.Schema.IsDerived(atoms.KeyOf(id)[0]))
                atoms.Set(id, false);
        }

        for (int stratum = 0; stratum <= facts.LastStratum; stratum++)
        {
            for (bool changed = true; changed;)
            {
                changed = false;
                foreach (LiftedRule rule in _domain.Rules)
                    changed |= _domain.Predicates[rule.Predicate].Stratum == stratum && Fire(rule);
            }
        }
    }

    private void ThrowIfFluentsChange()
    {
        if (_changesFluents)
            throw Matcher.NoNumbers();
    }

    private bool Fire(LiftedRule rule)
    {
        bool changed = false;
        for (bool found = _matcher.First(rule.Parameters, rule.Body); found; found = _matcher.Next(rule.Parameters, rule.Body))
            changed |= atoms.Set(atoms.Intern(_matcher.Key(rule.Predicate, rule.Parameters.Length)), true);
        return changed;
    }

    private decimal? CostOf(LiftedAction action)
    {
        if (!_scope.Lifted.UsesCosts)
            return 1;

        decimal total = 0;
        foreach (LiftedCost cost in action.Costs)
        {
            for (bool due = _matcher.First(cost.Variables, cost.Condition); due; due = _matcher.Next(cost.Variables, cost.Condition))
            {
                if ((cost.Function < 0 ? cost.Amount : facts.ValueOf(_matcher.Key(cost.Function, cost.Arguments))) is not { } amount)
                    return null;
                total += amount;
            }
        }

        return total;
    }
}
