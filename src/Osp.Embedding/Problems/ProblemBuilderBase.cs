using System.ComponentModel;
using Osp.Model.Numeric;
using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using OspCompiled.CompilerServices;

namespace OspCompiled;

/// <summary>
/// Makes a problem of a compiled domain at run time, with no PDDL text. The generated <c>ProblemBuilder</c> adds a method
/// for each type of object and each function. A builder is for one thread at a time.
/// </summary>
public abstract class ProblemBuilderBase
{
    private readonly DomainSchema _schema;
    private readonly ObjectIndex _objects;
    private readonly HashSet<string> _declaredNames;
    private readonly UtilityTally _tally = new();
    private readonly OrderedDictionary<GroundAtom, bool> _facts = [], _goal = [];
    private readonly OrderedDictionary<GroundAtom, decimal> _values = [], _utilities = [];
    private readonly List<Formula> _limits = [];
    private readonly MetricBuilder _metric = new();
    private readonly HashSet<int> _costFunctions;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected ProblemBuilderBase(GeneratedDomain domain)
    {
        _schema = domain.Schema;
        _objects = new ObjectIndex(_schema.Lifted, _schema.Constants);
        _declaredNames = [.. _schema.Constants.Select(constant => constant.Name)];
        _costFunctions = FactChecker.CostFunctions(_schema.Lifted);
        UseCosts = _schema.Lifted.Actions.Any(action => action.HasCosts);
    }

    /// <summary>The most that a plan may cost; null, the default, for no limit.</summary>
    public decimal? Budget { get; set => field = value is { } budget ? Amounts.NotNegative(budget) : null; }

    /// <summary>Whether an action costs what it adds to <c>total-cost</c> rather than 1. It starts true if the domain has costs.</summary>
    public bool UseCosts { get; set; }

    /// <summary>Adds an object of no particular type.</summary>
    /// <exception cref="ArgumentException">The name is empty, or another object has it in any letter case.</exception>
    public PddlObject AddObject(string name) => AddObject(name, 0);

    /// <summary>Makes facts true at the start.</summary>
    public void Add(params ReadOnlySpan<Atom> facts)
    {
        foreach (ref readonly Atom fact in facts)
            _facts[Ground(_schema.BasicPredicateOf(fact), fact)] = true;
    }

    /// <summary>Says what it is worth to end with a fact true. A negative utility is a penalty.</summary>
    /// <exception cref="ArgumentOutOfRangeException">With this one, the utilities cannot be added exactly.</exception>
    public void SetUtility(in Atom fact, decimal utility)
    {
        GroundAtom atom = Ground(_schema.PredicateOf(fact), fact);
        utility = Amounts.Exact(utility);
        _tally.Replace(_utilities.GetValueOrDefault(atom), utility);
        _utilities[atom] = utility;
    }

    /// <summary>Adds to the hard goal that a fact is true, or false, at the end. With a goal and no utility, the cheapest plan is the best.</summary>
    public void Require(in Atom fact, bool value = true)
    {
        GroundAtom atom = Ground(_schema.PredicateOf(fact), fact);
        if (!_goal.TryAdd(atom, value) && _goal[atom] != value)
            throw new ArgumentException($"The goal already asks for {fact} to be {(value ? "false" : "true")}.", nameof(fact));
    }

    /// <summary>Adds to the hard goal that a fluent ends within limits; null is no limit.</summary>
    public void RequireWithin(in FluentTerm fluent, decimal? atLeast, decimal? atMost)
    {
        Quantity.Call term = Call(fluent);
        if (atLeast is { } least)
            _limits.Add(new Formula.Compare(Signs.Zero | Signs.Positive, term, new Quantity.Number(Amounts.Exact(least)), default));
        if (atMost is { } most)
            _limits.Add(new Formula.Compare(Signs.Zero | Signs.Negative, term, new Quantity.Number(Amounts.Exact(most)), default));
    }

    /// <summary>Adds a preference that a fact is true, or false, at the end. It counts once <see cref="WeighPreference"/> gives its name a weight.</summary>
    public void Prefer(string name, in Atom fact, bool value = true) =>
        _metric.Preferences.Add(new LiftedPreference(PddlObject.Lower(name), [], Literal(new(Ground(_schema.PredicateOf(fact), fact), value))));

    /// <summary>Says what each violation of a preference, of the goal or of an action, adds to the metric. A builder's metric is minimised.</summary>
    public void WeighPreference(string name, decimal weight) => _metric.Weigh(PddlObject.Lower(name), weight);

