namespace Osp.Model.Numeric;

internal enum Arithmetic
{
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// <summary>Arithmetic over a state's <see cref="Fluent"/>s.</summary>
internal abstract record Expression
{
    /// <exception cref="OverflowException">A result cannot be held exactly.</exception>
    public abstract Rational Evaluate(ReadOnlySpan<Rational> fluents);
}

internal sealed record ConstantExpression(Rational Value) : Expression
{
    public override Rational Evaluate(ReadOnlySpan<Rational> fluents) => Value;
}

internal sealed record FluentExpression(int Fluent) : Expression
{
    public override Rational Evaluate(ReadOnlySpan<Rational> fluents) => fluents[Fluent];
}

/// <summary>A division by zero gives 0. The translator guards each operator that divides, so no plan depends on that.</summary>
internal sealed record BinaryExpression(Arithmetic Operation, Expression Left, Expression Right) : Expression
{
    public override Rational Evaluate(ReadOnlySpan<Rational> fluents)
    {
        (Rational left, Rational right) = (Left.Evaluate(fluents), Right.Evaluate(fluents));
        return Operation switch
        {
            Arithmetic.Add => left + right,
            Arithmetic.Subtract => left - right,
            Arithmetic.Multiply => left * right,
            _ => right.Sign == 0 ? default : left / right,
        };
    }
}
