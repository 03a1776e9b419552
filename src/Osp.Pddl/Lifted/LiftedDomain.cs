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
    SourceSpan Span);

/// <summary>A type and the indices of all that it belongs to, itself included. Type 0 is <c>object</c>.</summary>
internal sealed record LiftedType(string Name, ImmutableArray<int> Ancestors);

/// <summary>An object and the types that it was declared with.</summary>
internal sealed record LiftedObject(string Name, ImmutableArray<int> Types);

/// <summary>A predicate. Its stratum is -1 unless it is derived.</summary>
internal sealed record LiftedPredicate(string Name, ImmutableArray<Parameter> Parameters, int Stratum, SourceSpan Span);

/// <summary>A static cost function. <c>total-cost</c> is not one.</summary>
internal sealed record LiftedFunction(string Name, ImmutableArray<Parameter> Parameters, SourceSpan Span);

/// <summary>An action with its effect tree flattened. Its span covers the whole definition.</summary>
internal sealed record LiftedAction(
    string Name,
    ImmutableArray<Parameter> Parameters,
    int SlotCount,
    Formula Precondition,
    ImmutableArray<LiftedEffect> Effects,
    ImmutableArray<LiftedCost> Costs,
    SourceSpan Span);

/// <summary>For each binding of the variables under which the condition holds, adds or deletes the atom.</summary>
internal sealed record LiftedEffect(ImmutableArray<Parameter> Variables, Formula Condition, Formula.Atom Atom, bool IsDelete);

/// <summary>For each binding of the variables under which the condition holds, adds a function's value to the cost, or the amount when the function is -1.</summary>
internal sealed record LiftedCost(ImmutableArray<Parameter> Variables, Formula Condition, decimal Amount, int Function, ImmutableArray<Term> Arguments, SourceSpan Span);

/// <summary>Derives the predicate over the parameters wherever the body holds.</summary>
internal sealed record LiftedRule(int Predicate, ImmutableArray<Parameter> Parameters, int SlotCount, Formula Body, SourceSpan Span);
