using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding.Schemas;

/// <summary>An action, or the rule of a derived predicate, ready to be ground.</summary>
/// <param name="Subject">Its name and place.</param>
/// <param name="Binding">Its parameters, as a tuple of the relation that collects its reachable bindings.</param>
/// <param name="Precondition">The precondition, or the rule's body.</param>
/// <param name="Effects">The effects. A rule has one, which adds its head.</param>
/// <param name="Costs">The terms of the cost.</param>
internal sealed record Schema(Subject Subject, Pattern Binding, Condition Precondition, EffectSchema[] Effects, CostSchema[] Costs);

/// <summary>Adds and deletes that share their quantified variables, which the scope binds if there are any, and their condition.</summary>
internal sealed record EffectSchema(Query? Scope, Condition Condition, Pattern[] Changes);

internal sealed record CostSchema(Query? Scope, Condition Condition, LiftedCost Source, int[] Terms);

/// <summary>A rule of the delete relaxation: each answer to the body makes the heads reachable.</summary>
/// <param name="Owner">Where it comes from.</param>
/// <param name="Body">The query.</param>
/// <param name="Heads">The atoms reached.</param>
/// <param name="BindsOwner">Whether an answer is a reachable binding of the owner.</param>
internal sealed record RelaxedRule(Schema Owner, Query Body, Pattern[] Heads, bool BindsOwner);
