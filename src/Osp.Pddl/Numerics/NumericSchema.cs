using Osp.Model.Numeric;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Numerics;

/// <summary>A condition under quantified variables, which the scope binds if there are any.</summary>
/// <param name="Scope">Finds the bindings under which it may hold, or may have no value.</param>
/// <param name="Condition">Holds where it surely does.</param>
/// <param name="Opposite">Holds where it surely does not; null if it always has a value.</param>
internal sealed record ScopedCondition(Query? Scope, Condition Condition, Condition? Opposite = null)
{
    public static ScopedCondition Of(ConditionCompiler compiler, ImmutableArray<Parameter> variables, Formula formula) =>
        Under(compiler, variables, compiler.Compile(formula)) with { Opposite = Mentions.Compares(formula) ? compiler.Compile(new Formula.Not(formula)) : null };

    /// <summary>Holds where an instance of the preference is violated.</summary>
    public static ScopedCondition Violating(ConditionCompiler compiler, LiftedPreference preference) =>
        Under(compiler, preference.Variables, compiler.Compile(preference.Condition, isNegated: true));

    /// <summary>Does something under each binding of the variables.</summary>
    public void ForEach(Grounding.Evaluator evaluator, Action visit)
    {
        if (Scope is null)
        {
            visit();
            return;
        }

        for (Join join = evaluator.Start(Scope); join.MoveNext();)
            visit();
    }

    private static ScopedCondition Under(ConditionCompiler compiler, ImmutableArray<Parameter> variables, Condition condition) =>
        new(variables.IsEmpty ? null : new Query(compiler.Declare(variables), condition.Conjuncts, compiler.SlotTypes), condition);
}

/// <summary>An update with what it adds or assigns as one expression.</summary>
internal sealed record UpdateSchema(ScopedCondition When, LiftedUpdate Source)
{
    /// <summary>The fluent's value afterwards, if this is its only update.</summary>
    public Quantity Result { get; } = Source.Kind switch
    {
        UpdateKind.Increase => new Quantity.Operation(Arithmetic.Add, [Source.Target, Source.Amount]),
        UpdateKind.Decrease => new Quantity.Operation(Arithmetic.Subtract, [Source.Target, Source.Amount]),
        UpdateKind.ScaleUp => new Quantity.Operation(Arithmetic.Multiply, [Source.Target, Source.Amount]),
        UpdateKind.ScaleDown => new Quantity.Operation(Arithmetic.Divide, [Source.Target, Source.Amount]),
        _ => Source.Amount,
    };
}

/// <summary>The numeric parts of an action, ready to be ground.</summary>
/// <param name="Updates">Costs too, where they count.</param>
/// <param name="Violations">For each preference, where it is violated.</param>
/// <param name="Comparing">The conditions of adds and deletes that compare numbers, and so may have no value.</param>
internal sealed record NumericSchema(UpdateSchema[] Updates, (ScopedCondition When, string Name)[] Violations, ScopedCondition[] Comparing)
{
    public static NumericSchema Of(LiftedAction action, Database database, CancellationToken cancellation)
    {
        ConditionCompiler compiler = new(action.SlotCount, database.Program.IsFluent, database.TypeSets, cancellation);
        compiler.Declare(action.Parameters);
        return new NumericSchema(
            [.. action.AllUpdates.Where(update => database.Problem.UsesCosts || update.Target.Function != LiftedFunction.TotalCost)
                .Select(update => new UpdateSchema(ScopedCondition.Of(compiler, update.Variables, update.Condition), update))],
            [.. action.Preferences.Select(preference => (ScopedCondition.Violating(compiler, preference), preference.Name))],
            [.. action.Effects.Where(effect => Mentions.Compares(effect.Condition)).Select(effect => ScopedCondition.Of(compiler, effect.Variables, effect.Condition))]);
    }

    /// <summary>The functions whose values can matter: those in conditions, costs and the metric, and those that flow into them.</summary>
    public static HashSet<int> ReadFunctions(LiftedProblem problem)
    {
        ILookup<int, LiftedUpdate> updates = problem.Domain.Actions.SelectMany(action => action.AllUpdates).ToLookup(update => update.Target.Function);
        IEnumerable<int> divisors = updates.SelectMany(group => group)
            .SelectMany(update => update.Amount.Descendants().Where(part => part is Quantity.Operation { Kind: Arithmetic.Divide })
                .Concat(update.Kind == UpdateKind.ScaleDown ? [update.Amount] : []))
            .SelectMany(Mentions.Functions);
        HashSet<int> read = [.. Mentions.Compared(problem), .. divisors, .. problem.Metric is { } metric ? Mentions.Functions(metric.Value) : [], LiftedFunction.TotalCost];
        for (Stack<int> open = new(read); open.Count > 0;)
        {
            foreach (int function in updates[open.Pop()].SelectMany(update => Mentions.Functions(update.Amount)).Where(read.Add))
                open.Push(function);
        }

        return read;
    }
}
