using System.Runtime.CompilerServices;
using Osp.Model.Numeric;

namespace Osp.Model.Packing;

/// <summary>A factor times the units in a fluent's field or, where <paramref name="Fluent"/> is -1, times the product of two numerators.</summary>
internal readonly record struct WholeTerm(long Factor, int Fluent, WholeExpression? Left = null, WholeExpression? Right = null);

/// <summary>An <see cref="Expression"/> as a whole numerator, which is a constant plus terms, over a denominator that no state changes.</summary>
internal sealed record WholeExpression(long Constant, WholeTerm[] Terms, long Denominator)
{
    /// <summary>In lowest terms. Null where it reads a fraction, divides by a fluent, or has a factor past 64 bits.</summary>
    public static WholeExpression? Of(Expression expression, ImmutableArray<Fluent> fluents) => UnlessTooLarge(() => Convert(expression, fluents));

    /// <summary>The same value over another denominator; null unless that is a multiple of this one.</summary>
    public WholeExpression? Over(long denominator) => denominator % Denominator == 0 ? UnlessTooLarge(() => Times(denominator / Denominator, denominator)) : null;

    /// <summary>The numerator in a packed state.</summary>
    /// <exception cref="OverflowException">It passes 64 bits.</exception>
    [MethodImpl(Jit.AggressiveOptimization)]
    public long Evaluate(FluentField[] fields, ReadOnlySpan<ulong> state)
    {
        long sum = Constant;
        foreach (ref readonly WholeTerm term in Terms.AsSpan())
        {
            long value = term.Fluent >= 0 ? UnitsOf(fields[term.Fluent], state) : checked(term.Left!.Evaluate(fields, state) * term.Right!.Evaluate(fields, state));
            sum = checked(sum + (term.Factor * value));
        }

        return sum;
    }

    /// <summary>The value of a field that is no fraction, times its denominator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long UnitsOf(in FluentField field, ReadOnlySpan<ulong> state) => (long)((state[field.Field.Word] >> field.Field.Shift) & field.Field.Mask) + field.Fluent.Least;

    private static WholeExpression? UnlessTooLarge(Func<WholeExpression?> make)
    {
        try
        {
            return make();
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private static WholeExpression? Convert(Expression expression, ImmutableArray<Fluent> fluents) => expression switch
    {
        ConstantExpression { Value: var value } => new(value.Numerator, [], value.Denominator),
        FluentExpression { Fluent: var fluent } => fluents[fluent].Denominator == 0 ? null : new(0, [new WholeTerm(1, fluent)], fluents[fluent].Denominator),
        BinaryExpression binary when Convert(binary.Left, fluents) is { } left && Convert(binary.Right, fluents) is { } right => Combine(binary.Operation, left, right)?.Reduce(),
        _ => null,
    };

    private static WholeExpression? Combine(Arithmetic operation, WholeExpression left, WholeExpression right) => operation switch
    {
        Arithmetic.Add => Add(left, right),
        Arithmetic.Subtract => Add(left, right.Times(-1, right.Denominator)),
        Arithmetic.Multiply => Multiply(left, right),
        _ when right.Terms.Length > 0 => null,
        _ when right.Constant == 0 => right,
        _ => Multiply(left, new WholeExpression(Math.Sign(right.Constant) * right.Denominator, [], Math.Abs(right.Constant))),
    };

    private static WholeExpression Add(WholeExpression left, WholeExpression right)
    {
        long common = checked(left.Denominator / Rational.Gcd(left.Denominator, right.Denominator) * right.Denominator);
        (left, right) = (left.Times(common / left.Denominator, common), right.Times(common / right.Denominator, common));
        return new(checked(left.Constant + right.Constant), [.. left.Terms, .. right.Terms], common);
    }

    private static WholeExpression Multiply(WholeExpression left, WholeExpression right)
    {
        long denominator = checked(left.Denominator * right.Denominator);
        return left.Terms.Length == 0 ? right.Times(left.Constant, denominator)
            : right.Terms.Length == 0 ? left.Times(right.Constant, denominator)
            : new(0, [new WholeTerm(1, -1, left, right)], denominator);
    }

    private WholeExpression Times(long factor, long denominator) =>
        new(checked(Constant * factor), factor == 0 ? [] : Array.ConvertAll(Terms, term => term with { Factor = checked(term.Factor * factor) }), denominator);

    private WholeExpression Reduce()
    {
        long divisor = Rational.Gcd(Constant, Denominator);
        foreach (WholeTerm term in Terms)
            divisor = Rational.Gcd(divisor, term.Factor);
        return divisor == 1 ? this : new(Constant / divisor, Array.ConvertAll(Terms, term => term with { Factor = term.Factor / divisor }), Denominator / divisor);
    }
}
