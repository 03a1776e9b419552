using System.Runtime.CompilerServices;
using Osp.Pddl.Collections;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding.Schemas;

/// <summary>All of grounding that depends on the domain alone. It never changes once built, so threads may share it.</summary>
/// <remarks>The relations are the predicates, then the bindings of each schema.</remarks>
internal sealed class DomainProgram
{
    private static readonly ConditionalWeakTable<LiftedDomain, DomainProgram> Cache = new();

    private readonly List<RelaxedRule> _rules = [];
    private readonly TupleSet _typeSets = new();

    private DomainProgram(LiftedDomain domain, bool[] isVarying, CancellationToken cancellation)
    {
        IsVarying = isVarying;
        IsFluent = [.. isVarying];
        MayTurnFalse = [.. isVarying];
        foreach (LiftedAction action in domain.Actions)
        {
            foreach (LiftedEffect effect in action.Effects)
            {
                IsFluent[effect.Atom.Predicate] = true;
                MayTurnFalse[effect.Atom.Predicate] |= effect.IsDelete;
            }
        }

        foreach (LiftedRule rule in domain.Rules)
            IsFluent[rule.Predicate] = true;

        Schemas = new Schema[domain.Actions.Length + domain.Rules.Length];
        for (int index = 0; index < Schemas.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            LiftedAction action = index < domain.Actions.Length ? domain.Actions[index] : AsAction(domain, domain.Rules[index - domain.Actions.Length]);
            Subject subject = new(index < domain.Actions.Length ? "action" : "derived predicate", action.Name, action.Span);
            Schemas[index] = Compile(action, subject, isVarying.Length + index, cancellation);
            SlotCount = Math.Max(SlotCount, action.SlotCount);
        }
    }

    /// <summary>For each predicate, whether a start state may set its atoms freely.</summary>
    public bool[] IsVarying { get; }

    /// <summary>For each predicate, whether its atoms can differ between states.</summary>
    public bool[] IsFluent { get; }

    /// <summary>For each predicate, whether an atom that the problem lists as true can be false in some state.</summary>
    public bool[] MayTurnFalse { get; }

    /// <summary>The actions, then the rules of derived predicates.</summary>
    public Schema[] Schemas { get; }

    public IReadOnlyList<RelaxedRule> Rules => _rules;

    public int SlotCount { get; }

    /// <summary>The program of a domain, reused for as long as the domain lives unless something varies.</summary>
    public static DomainProgram For(LiftedDomain domain, bool[] isVarying, CancellationToken cancellation) => Array.IndexOf(isVarying, true) >= 0
        ? new DomainProgram(domain, isVarying, cancellation)
        : Cache.GetValue(domain, key => new DomainProgram(key, isVarying, cancellation));

    /// <summary>A copy of the unions of types that variables have, for one problem to add its own to.</summary>
    public TupleSet TypeSets()
    {
        TupleSet copy = new();
        for (int id = 0; id < _typeSets.Count; id++)
            copy.Add(_typeSets[id]);
        return copy;
    }

    private static LiftedAction AsAction(LiftedDomain domain, LiftedRule rule)
    {
        Formula.Atom head = new(rule.Predicate, [.. rule.Parameters.Select(parameter => new Term(parameter.Slot, IsVariable: true))]);
        LiftedEffect derive = new([], Formula.True, head, IsDelete: false);
        return new LiftedAction(domain.Predicates[rule.Predicate].Name, rule.Parameters, rule.SlotCount, rule.Body, [derive], [], rule.Span);
    }

    private static bool IsTrue(Formula formula) => formula is Formula.And { Parts.IsEmpty: true };

    private static (Query? Scope, Condition Condition) Guard(ConditionCompiler compiler, ImmutableArray<Parameter> variables, Formula formula)
    {
        int[] slots = compiler.Declare(variables);
        Condition condition = IsTrue(formula) ? Condition.True : compiler.Compile(formula);
        return (slots.Length == 0 ? null : new Query(slots, condition.Conjuncts, compiler.SlotTypes), condition);
    }

    private static EffectSchema[] CompileEffects(ConditionCompiler compiler, ImmutableArray<LiftedEffect> effects)
    {
        List<EffectSchema> compiled = [];
        for (int start = 0, end = 0; start < effects.Length; start = end)
        {
            LiftedEffect first = effects[start];
            List<Pattern> changes = [];
            for (; end < effects.Length && SharesGuard(effects[end], first); end++)
                changes.Add(compiler.Compile(effects[end].Atom, effects[end].IsDelete));
            (Query? scope, Condition condition) = Guard(compiler, first.Variables, first.Condition);
            compiled.Add(new EffectSchema(scope, condition, [.. changes]));
        }

        return [.. compiled];
    }

    private static bool SharesGuard(LiftedEffect one, LiftedEffect other) =>
        (one.Variables == other.Variables || (one.Variables.IsEmpty && other.Variables.IsEmpty))
        && (ReferenceEquals(one.Condition, other.Condition) || (IsTrue(one.Condition) && IsTrue(other.Condition)));

    private Schema Compile(LiftedAction action, Subject subject, int relation, CancellationToken cancellation)
    {
        ConditionCompiler compiler = new(action.SlotCount, IsFluent, _typeSets, cancellation);
        Pattern binding = new(relation, compiler.Declare(action.Parameters), isNegated: false, isStatic: false);
        var costs = new CostSchema[action.Costs.Length];
        for (int index = 0; index < costs.Length; index++)
        {
            LiftedCost cost = action.Costs[index];
            (Query? scope, Condition condition) = Guard(compiler, cost.Variables, cost.Condition);
            costs[index] = new CostSchema(scope, condition, cost, cost.Function < 0 ? [] : ConditionCompiler.Terms(cost.Arguments));
        }

        Schema schema = new(subject, binding, compiler.Compile(action.Precondition), CompileEffects(compiler, action.Effects), costs);
        List<Pattern> plainAdds = [];
        foreach (EffectSchema effect in schema.Effects)
        {
            Pattern[] adds = Array.FindAll(effect.Changes, change => !change.IsNegated);
            if (effect.Scope is null && effect.Condition == Condition.True)
                plainAdds.AddRange(adds);
            else if (adds.Length > 0)
                AddRules([.. binding.Terms, .. effect.Scope?.Variables ?? []], [binding, .. effect.Condition.Conjuncts], adds, bindsOwner: false);
        }

        AddRules(binding.Terms, schema.Precondition.Conjuncts, [.. plainAdds], bindsOwner: true);
        return schema;

        void AddRules(int[] variables, Condition[] conjuncts, Pattern[] heads, bool bindsOwner)
        {
            foreach (Query body in Query.Cover(variables, conjuncts, compiler.SlotTypes, cancellation))
                _rules.Add(new RelaxedRule(schema, body, heads, bindsOwner));
        }
    }
}
