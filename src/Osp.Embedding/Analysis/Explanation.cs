using Osp.Search;
using static System.FormattableString;

namespace OspCompiled;

/// <summary>Why a plan goes without a utility.</summary>
public enum OmissionReason
{
    /// <summary>A limit stopped the search before it could tell.</summary>
    Undecided,

    /// <summary>No plan makes the fact true, at any cost.</summary>
    Unreachable,

    /// <summary>The budgets are not enough for the fact, even by itself.</summary>
    OverBudget,

    /// <summary>The budget is enough for the fact, but no plan within it ends with both the fact and the hard goal.</summary>
    ConflictsWithGoal,

    /// <summary>Some plans have the fact, and none of those is better.</summary>
    TradedAway,
}

/// <summary>How much more of a budget a plan would need.</summary>
/// <param name="Budget">As in <see cref="BudgetUse.Name"/>.</param>
/// <param name="Amount">What is missing.</param>
public readonly record struct Shortfall(string Budget, decimal Amount);

/// <summary>A fact with a positive utility, or a preference of the goal, that is false at the end of a plan.</summary>
public sealed class Omission
{
    internal Omission(Atom fact, decimal utility, OmissionReason reason, PlanResult? bestWith = null, decimal? leastCost = null) =>
        (Fact, Utility, Reason, BestWith, LeastCost) = (fact, utility, reason, bestWith, leastCost);

    /// <summary>The fact. A wish for anything else is written like one: <c>(not (dark hall))</c>, or <c>(preference tidy)</c>.</summary>
    public Atom Fact { get; }

    /// <summary>What it is worth, in utility or in the metric.</summary>
    public decimal Utility { get; }

    /// <summary>Why it was left out.</summary>
    public OmissionReason Reason { get; }

    /// <summary>The best plan within the budget that ends with the fact, if one was found.</summary>
    public PlanResult? BestWith { get; }

    /// <summary>Where no plan has the fact: the least cost of reaching it by itself, unless it is unreachable or a limit stopped that search.</summary>
    public decimal? LeastCost { get; }

    /// <summary>The budgets that stand in the way of the cheapest plan for the fact or, for <see cref="OmissionReason.ConflictsWithGoal"/>, for it and the goal; if that was found.</summary>
    public ImmutableArray<Shortfall> Shortfalls { get; internal init; } = [];

    /// <summary>The reason in words.</summary>
    internal string Because => this switch
    {
        { Reason: OmissionReason.Unreachable } => "unreachable at any cost",
        { Reason: OmissionReason.OverBudget } when Explanation.Describe(Shortfalls) is { } needs => $"over the budget: the cheapest plan for it needs {needs}",
        { Reason: OmissionReason.OverBudget, LeastCost: { } cost } => Invariant($"over the budget: it costs {cost} by itself"),
        { Reason: OmissionReason.OverBudget } => "no plan within the budget reaches it",
        { Reason: OmissionReason.ConflictsWithGoal } when Explanation.Describe(Shortfalls) is { } needs => $"within the budget by itself, but the cheapest plan for it and the goal needs {needs}",
        { Reason: OmissionReason.ConflictsWithGoal } => "within the budget by itself, but not together with the goal",
        { Reason: OmissionReason.TradedAway, BestWith: { Gap: 0 } best } => Invariant($"traded away: the best plan with it {Verb(best)} {best.Score.Value}"),
        { Reason: OmissionReason.TradedAway, BestWith: { } best } => Invariant($"traded away: the best plan with it {Verb(best)} from {best.Score.Value} to {best.Score.Bound}"),
        { BestWith: { } best } => Invariant($"undecided: a limit stopped the search, and a plan with it {Verb(best)} {best.Score.Value}"),
        _ => "undecided: a limit stopped the search",
    };

    /// <summary>The fact, its utility and the reason, on one line.</summary>
    public override string ToString() => Invariant($"{Fact}, worth {Utility}: {Because}");

    private static string Verb(PlanResult result) => result.OptimisesMetric ? "has a metric of" : "is worth";
}

/// <summary>A plan, and the reason for each utility that it leaves out.</summary>
public sealed class Explanation
{
    internal Explanation(PlanResult result, ImmutableArray<Omission> leftOut, decimal? goalCost = null, bool isGoalUnreachable = false) =>
        (Result, LeftOut, GoalCost, IsGoalUnreachable) = (result, leftOut, goalCost, isGoalUnreachable);

    /// <summary>The plan that is explained.</summary>
    public PlanResult Result { get; }

    /// <summary>The facts with a positive utility that it ends without, the most valuable first. Empty when there is no plan.</summary>
    public ImmutableArray<Omission> LeftOut { get; }

    /// <summary>When the problem is unsolvable for want of budget: the least that the hard goal costs.</summary>
    public decimal? GoalCost { get; }

    /// <summary>When the problem is unsolvable for want of budget: what the cheapest plan for the hard goal lacks.</summary>
    public ImmutableArray<Shortfall> GoalShortfalls { get; internal init; } = [];

    /// <summary>Whether the problem is proven unsolvable at any budget.</summary>
    public bool IsGoalUnreachable { get; }

    /// <summary>What first stopped one of the searches, if anything did.</summary>
    internal SolveStatus? Stop { get; init; }

    /// <summary>Such as "7 more of (battery)"; null where only the bound on cost is short, or nothing.</summary>
    internal static string? Describe(ImmutableArray<Shortfall> shortfalls) => shortfalls.All(shortfall => shortfall.Budget == BudgetUse.Bound)
        ? null
        : string.Join(" and ", shortfalls.Select(shortfall => Invariant($"{shortfall.Amount} more of {(shortfall.Budget == BudgetUse.Bound ? "the bound" : shortfall.Budget)}")));
}
