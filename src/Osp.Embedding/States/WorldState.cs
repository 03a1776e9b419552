using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;

namespace OspCompiled;

/// <summary>The facts and numbers of a problem's world at one moment. It can be read, edited and stepped forward, and is for one thread at a time.</summary>
/// <remarks>
/// A state runs the domain as it is written, so it also knows the facts and actions that the search has no use for.
/// Reading, editing, copying and applying allocate nothing once warm.
/// </remarks>
public sealed class WorldState
{
    private readonly ProblemFacts _facts;
    private readonly ProblemScope _scope;
    private bool _isDerived;

    internal WorldState(ProblemFacts facts)
    {
        (_facts, _scope, Atoms, Fluents) = (facts, facts.Scope, new KeySet(facts.Atoms), new FluentValues(facts));
        Reset();
    }

    /// <summary>Whether the hard goal holds; true when there is none. A planner's start state has the planner's goal, any other the problem's.</summary>
    public bool IsGoal => (Owner is { Goal.KeepsOwn: false } || Derived().IsGoal) && Owner?.Goal.RequirementsHold(this) != false;

    /// <summary>The planner's situation, for its own states.</summary>
    internal Circumstances? Owner { get; init; }

    /// <summary>The true atoms. The derived ones are right only after <see cref="Derived"/>.</summary>
    internal KeySet Atoms { get; }

    internal FluentValues Fluents { get; }

    /// <summary>Rises with each change.</summary>
    internal long Version { get; private set; }

    private Simulator Simulator => field ??= new Simulator(_facts, Atoms, Fluents);

    /// <summary>Whether an atom is true. Setting one changes no other: to move something, clear its old place too.</summary>
    /// <exception cref="ArgumentException">The problem has no such object or predicate, or a derived atom is set.</exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1043", Justification = "A state is a map from atoms to truth.")]
    public bool this[in Atom atom]
    {
        get => Holds(_scope.FillAtom(stackalloc int[atom.Arguments.Length + 1], atom));
        set
        {
            _ = _scope.Schema.BasicPredicateOf(atom);
            ReadOnlySpan<int> key = _scope.FillAtom(stackalloc int[atom.Arguments.Length + 1], atom);
            if ((value ? Atoms.Intern(key) : Atoms.Find(key)) is >= 0 and int id && Atoms.Set(id, value))
                Changed();
        }
    }

    /// <summary>The value of a numeric fluent, or null if it has none. The state holds fractions exactly, and gives the nearest decimal.</summary>
    /// <exception cref="ArgumentException">The problem has no such object or function, or the number is too large.</exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1043", Justification = "A state is a map from fluents to numbers.")]
    public decimal? this[in FluentTerm fluent]
    {
        get => Fluents[Fluents.Find(_scope.FillTerm(stackalloc int[fluent.Call.Arguments.Length + 1], fluent))]?.ToDecimal();
        set
        {
            Rational? exact = value is { } number ? Amounts.ToRational(number) : (Rational?)null;
            int term = Fluents.Intern(_scope.FillTerm(stackalloc int[fluent.Call.Arguments.Length + 1], fluent));
            Fluents[term] = term == _facts.CostTerm ? exact ?? throw new ArgumentNullException(nameof(value), "(total-cost) always has a value.") : exact;
            Changed();
        }
    }

    /// <summary>Every true atom, static and derived ones included.</summary>
    public IReadOnlyList<Atom> GetTrueAtoms()
    {
        Derived();
        List<Atom> atoms = [];
        for (int id = Atoms.Next(0); id >= 0; id = Atoms.Next(id + 1))
            atoms.Add(_scope.AtomOf(Atoms.KeyOf(id)));
        return atoms;
    }

    /// <summary>Every step that applies, whatever it costs.</summary>
    public IReadOnlyList<PlanStep> GetApplicableSteps() => Derived().Applicable();

    /// <summary>What a step would cost here; null when it does not apply. A planner's start state has the planner's costs, any other the problem's.</summary>
    public decimal? CostOf(PlanStep step) => Derived().Try(step) is { } cost ? Owner?.Costs.Get(step) ?? cost : null;

    /// <summary>Whether a step applies.</summary>
    public bool CanApply(PlanStep step) => CostOf(step) is not null;

    /// <summary>Why a step does not apply, such as "the precondition (at kite base) does not hold"; null when it does.</summary>
    public string? WhyNot(PlanStep step)
    {
        if (CanApply(step))
            return null;

        HashSet<GroundAtom> facts = [];
        for (int id = Atoms.Next(0); id >= 0; id = Atoms.Next(id + 1))
            facts.Add(new GroundAtom(Atoms.KeyOf(id)[0], [.. Atoms.KeyOf(id)[1..]]));
        Span<int> key = _scope.FillStep(new int[step.Arguments.Length + 1], step);
        var action = new GroundAction(key[0], [.. key[1..]]);
        Dictionary<GroundAtom, Rational> values = [];
        LiftedProblem problem = _scope.Lifted;
        foreach (var (id, value) in Fluents)
        {
            var term = new GroundAtom(Fluents.KeyOf(id)[0], [.. Fluents.KeyOf(id)[1..]]);
            if (value is null)
                problem = problem with { FunctionValues = problem.FunctionValues.RemoveAll(known => known.Atom.Equals(term)) };
            else
                values[term] = value.Value;
        }

        return new LiftedInterpreter(problem).Apply(new LiftedState(facts, values), action).Failure;
    }

    /// <summary>Changes the state as a step does, and returns the step's cost.</summary>
    /// <exception cref="InvalidOperationException">The step does not apply. The message says why, and the state is unchanged.</exception>
    public decimal Apply(PlanStep step) =>
        TryApply(step, out decimal cost) ? cost : throw new InvalidOperationException($"{step} does not apply: {WhyNot(step)}.");

    /// <summary>Changes the state as a step does, if it applies.</summary>
    public bool TryApply(PlanStep step, out decimal cost)
    {
        decimal? price = CostOf(step);
        cost = price ?? 0;
        if (price is null)
            return false;
        Simulator.Apply();
        Changed();
        return true;
    }

    /// <summary>Goes back to the problem's initial state.</summary>
    public void Reset()
    {
        Atoms.CopyFrom(_facts.Initial);
        Fluents.Reset();
        Changed();
    }

    /// <summary>Becomes equal to another state of the same problem.</summary>
    public void CopyFrom(WorldState source)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (source._facts != _facts)
            throw new ArgumentException("The state belongs to another problem.", nameof(source));
        if (source == this)
            return;
        Atoms.CopyFrom(source.Atoms);
        Fluents.CopyFrom(source.Fluents);
        Changed();
        _isDerived = source._isDerived;
    }

    /// <summary>An equal state that changes on its own.</summary>
    public WorldState Clone()
    {
        var clone = new WorldState(_facts);
        clone.CopyFrom(this);
        return clone;
    }

    /// <summary>The true atoms as PDDL.</summary>
    public override string ToString() => string.Join(' ', GetTrueAtoms().Select(atom => atom.ToString()).Order(StringComparer.Ordinal));

    internal bool Holds(ReadOnlySpan<int> key)
    {
        if (_scope.Schema.IsDerived(key[0]))
            Derived();
        return Atoms.Contains(key);
    }

    /// <summary>The simulator, with the derived atoms brought up to date.</summary>
    internal Simulator Derived()
    {
        if (!_isDerived && _facts.LastStratum >= 0)
            Simulator.Derive();
        _isDerived = true;
        return Simulator;
    }

    private void Changed() => (_isDerived, Version) = (false, Version + 1);
}
