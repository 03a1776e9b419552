using System.ComponentModel;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using OspCompiled.CompilerServices;

namespace OspCompiled;

/// <summary>
/// Makes a problem of a compiled domain at run time, with no PDDL text. The generated <c>ProblemBuilder</c> adds a method
/// for each type of object and each cost function. A builder is for one thread at a time.
/// </summary>
public abstract class ProblemBuilderBase
{
    private readonly DomainSchema _schema;
    private readonly ObjectIndex _objects;
    private readonly HashSet<string> _declaredNames;
    private readonly UtilityTally _tally = new();
    private readonly OrderedDictionary<GroundAtom, bool> _facts = [], _goal = [];
    private readonly OrderedDictionary<GroundAtom, decimal> _values = [], _utilities = [];

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected ProblemBuilderBase(GeneratedDomain domain)
    {
        _schema = domain.Schema;
        _objects = new ObjectIndex(_schema.Lifted, _schema.Constants);
        _declaredNames = [.. _schema.Constants.Select(constant => constant.Name)];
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

    /// <summary>Grounds the problem. The builder can go on to make another.</summary>
    /// <exception cref="PddlException">The problem is past a limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public PlanningProblem Build(GroundingOptions? options = null, CancellationToken cancellationToken = default)
    {
        var problem = new LiftedProblem(
            "problem",
            _schema.Lifted,
            [.. _objects.All.Select(item => item.Declaration)],
            [.. _facts.Keys],
            Values(_values),
            Values(_utilities),
            _goal.Count == 0 ? null : new LiftedGoal(new Formula.And([.. _goal.Select(Literal)]), 0, default),
            Budget,
            UseCosts,
            IsClassical: _goal.Count > 0 && _utilities.Count == 0,
            default);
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
        _values[Ground(function, _schema.Lifted.Functions[function].Parameters, arguments)] = Amounts.Exact(Amounts.NotNegative(value));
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

    private GroundAtom Ground(int predicate, in Atom fact) => Ground(predicate, _schema.Lifted.Predicates[predicate].Parameters, fact.Arguments);

    private GroundAtom Ground(int symbol, ImmutableArray<Parameter> parameters, ReadOnlySpan<PddlObject> arguments)
    {
        var indices = ImmutableArray.CreateBuilder<int>(arguments.Length);
        for (int index = 0; index < arguments.Length; index++)
            indices.Add(_objects.IndexOf(arguments[index], parameters[index]));
        return new GroundAtom(symbol, indices.MoveToImmutable());
    }
}