    /// <summary>Says what each unit that a fluent ends with adds to the metric. A negative weight rewards it.</summary>
    public void WeighFluent(in FluentTerm fluent, decimal weight) => _metric.Weigh(Ground(fluent), weight);

    /// <summary>Says what each unit of <c>total-cost</c> adds to the metric.</summary>
    public void WeighCost(decimal weight) => _metric.Weigh(LiftedFunction.TotalCostTerm, weight);

    /// <summary>Grounds the problem. The builder can go on to make another.</summary>
    /// <exception cref="PddlException">The problem is past a limit.</exception>
    /// <exception cref="InvalidOperationException">It has both utilities and weights, or a weight for a preference that it lacks.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public PlanningProblem Build(GroundingOptions? options = null, CancellationToken cancellationToken = default)
    {
        LiftedMetric? metric = _metric.Build(_schema.Lifted);
        if (metric is not null && _utilities.Count > 0)
            throw new InvalidOperationException("A problem has one objective: give it utilities or weights, not both.");
        bool hasGoal = _goal.Count + _limits.Count > 0;
        var problem = new LiftedProblem(
            "problem",
            _schema.Lifted,
            [.. _objects.All.Select(item => item.Declaration)],
            [.. _facts.Keys],
            Values(_values),
            Values(_utilities),
            hasGoal || _metric.Preferences.Count > 0 ? new LiftedGoal(new Formula.And([.. _goal.Select(Literal), .. _limits]), 0, default) { Preferences = [.. _metric.Preferences] } : null,
            Budget,
            UseCosts,
            IsClassical: hasGoal && _utilities.Count == 0 && metric is null,
            default)
        {
            Metric = metric,
        };
        return PlanningProblem.Ground(new ProblemScope(_schema, problem, [.. _objects.All]), options ?? GroundingOptions.Default, new DiagnosticBag(), cancellationToken);
    }

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected PddlObject AddObject(string name, int type)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var wanted = new PddlObject(_schema.Lifted, name, [type]);
        if (Array.Find(_objects.Named(wanted.LowerName), wanted.MayShareType) is { } taken)
            throw new ArgumentException($"There is already an object '{taken}'.", nameof(name));

        // The translator tells objects apart by their declared names.
        string declared = wanted.LowerName;
        while (!_declaredNames.Add(declared))
            declared += ":" + _schema.Lifted.Types[type].Name;
        var item = new PddlObject(_schema.Lifted, new LiftedObject(declared, [type]), _objects.All.Count, name);
        _objects.Add(item);
        return item;
    }

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void SetValue(int function, ReadOnlySpan<PddlObject> arguments, decimal value)
    {
        PddlObject.ThrowIfMissing(arguments, _schema.Lifted.Functions[function].Name);
        _values[Ground(function, _schema.Lifted.Functions[function].Parameters, arguments)] = Amounts.Exact(_costFunctions.Contains(function) ? Amounts.NotNegative(value) : value);
    }

    private static ImmutableArray<AtomValue> Values(OrderedDictionary<GroundAtom, decimal> values)
    {
        var list = ImmutableArray.CreateBuilder<AtomValue>(values.Count);
        foreach (var (atom, value) in values)
            list.Add(new AtomValue(atom, value, default));
        return list.MoveToImmutable();
    }

    private static Formula Literal(KeyValuePair<GroundAtom, bool> literal)
    {
        var atom = new Formula.Atom(literal.Key.Symbol, ImmutableArray.CreateRange(literal.Key.Arguments, item => new Term(item, IsVariable: false)));
        return literal.Value ? atom : new Formula.Not(atom);
    }

    private Quantity.Call Call(in FluentTerm fluent) => MetricBuilder.Call(Ground(fluent));

    private GroundAtom Ground(in FluentTerm fluent)
    {
        int function = _schema.Function(fluent.Function, fluent.Call.Arguments.Length);
        return Ground(function, _schema.ParametersOf(function), fluent.Call.Arguments);
    }

    private GroundAtom Ground(int predicate, in Atom fact) => Ground(predicate, _schema.Lifted.Predicates[predicate].Parameters, fact.Arguments);

    private GroundAtom Ground(int symbol, ImmutableArray<Parameter> parameters, ReadOnlySpan<PddlObject> arguments)
    {
        var indices = ImmutableArray.CreateBuilder<int>(arguments.Length);
        for (int index = 0; index < arguments.Length; index++)
            indices.Add(_objects.IndexOf(arguments[index], parameters[index]));
        return new GroundAtom(symbol, indices.MoveToImmutable());
    }
}
