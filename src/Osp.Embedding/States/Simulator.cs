using Osp.Model.Numeric;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>
/// Runs the domain's own actions and rules on a state, in place. It does not use the ground task,
/// so it is right for actions and facts that grounding dropped.
/// </summary>
internal sealed class Simulator
{
    private readonly ProblemFacts _facts;
    private readonly KeySet _atoms;
    private readonly ProblemScope _scope;
    private readonly LiftedDomain _domain;
    private readonly Matcher _matcher;
    private readonly StepArithmetic _arithmetic;
    private readonly List<int> _deleted = [], _added = [];
    private LiftedAction? _accepted;

    public Simulator(ProblemFacts facts, KeySet atoms, FluentValues fluents)
    {
        (_facts, _atoms, _scope, _domain, _matcher) = (facts, atoms, facts.Scope, facts.Scope.Schema.Lifted, new Matcher(facts.Scope, atoms, fluents));
        _arithmetic = new StepArithmetic(facts, _matcher, fluents);
    }

    public bool IsGoal => _scope.Lifted.Goal is not { } goal || _matcher.Holds(goal.Condition);

    /// <summary>That of the step that <see cref="Try"/> has just accepted.</summary>
    public Rational ExactCost => _arithmetic.ExactCost;

    public bool Holds(FormulaUtility utility) => _matcher.Holds(utility.Condition);

    /// <summary>Counts the preferences that the step which <see cref="Try"/> has just accepted violates.</summary>
    public void CountViolations(PlanTally tally) => Count(_accepted!.Preferences, tally);

    /// <summary>Counts the goal's violated preferences, and gives the metric of a plan that ends here, if it has a value.</summary>
    public Rational? Conclude(PlanTally tally)
    {
        Count(_scope.Lifted.Goal?.Preferences ?? [], tally);
        return _scope.Lifted.Metric is { } metric ? _matcher.Evaluate(metric.Value, tally) : null;
    }

    /// <summary>Binds a step, and gives its cost if it applies.</summary>
    public decimal? Try(PlanStep step)
    {
        ArgumentNullException.ThrowIfNull(step);
        ReadOnlySpan<int> key = _scope.FillStep(stackalloc int[step.Arguments.Length + 1], step);
        foreach (int index in _scope.Schema.NamesakesOf(key[0]))
        {
            _accepted = _domain.Actions[index];
            bool fits = _accepted.Parameters.Length == step.Arguments.Length;
            for (int slot = 0; fits && slot < step.Arguments.Length; slot++)
                fits = _matcher.Admits(_accepted.Parameters[slot], _matcher.Binding[slot] = key[slot + 1]);
            if (fits && _matcher.Holds(_accepted.Precondition) && CostOf(_accepted) is { } cost)
                return cost;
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
                    _added.Add(_atoms.Intern(key));
                else if (_atoms.Find(key) is >= 0 and int id)
                    _deleted.Add(id);
            }
        }

        _arithmetic.Commit();
        foreach (int id in _deleted)
            _atoms.Set(id, false);
        foreach (int id in _added)
            _atoms.Set(id, true);
    }

    public List<PlanStep> Applicable()
    {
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
        for (int id = _atoms.Next(0); id >= 0; id = _atoms.Next(id + 1))
        {
            if (_scope.Schema.IsDerived(_atoms.KeyOf(id)[0]))
                _atoms.Set(id, false);
        }

        for (int stratum = 0; stratum <= _facts.LastStratum; stratum++)
        {
            for (bool changed = true; changed;)
            {
                changed = false;
                foreach (LiftedRule rule in _domain.Rules)
                    changed |= _domain.Predicates[rule.Predicate].Stratum == stratum && Fire(rule);
            }
        }
    }

    private void Count(ImmutableArray<LiftedPreference> preferences, PlanTally tally)
    {
        foreach (var (name, variables, condition) in preferences)
        {
            for (bool found = _matcher.First(variables, condition, isMet: false); found; found = _matcher.Next(variables, condition, isMet: false))
                tally.Violate(name);
        }
    }

    private bool Fire(LiftedRule rule)
    {
        bool changed = false;
        for (bool found = _matcher.First(rule.Parameters, rule.Body); found; found = _matcher.Next(rule.Parameters, rule.Body))
            changed |= _atoms.Set(_atoms.Intern(_matcher.Key(rule.Predicate, rule.Parameters.Length)), true);
        return changed;
    }

    private decimal? CostOf(LiftedAction action) => _arithmetic.TryRun(action) ? _arithmetic.Cost : null;
}
