using System.ComponentModel;
using System.Text.Json.Serialization;

namespace OspCompiled;

/// <summary>The first thing that is wrong with a plan.</summary>
public enum PlanFault
{
    /// <summary>The plan works.</summary>
    None,

    /// <summary>A step does not apply when its turn comes.</summary>
    Inapplicable,

    /// <summary>A step is forbidden.</summary>
    Forbidden,

    /// <summary>A step takes the cost past the budget.</summary>
    OverBudget,

    /// <summary>Every step works, but the hard goal does not hold at the end.</summary>
    GoalMissed,
}

/// <summary>What comes of following a plan from the present state.</summary>
public readonly record struct PlanCheck
{
    /// <summary>For System.Text.Json.</summary>
    [JsonConstructor]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PlanCheck(PlanFault fault, int validSteps, decimal cost, decimal utility) => (Fault, ValidSteps, Cost, Utility) = (fault, validSteps, cost, utility);

    /// <summary>Whether the whole plan works.</summary>
    public bool IsValid => Fault == PlanFault.None;

    /// <summary>The first thing that is wrong.</summary>
    public PlanFault Fault { get; }

    /// <summary>How many steps work, which is also the index of the one that fails.</summary>
    public int ValidSteps { get; }

    /// <summary>The cost of the steps that work.</summary>
    public decimal Cost { get; }

    /// <summary>The utility of the state that they lead to.</summary>
    public decimal Utility { get; }

    /// <summary>The problem's metric after those steps, under the planner's weights; null without one.</summary>
    public decimal? Metric { get; init; }
}
