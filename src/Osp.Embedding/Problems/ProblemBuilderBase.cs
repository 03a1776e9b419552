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
    private readonly List<PddlObject> _objects;
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<GroundAtom, bool> _facts = [], _goal = [];
    private readonly OrderedDictionary<GroundAtom, decimal> _values = [], _utilities = [];

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected ProblemBuilderBase(GeneratedDomain domain)
    {
        _schema = domain.Schema;
        _objects = [.. _schema.Constants];
        foreach (PddlObject constant in _objects)
            _indices.Add(constant.Name, constant.Index);
        UseCosts = _schema.Lifted.Actions.Any(action => !action.Costs.IsEmpty);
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
            _facts[Ground(_schema.BasicPredicateOf(fact), fact.Arguments)] = true;
    }

    /// <summary>Says what it is worth to end with a fact true. A negative utility is a penalty.</summary>
    public void SetUtility(in Atom fact, decimal utility) => _utilities[Ground(_schema.PredicateOf(fact), fact.Arguments)] = Amounts.Exact(utility);

    /// <summary>Adds to the hard goal that a fact is true, or false, at the end. With a goal and no utility, the cheapest plan is the best.</summary>
    public void Require(in Atom fact, bool value = true)
    {
        GroundAtom atom = Ground(_schema.PredicateOf(fact), fact.Arguments);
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
            [.. _objects.Select(item => item.Declaration)],
            [.. _facts.Keys],
            Values(_values),
            Values(_utilities),
            _goal.Count == 0 ? null : new LiftedGoal(new Formula.And([.. _goal.Select(Literal)]), 0, default),
            Budget,
            UseCosts,
            IsClassical: _goal.Count > 0 && _utilities.Count == 0,
            default);
        return PlanningProblem.Ground(new ProblemScope(_schema, problem, [.. _objects]), options ?? GroundingOptions.Default, new DiagnosticBag(), cancellationToken);
    }

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected PddlObject AddObject(string name, int type)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        name = name.ToLowerInvariant();
        if (!_indices.TryAdd(name, _objects.Count))
            throw new ArgumentException($"There is already an object '{name}'.", nameof(name));
        _objects.Add(new PddlObject(_schema.Lifted, new LiftedObject(name, [type]), _objects.Count));
        return _objects[^1];
    }

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void SetValue(int function, ReadOnlySpan<PddlObject> arguments, decimal value)
    {
        PddlObject.ThrowIfMissing(arguments, _schema.Lifted.Functions[function].Name);
        _values[Ground(function, arguments)] = Amounts.Exact(Amounts.NotNegative(value));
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

    private GroundAtom Ground(int symbol, ReadOnlySpan<PddlObject> arguments)
    {
        var indices = ImmutableArray.CreateBuilder<int>(arguments.Length);
        foreach (PddlObject item in arguments)
        {
            bool isOwn = item.Index < _objects.Count && ReferenceEquals(_objects[item.Index], item);
            indices.Add(isOwn ? item.Index : _indices.TryGetValue(item.Name, out int index) ? index : throw new ArgumentException($"The object '{item}' was not added to this builder."));
        }

        return new GroundAtom(symbol, indices.MoveToImmutable());
    }
}
