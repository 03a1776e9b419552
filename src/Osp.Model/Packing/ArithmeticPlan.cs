using Osp.Model.Numeric;

namespace Osp.Model.Packing;

/// <summary>An expression that is computed where some bits match: in whole numbers if <paramref name="Whole"/> is there, else in fractions.</summary>
internal sealed record Computation(WordTest[] Tests, Expression Exact, WholeExpression? Whole, bool Adds = true);

/// <summary>One operator's updates of one fluent, in order. Either all are whole, in the field's own unit, or none is.</summary>
internal sealed record FieldUpdate(int Fluent, Computation[] Steps)
{
    public bool IsWhole => Steps[0].Whole is not null;
}

/// <summary>A comparison, with the bit that it sets.</summary>
internal sealed record PackedComparison(Comparison Source, WholeExpression? Whole, WordTest Bit);

/// <summary>The fields that an operator writes, the comparisons that read those, and its variable penalties.</summary>
internal sealed record OperatorArithmetic(FieldUpdate[] Updates, PackedComparison[] Comparisons, Computation[] Penalties)
{
    public static OperatorArithmetic None { get; } = new([], [], []);
}

/// <summary>Decides what each operator computes on a packed state. The generator prints it and the table engine interprets it.</summary>
internal sealed class ArithmeticPlan
{
    private readonly StateLayout _layout;
    private readonly ImmutableArray<Fluent> _fluents;
    private readonly PackedComparison[] _comparisons;
    private readonly SortedSet<int>[] _readers;

    // Many operators change the same fluents, and share the list.
    private readonly Dictionary<string, PackedComparison[]> _affected = [];

    public ArithmeticPlan(TaskStructure structure, StateLayout layout)
    {
        (_layout, _fluents) = (layout, structure.Numerics.Fluents);
        _comparisons = [.. structure.Numerics.Comparisons.Select(source => new PackedComparison(source, WholeExpression.Of(source.Difference, _fluents), layout.TestOf(new Fact(source.Variable, 1))))];
        _readers = [.. _fluents.Select(_ => new SortedSet<int>())];
        for (int index = 0; index < _comparisons.Length; index++)
            NoteReads(_comparisons[index].Source.Difference, index);
    }

    public OperatorArithmetic For(GroundOperator action)
    {
        NumericEffects effects = action.Numeric;
        if (effects.Updates.IsEmpty && effects.VariablePenalties.IsEmpty)
            return OperatorArithmetic.None;
        FieldUpdate[] updates = [.. effects.Updates.GroupBy(update => update.Fluent).OrderBy(group => group.Key).Select(Plan)];
        string key = string.Join(" ", updates.Select(update => update.Fluent));
        if (!_affected.TryGetValue(key, out PackedComparison[]? comparisons))
            _affected[key] = comparisons = [.. updates.SelectMany(update => _readers[update.Fluent]).Distinct().Select(index => _comparisons[index])];
        return new OperatorArithmetic(updates, comparisons, [.. effects.VariablePenalties.Select(part => Plan(part.Conditions, part.Amount, denominator: 1, adds: true))]);
    }

    private FieldUpdate Plan(IGrouping<int, FluentUpdate> updates)
    {
        Computation[] steps = [.. updates.Select(update => Plan(update.Conditions, update.Value, _fluents[updates.Key].Denominator, update.Adds))];
        return new FieldUpdate(updates.Key, steps.All(step => step.Whole is not null) ? steps : Array.ConvertAll(steps, step => step with { Whole = null }));
    }

    private Computation Plan(ImmutableArray<Fact> conditions, Expression value, long denominator, bool adds)
    {
        List<WordTest> tests = [];
        _layout.AppendTests(conditions.AsSpan(), tests);
        return new Computation([.. tests], value, denominator == 0 ? null : WholeExpression.Of(value, _fluents)?.Over(denominator), adds);
    }

    private void NoteReads(Expression expression, int comparison)
    {
        if (expression is FluentExpression fluent)
            _readers[fluent.Fluent].Add(comparison);
        if (expression is not BinaryExpression binary)
            return;
        NoteReads(binary.Left, comparison);
        NoteReads(binary.Right, comparison);
    }
}
