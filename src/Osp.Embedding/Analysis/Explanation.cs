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

    /// <summary>The budget is not enough for the fact, even by itself.</summary>
    OverBudget,

    /// <summary>The budget is enough for the fact, but no plan within it ends with both the fact and the hard goal.</summary>
    ConflictsWithGoal,

    /// <summary>Some plans have the fact, and none of those is better.</summary>
    TradedAway,
}

/// <summary>A fact with a positive utility that is false at the end of a plan.</summary>
public sealed class Omission
{
    internal Omission(Atom fact, decimal utility, OmissionReason reason, PlanResult? bestWith = null, decimal? leastCost = null) =>
        (Fact, Utility, Reason, BestWith, LeastCost) = (fact, utility, reason, bestWith, leastCost);

    /// <summary>The fact.</summary>
    public Atom Fact { get; }

    /// <summary>What it is worth.</summary>
    public decimal Utility { get; }

    /// <summary>Why it was left out.</summary>
    public OmissionReason Reason { get; }

    /// <summary>The best plan within the budget that ends with the fact, if one was found.</summary>
    public PlanResult? BestWith { get; }

    /// <summary>Where no plan has the fact: the least cost of reaching it by itself, unless it is unreachable or a limit stopped that search.</summary>
    public decimal? LeastCost { get; }

    /// <summary>The reason in words.</summary>
    internal string Because => this switch
    {
        { Reason: OmissionReason.Unreachable } => "unreachable at any cost",
        { Reason: OmissionReason.OverBudget, LeastCost: { } cost } => Invariant($"over the budget: it costs {cost} by itself"),
        { Reason: OmissionReason.OverBudget } => "no plan within the budget reaches it",
        { Reason: OmissionReason.ConflictsWithGoal } => "within the budget by itself, but not together with the goal",
        { Reason: OmissionReason.TradedAway, BestWith.Gap: 0 } => Invariant($"traded away: the best plan with it is worth {BestWith.Utility}"),
        { Reason: OmissionReason.TradedAway, BestWith: { } best } => Invariant($"traded away: the best plan with it is worth from {best.Utility} to {best.UpperBound}"),
        { BestWith: { } best } => Invariant($"undecided: a limit stopped the search, and a plan with it is worth {best.Utility}"),
        _ => "undecided: a limit stopped the search",
    };

    /// <summary>The fact, its utility and the reason, on one line.</summary>
    public override string ToString() => Invariant($"{Fact}, worth {Utility}: {Because}");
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

    /// <summary>Whether the problem is proven unsolvable at any budget.</summary>
    public bool IsGoalUnreachable { get; }

    /// <summary>What first stopped one of the searches, if anything did.</summary>
    internal SolveStatus? Stop { get; init; }
}
