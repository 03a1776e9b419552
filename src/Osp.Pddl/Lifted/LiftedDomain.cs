using Osp.Pddl.Text;

namespace Osp.Pddl.Lifted;

/// <summary>A checked domain. Names are lower case, and everything refers to the rest by index.</summary>
internal sealed record LiftedDomain(
    string Name,
    ImmutableArray<LiftedType> Types,
    ImmutableArray<LiftedObject> Constants,
    ImmutableArray<LiftedPredicate> Predicates,
    ImmutableArray<LiftedFunction> Functions,
    ImmutableArray<LiftedAction> Actions,
    ImmutableArray<LiftedRule> Rules,
    SourceSpan Span)
{
    /// <summary>The constants that the domain uses and leaves to each problem to declare.</summary>
    public ImmutableArray<BorrowedObject> Borrowed { get; init; } = [];
}

/// <summary>An index into the domain's constants, its first use, and the sentence that offers a declared name, if one is near.</summary>
internal sealed record BorrowedObject(int Constant, SourceSpan Span, string Suggestion);

/// <summary>A type and the indices of all that it belongs to, itself included. Type 0 is <c>object</c>.</summary>
internal sealed record LiftedType(string Name, ImmutableArray<int> Ancestors);

/// <summary>An object and the types that it was declared with.</summary>
internal sealed record LiftedObject(string Name, ImmutableArray<int> Types);

/// <summary>A predicate. Its stratum is -1 unless it is derived.</summary>
internal sealed record LiftedPredicate(string Name, ImmutableArray<Parameter> Parameters, int Stratum, SourceSpan Span);

/// <summary>A numeric function. <c>total-cost</c> is not listed among them.</summary>
internal sealed record LiftedFunction(string Name, ImmutableArray<Parameter> Parameters, SourceSpan Span)
{
    /// <summary>The index that stands for <c>total-cost</c>.</summary>
    public const int TotalCost = -1;

    public static GroundAtom TotalCostTerm { get; } = new(TotalCost, []);
}

/// <summary>An action with its effect tree flattened. Its span covers the whole definition.</summary>
internal sealed record LiftedAction(
    string Name,
    ImmutableArray<Parameter> Parameters,
    int SlotCount,
    Formula Precondition,
    ImmutableArray<LiftedEffect> Effects,
    ImmutableArray<LiftedCost> Costs,
    SourceSpan Span)
{
    /// <summary>The numeric effects, but for the increases of <c>total-cost</c> by a number or a function, which are its <see cref="Costs"/>.</summary>
    public ImmutableArray<LiftedUpdate> Updates { get; init; } = [];

    /// <summary>The preferences that stood in the precondition.</summary>
    public ImmutableArray<LiftedPreference> Preferences { get; init; } = [];

    /// <summary>The costs as updates, and then the others.</summary>
    public IEnumerable<LiftedUpdate> AllUpdates => Costs.IsEmpty ? Updates : Costs.Select(cost => cost.AsUpdate()).Concat(Updates);

    public bool HasCosts => !Costs.IsEmpty || Updates.Any(update => update.Target.Function == LiftedFunction.TotalCost);
}

/// <summary>For each binding of the variables under which the condition holds, adds or deletes the atom.</summary>
internal sealed record LiftedEffect(ImmutableArray<Parameter> Variables, Formula Condition, Formula.Atom Atom, bool IsDelete);

/// <summary>For each binding of the variables under which the condition holds, adds a function's value to the cost, or the amount when the function is -1.</summary>
internal sealed record LiftedCost(ImmutableArray<Parameter> Variables, Formula Condition, decimal Amount, int Function, ImmutableArray<Term> Arguments, SourceSpan Span)
{
    public LiftedUpdate AsUpdate() => new(
        Variables, Condition, UpdateKind.Increase, new Quantity.Call(LiftedFunction.TotalCost, []), Function < 0 ? new Quantity.Number(Amount) : new Quantity.Call(Function, Arguments), Span);
}

/// <summary>Derives the predicate over the parameters wherever the body holds.</summary>
internal sealed record LiftedRule(int Predicate, ImmutableArray<Parameter> Parameters, int SlotCount, Formula Body, SourceSpan Span);
