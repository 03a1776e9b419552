namespace Osp.Model.Numeric;

/// <summary>A numeric fluent that is part of the state, in a packed field as wide as its range needs.</summary>
/// <param name="Name">The user's name for it.</param>
/// <param name="Start">Its value in the initial state.</param>
/// <param name="Denominator">Every value is a whole multiple of one over this; 0 where that is not known, and the field holds a fraction.</param>
/// <param name="Least">The least value times the denominator.</param>
/// <param name="Most">The highest value times the denominator. A value outside the range is an error, never a wrap-around.</param>
internal sealed record Fluent(GroundName Name, Rational Start, long Denominator = 0, long Least = -OspTask.MaxMagnitude, long Most = OspTask.MaxMagnitude);

/// <summary>The signs that satisfy a comparison with zero.</summary>
[Flags]
internal enum Signs
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
}

/// <summary>Makes a derived variable of stratum 0, which no axiom sets, 1 exactly where an expression has one of some signs.</summary>
internal sealed record Comparison(int Variable, Expression Difference, Signs Signs)
{
    public bool Holds(ReadOnlySpan<Rational> fluents) => ((int)Signs & (1 << (Difference.Evaluate(fluents).Sign + 1))) != 0;
}

/// <summary>An assignment to a fluent, or an addition to it. Both the conditions and the value are read in the state before the step.</summary>
internal sealed record FluentUpdate(int Fluent, Expression Value, bool Adds, ImmutableArray<Fact> Conditions);
