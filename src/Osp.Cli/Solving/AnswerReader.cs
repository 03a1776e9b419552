using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;
using Osp.Search.Contracts;
using OspCompiled;

namespace Osp.Cli.Solving;

/// <summary>Turns what a search found into the user's names and numbers. It keeps none of the translator's tables.</summary>
internal sealed class AnswerReader(LiftedProblem problem, OspTask task, NumberMap numbers)
{
    public OspTask Task => task;

    public ScoreMap Score { get; } = ScoreMap.Of(problem, numbers, task.UtilityScale);

    public Answer AnswerOf(int[] plan, long utility)
    {
        decimal cost = CostOf(plan);
        return new Answer(new StepNames(task, plan), cost, Score.UtilityOf(utility), Score.MetricOf(utility, cost)) { Budgets = BudgetsOf(plan, cost), Details = () => DetailsOf(plan) };
    }

    /// <param name="points">The search's.</param>
    /// <param name="resource">The budget that the curve is over; null for the cost.</param>
    public Curve CurveOf(IReadOnlyList<CurvePoint> points, int? resource)
    {
        ResourceLevel? level = resource is null ? null : numbers.Levels[resource.Value];
        Resource? over = resource is null ? null : task.Structure.Numerics.Resources[resource.Value];
        return new Curve(points.Count, index => RowOf(points[index], level), Score.IsMetric, over is null ? problem.Bound : level!.ToDecimal(over.Start), over?.Name.ToString());
    }

    private CurveRow RowOf(CurvePoint point, ResourceLevel? level) => new(
        level?.ToDecimal(point.Cost) ?? task.CostScale.ToDecimal(point.Cost),
        Score.IsMetric ? Score.MetricOf(point.Utility, 0)!.Value : Score.UtilityOf(point.Utility),
        point.Length,
        () => new StepNames(task, point.Plan),
        () => level is null ? task.CostScale.ToDecimal(point.Cost) : CostOf([.. point.Plan]));

    private decimal CostOf(int[] plan)
    {
        if (numbers.HasComputedCosts)
            return new PlanValidator(problem).Validate(new StepNames(task, plan)).Cost;
        long units = 0;
        foreach (int step in plan)
            units += task.Operators[step].Cost;
        return task.CostScale.ToDecimal(units);
    }

    private List<BudgetUse> BudgetsOf(int[] plan, decimal cost)
    {
        ImmutableArray<Resource> resources = task.Structure.Numerics.Resources;
        (List<BudgetUse> budgets, long[] levels) = ([], new long[resources.Length]);
        for (int resource = 0; resource < levels.Length; resource++)
            levels[resource] = resources[resource].Start;
        ResourceLevels.Follow(task, plan, levels);
        for (int resource = 0; resource < levels.Length; resource++)
            budgets.Add(new BudgetUse(resources[resource].Name.ToString(), numbers.Levels[resource].ToDecimal(resources[resource].Start), numbers.Levels[resource].ToDecimal(levels[resource])));
        if (problem.Bound is { } bound)
            budgets.Add(new BudgetUse(BudgetUse.Bound, bound, bound - cost));
        return budgets;
    }

    private (List<Prize>, List<Violation>) DetailsOf(int[] plan)
    {
        var end = GroundState.StartOf(task);
        foreach (int step in plan)
            end = end.After(task.Structure, task.Operators[step])!;
        bool Holds(Reward reward) => reward.Fact is { } fact ? end.Values[fact.Variable] == fact.Value : reward.IsAlwaysTrue;
        if (Score.IsMetric)
            return ([], ViolationsOf(plan, Holds));

        // A formula that holds at several values of one variable is a reward for each, under one name.
        (List<Prize> prizes, Dictionary<GroundName, int> places) = ([], []);
        for (int index = 0; index < task.Rewards.Length; index++)
        {
            Reward reward = task.Rewards[index];
            if (index >= problem.Utilities.Length && !places.TryAdd(reward.Name, prizes.Count) && places[reward.Name] is var place)
                prizes[place] = prizes[place] with { IsHeld = prizes[place].IsHeld || Holds(reward) };
            else
                prizes.Add(new Prize(reward.Name.ToString(), task.UtilityScale.ToDecimal(reward.Value), Holds(reward)));
        }

        return (prizes, []);
    }

    private List<Violation> ViolationsOf(int[] plan, Func<Reward, bool> holds)
    {
        // The ground task does not count the violations that depend on many conditions.
        PlanVerdict? replay = numbers.Preferences.Any(use => use.HasVariablePenalties) ? new PlanValidator(problem).Validate(new StepNames(task, plan)) : null;
        Dictionary<int, int> times = plan.CountBy(step => step).ToDictionary();
        int Count(PreferenceUse use) => replay?.Violations[use.Name]
            ?? use.BaseViolations + use.Rewards.Sum(part => holds(task.Rewards[part.Reward]) ? part.Violations : 0) + use.Steps.Sum(step => step.Violations * times.GetValueOrDefault(step.Operator));
        return
        [
            .. numbers.Preferences.Select(use => (use, Count: Count(use))).Where(pair => pair.Count > 0)
                .Select(pair => new Violation(pair.use.Name, pair.Count, (pair.use.Weight * -Score.PerUnit.Sign * pair.Count).ToDecimal())),
        ];
    }
}
