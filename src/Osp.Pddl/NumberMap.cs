using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Checking;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl;

/// <summary>How a ground task's numbers stand to the user's fluents, preferences and metric.</summary>
/// <param name="Metric">Null without a metric, or with <c>minimize (total-cost)</c> beside utilities where <paramref name="HasComputedCosts"/>.</param>
/// <param name="Fluents">The terms that actions change, and the limits of resources. Any other term is a constant, and changing it takes a new grounding.</param>
/// <param name="Levels">One for each of the task's resources.</param>
/// <param name="Preferences">One for each name that the metric reads.</param>
/// <param name="Gains">
/// The rewards that stand for a gain which can be had only once. From another start state, add to the metric's constant
/// what they are worth in the task's start state and take off what they are worth in the new one.
/// </param>
/// <param name="HasComputedCosts">
/// Whether some cost depends on the state or is no decimal. Operators then carry only a part of a plan's cost, which a replay must give;
/// the problem's bound is built into the conditions, and the task has none.
/// </param>
/// <param name="MayChangeBound">Whether the task stays exact under another bound.</param>
internal sealed record NumberMap(
    MetricMap? Metric,
    ImmutableArray<FluentUse> Fluents,
    ImmutableArray<ResourceLevel> Levels,
    ImmutableArray<PreferenceUse> Preferences,
    ImmutableArray<int> Gains,
    bool HasComputedCosts = false,
    bool MayChangeBound = true)
{
    /// <summary>The operators that wait for a level, where a proof relies on that. The task is not exact without one of them, or if it has a cost.</summary>
    public ImmutableArray<int> Waits { get; init; } = [];

    /// <summary>For a problem whose only numbers are costs and utilities.</summary>
    public static NumberMap Plain { get; } = new(null, [], [], [], []);

    /// <summary>The one budget that a fluent or a limit stands for; null if there is none.</summary>
    public int? BudgetOf(GroundAtom term) =>
        Fluents.FirstOrDefault(fluent => fluent.Term.Equals(term)) is { Role: FluentRole.Budget or FluentRole.Limit, Resources: [int only] } && Levels[only].IsBudget ? only : null;
}

/// <summary>The metric as a linear function of a plan's utility and cost, both in the task's units. One of the two factors is zero.</summary>
internal sealed record MetricMap(bool Maximizes, Rational Constant, Rational PerUtility, Rational PerCost)
{
    /// <summary>For a problem whose metric, if it has one, is <c>minimize (total-cost)</c>.</summary>
    public static MetricMap? OfCost(LiftedProblem problem, Scale? costScale) =>
        problem.Metric is null || costScale is not { } scale ? null : new MetricMap(Maximizes: false, Fractions.Of(problem.InitialCost), PerUtility: default, Fractions.Of(scale.ToDecimal(1)));

    /// <summary>A plan's metric. An upper bound on the utility, or a lower one on the cost, gives a value that no plan can beat.</summary>
    /// <exception cref="OverflowException">The value does not fit a fraction.</exception>
    public Rational ValueOf(long utility, long cost) => Constant + (PerUtility * utility) + (PerCost * cost);
}

internal enum FluentRole
{
    /// <summary>Nothing that matters reads it.</summary>
    Unread,

    /// <summary>Only the metric reads it, so its changes are penalties.</summary>
    Metric,

    /// <summary>Part of resources that no operator raises.</summary>
    Budget,

    /// <summary>Part of a resource that can also be raised or set.</summary>
    Resource,

    /// <summary>A constant that only shifts the start levels of resources.</summary>
    Limit,

    /// <summary>Held in the state.</summary>
    Field,
}

/// <summary>What a translation made of a function's term.</summary>
/// <param name="Term">By the indices of the lifted problem.</param>
/// <param name="Name">As the user writes it.</param>
/// <param name="Role">What became of it.</param>
/// <param name="Field">An index into the task's fluents, or -1.</param>
/// <param name="Resources">The resources whose levels it is part of. A field can have some too.</param>
/// <param name="Worth">How much better the metric is for one more of it at the end. A new start value moves the metric's constant accordingly.</param>
/// <param name="MayChangeStart">
/// Whether the task stays exact with another start value, provided that <see cref="ResourceLevel.LevelOf"/> has an answer for each of its resources,
/// and that a field's value lies in its range and is a multiple of one over its denominator.
/// </param>
/// <param name="Explanation">One or two sentences for the user.</param>
internal sealed record FluentUse(GroundAtom Term, GroundName Name, FluentRole Role, int Field, ImmutableArray<int> Resources, Rational Worth, bool MayChangeStart, string Explanation);

/// <summary>A multiple of a function's term; or, with <paramref name="IsPresence"/>, of 1 where the term has a value and 0 where it has none.</summary>
internal readonly record struct LevelTerm(GroundAtom Term, Rational Factor, bool IsPresence = false);

/// <summary>A resource's level as a linear function of the user's fluents.</summary>
/// <param name="Terms">The fluents and the static limits.</param>
/// <param name="Offset">Added to them.</param>
/// <param name="UnitsPerOne">The levels in one of the fluent that the resource is named after.</param>
/// <param name="IsBudget">Whether no operator raises it.</param>
/// <param name="MayRoundDown">Whether a start between two levels behaves as the lower one.</param>
internal sealed record ResourceLevel(ImmutableArray<LevelTerm> Terms, Rational Offset, Rational UnitsPerOne, bool IsBudget, bool MayRoundDown)
{
    /// <summary>A level, or a difference of two, in the user's numbers.</summary>
    public decimal ToDecimal(long level) => Numbers.Trim((decimal)level * UnitsPerOne.Denominator / UnitsPerOne.Numerator);

    /// <summary>The level at some values, where null is no value; null if the task has no level for them.</summary>
    /// <exception cref="OverflowException">The level is too large.</exception>
    public long? LevelOf(Func<GroundAtom, Rational?> valueOf)
    {
        Rational level = Offset;
        foreach (LevelTerm term in Terms)
        {
            if (valueOf(term.Term) is { } value)
                level += term.IsPresence ? term.Factor : term.Factor * value;
        }

        return level.IsWhole || MayRoundDown ? Magnitudes.Checked(Fractions.Floor(level)) : null;
    }
}

/// <summary>The violations that ending with a reward's fact adds: 1, or -1.</summary>
internal readonly record struct PreferenceReward(int Reward, int Violations);

/// <summary>The violations that each use of an operator adds.</summary>
internal readonly record struct PreferenceStep(int Operator, int Violations);

/// <summary>
/// Where the violations of one name went. Each is worth <paramref name="Weight"/> over <see cref="MetricMap.PerUtility"/> units of utility.
/// The task stays exact under any other weight on the same side of zero; zero counts as the side on which violations hurt.
/// </summary>
/// <param name="Name">Lower case.</param>
/// <param name="Weight">What one violation adds to the metric.</param>
/// <param name="BaseViolations">Those that the metric's constant accounts for.</param>
/// <param name="Rewards">Those of the goal.</param>
/// <param name="Steps">Those of preconditions, which are part of the operators' penalties.</param>
/// <param name="HasVariablePenalties">Whether others are hidden in variable penalties, so that a new weight takes a new grounding.</param>
internal sealed record PreferenceUse(string Name, Rational Weight, int BaseViolations, ImmutableArray<PreferenceReward> Rewards, ImmutableArray<PreferenceStep> Steps, bool HasVariablePenalties);
