using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;

namespace Osp.Runtime;

/// <summary>Interprets an <see cref="ArithmeticPlan"/>: updates and compares the numeric fluents of packed states. Immutable.</summary>
internal sealed class PackedArithmetic
{
    private readonly StateLayout _layout;
    private readonly FluentField[] _fields;
    private readonly ImmutableArray<Comparison> _comparisons;
    private readonly OperatorArithmetic[] _operators;

    private PackedArithmetic(TaskStructure structure, StateLayout layout)
    {
        (_layout, _fields, _comparisons) = (layout, layout.Fluents, structure.Numerics.Comparisons);
        _operators = [.. structure.Operators.Select(new ArithmeticPlan(structure, layout).For)];
    }

    /// <summary>Null for a task that has nothing to compute.</summary>
    public static PackedArithmetic? For(TaskStructure structure, StateLayout layout)
    {
        bool computes = !structure.Numerics.Fluents.IsEmpty || !structure.Numerics.Comparisons.IsEmpty;
        foreach (GroundOperator action in structure.Operators)
            computes |= !action.Numeric.VariablePenalties.IsEmpty;
        return computes ? new PackedArithmetic(structure, layout) : null;
    }

    /// <summary>The comparisons that an operator can change.</summary>
    public PackedComparison[] ComparisonsOf(int action) => _operators[action].Comparisons;

    /// <summary>Writes the fluents that an operator changes, and the comparisons of those, into a successor that starts as a copy of them.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    public void Update(int action, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        OperatorArithmetic arithmetic = _operators[action];
        foreach (FieldUpdate update in arithmetic.Updates)
        {
            if (update.IsWhole)
                UpdateUnits(update, state, successor);
            else
                UpdateFraction(update, state, successor);
        }

        foreach ((Comparison source, WholeExpression? whole, WordTest bit) in arithmetic.Comparisons)
        {
            int sign = Math.Sign(whole?.Evaluate(_fields, successor) ?? Evaluate(source.Difference, successor).Numerator);
            ulong holds = (ulong)(((int)source.Signs >> (sign + 1)) & 1);
            successor[bit.Word] = (successor[bit.Word] & ~bit.Mask) | (holds * bit.Value);
        }
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    public long VariablePenalty(int action, ReadOnlySpan<ulong> state)
    {
        long penalty = 0;
        foreach (Computation part in _operators[action].Penalties)
        {
            if (Holds(part.Tests, state))
                penalty = Fraction.AddPenalty(penalty, part.Whole?.Evaluate(_fields, state) ?? Evaluate(part.Exact, state).ToPenalty());
        }

        return penalty;
    }

    /// <summary>Writes all fluents, and the comparisons of them.</summary>
    public void Write(Span<ulong> state, ReadOnlySpan<Rational> fluents)
    {
        for (int fluent = 0; fluent < fluents.Length; fluent++)
            _fields[fluent].Write(state, fluents[fluent]);
        foreach (Comparison comparison in _comparisons)
        {
            WordTest bits = _layout.TestOf(new Fact(comparison.Variable, comparison.Holds(fluents) ? 1 : 0));
            state[bits.Word] = (state[bits.Word] & ~bits.Mask) | bits.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Holds(WordTest[] tests, ReadOnlySpan<ulong> state)
    {
        foreach (WordTest test in tests)
        {
            if ((state[test.Word] & test.Mask) != test.Value)
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateUnits(FieldUpdate update, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        long units = WholeExpression.UnitsOf(_fields[update.Fluent], state);
        foreach (Computation step in update.Steps)
        {
            if (Holds(step.Tests, state))
                units = checked(step.Whole!.Evaluate(_fields, state) + (step.Adds ? units : 0));
        }

        (Fluent fluent, Field field) = _fields[update.Fluent];
        ulong bits = Fraction.ToField(units, fluent.Denominator, fluent.Least, fluent.Most, fluent.Name);
        successor[field.Word] = (successor[field.Word] & ~(field.Mask << field.Shift)) | (bits << field.Shift);
    }

    private void UpdateFraction(FieldUpdate update, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        var value = new Fraction(_fields[update.Fluent].Read(state));
        foreach (Computation step in update.Steps)
        {
            if (Holds(step.Tests, state))
                value = Evaluate(step.Exact, state) + (step.Adds ? value : default);
        }

        _fields[update.Fluent].Write(successor, value.Value);
    }

    /// <summary>Unlike <see cref="Expression.Evaluate"/>, it unpacks only the fields that it reads.</summary>
    private Fraction Evaluate(Expression expression, ReadOnlySpan<ulong> state) => expression switch
    {
        FluentExpression fluent => new Fraction(_fields[fluent.Fluent].Read(state)),
        BinaryExpression { Operation: Arithmetic.Add } sum => Evaluate(sum.Left, state) + Evaluate(sum.Right, state),
        BinaryExpression { Operation: Arithmetic.Subtract } difference => Evaluate(difference.Left, state) - Evaluate(difference.Right, state),
        BinaryExpression { Operation: Arithmetic.Multiply } product => Evaluate(product.Left, state) * Evaluate(product.Right, state),
        BinaryExpression quotient => Evaluate(quotient.Left, state) / Evaluate(quotient.Right, state),
        _ => new Fraction(((ConstantExpression)expression).Value),
    };
}
