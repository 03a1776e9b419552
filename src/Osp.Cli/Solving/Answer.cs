using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;
using OspCompiled;

namespace Osp.Cli.Solving;

/// <summary>A fact with a utility, and whether a plan ends with it true.</summary>
internal sealed record Prize(string Fact, decimal Value, bool IsHeld);

/// <summary>A preference that a plan violates, and how much worse that makes the metric in all.</summary>
internal sealed record Violation(string Preference, int Count, decimal Loss);

/// <summary>A plan in the user's names and numbers.</summary>
/// <param name="Steps">Each as <c>(action argument ...)</c>.</param>
/// <param name="Cost">Its cost.</param>
/// <param name="Utility">Its utility.</param>
/// <param name="Metric">Null if the problem has none.</param>
internal sealed record Answer(IReadOnlyCollection<string> Steps, decimal Cost, decimal Utility, decimal? Metric)
{
    public IReadOnlyList<BudgetUse> Budgets { get; init; } = [];

    /// <summary>Lists what only the report for people needs; null if there is nothing to list.</summary>
    public Func<(List<Prize> Prizes, List<Violation> Violations)>? Details { get; init; }

    /// <summary>The plan that does nothing, unless the hard goal rules it out. It needs no grounding.</summary>
    public static Answer? Empty(LiftedProblem problem, CancellationToken cancellation)
    {
        PlanVerdict verdict = new PlanValidator(problem, cancellation).Validate(ImmutableArray<WrittenStep>.Empty);
        var printer = new PddlPrinter(problem);
        return !verdict.IsValid ? null : new Answer([], 0, verdict.Utility, verdict.Metric?.ToDecimal())
        {
            Details = () => ([.. problem.Utilities.Select(utility => new Prize(printer.Fact(utility.Atom), utility.Value, verdict.State.Facts.Contains(utility.Atom)))], []),
        };
    }
}
