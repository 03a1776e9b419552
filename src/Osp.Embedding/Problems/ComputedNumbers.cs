namespace OspCompiled;

/// <summary>Takes numbers that a program computed as doubles, rounded to <see cref="Digits"/> places after the point.</summary>
/// <remarks>These are extension methods because an overload would make a call with a whole number ambiguous.</remarks>
public static class ComputedNumbers
{
    /// <summary>The places after the point that are kept. With all of them in use, sums up to 4.6 billion are exact.</summary>
    public const int Digits = 9;

    /// <summary>The nearest number with <see cref="Digits"/> places after the point, and at most 15 significant digits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not a number, or does not fit 64 bits.</exception>
    public static decimal Round(double value) => Math.Abs(value) < long.MaxValue
        ? Amounts.Exact(decimal.Round((decimal)value, Digits))
        : throw new ArgumentOutOfRangeException(nameof(value), value, "A number must be finite and fit 64 bits.");

    /// <inheritdoc cref="Replanner.SetUtility"/>
    public static void SetUtility(this Replanner planner, in Atom fact, double utility) => planner.SetUtility(fact, Round(utility));

    /// <inheritdoc cref="ProblemBuilderBase.SetUtility"/>
    public static void SetUtility(this ProblemBuilderBase builder, in Atom fact, double utility) => builder.SetUtility(fact, Round(utility));

    /// <inheritdoc cref="Replanner.SetCost"/>
    public static void SetCost(this Replanner planner, PlanStep step, double cost) => planner.SetCost(step, Round(cost));

    /// <inheritdoc cref="Replanner.SetWeight"/>
    public static void SetWeight(this Replanner planner, string preference, double weight) => planner.SetWeight(preference, Round(weight));

    /// <summary>Sets <see cref="Replanner.Budget"/>; positive infinity is no limit.</summary>
    public static void SetBudget(this Replanner planner, double budget) => planner.Budget = double.IsPositiveInfinity(budget) ? null : Round(budget);
}
