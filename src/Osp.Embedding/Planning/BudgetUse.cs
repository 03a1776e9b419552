namespace OspCompiled;

/// <summary>How much of a budget, or of a resource that can be refilled, a plan starts with and leaves.</summary>
/// <param name="Name">The fluent as PDDL writes it, or <c>bound</c> for the limit on the plan's cost.</param>
/// <param name="Start">What there is at the start. Of a fluent that rises towards a limit, it is the room below that.</param>
/// <param name="Left">What there is at the end.</param>
public readonly record struct BudgetUse(string Name, decimal Start, decimal Left)
{
    internal const string Bound = "bound";
}
