using Osp.Pddl;
using Osp.Search;

namespace OspCompiled;

/// <summary>Reads an engine's result in the numbers of the PDDL, as they stood when its search began.</summary>
/// <param name="problem">The problem.</param>
/// <param name="engine">The engine.</param>
/// <param name="circumstances">What the engine is to solve; null for the problem as it is, unless its costs are computed.</param>
internal sealed class ResultReader(PlanningProblem problem, Planner engine, Circumstances? circumstances)
{
    private readonly long[] _levels = new long[engine.Task.Structure.Numerics.Resources.Length];
    private BudgetUse[]? _budgets;
    private WorldState? _origin;
    private decimal? _bound;

    public Planner Engine => engine;

    public ScoreMap Score { get; private set; }

    public decimal Utility => Score.UtilityOf(engine.Utility);

    public decimal UpperBound => Score.UtilityOf(engine.UpperBound);

    public decimal Cost => _origin is null ? engine.Situation.CostScale.ToDecimal(engine.Cost) : CostOf(engine.Plan);

    public decimal? Metric => engine.HasPlan && (Score.IsMetric || Score.InitialCost is not null) ? Score.MetricOf(engine.Utility, Score.IsMetric ? 0 : Cost) : null;

    public decimal? MetricBound => engine.Status == SolveStatus.Unsolvable ? null : Score.MetricBound(engine.UpperBound, engine is { Status: SolveStatus.Optimal, Situation.IsClassical: true } ? Cost : 0);

    public decimal? Gap => !engine.HasPlan ? null : !Score.IsMetric ? UpperBound - Utility : MetricBound - Metric is { } gap ? Math.Abs(gap) : null;

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<BudgetUse> Budgets
    {
        get
        {
            if (!engine.HasPlan)
                return [];
            _budgets ??= [.. engine.Task.Structure.Numerics.Resources.Select(resource => new BudgetUse(resource.Name.ToString(), 0, 0)), default];
            engine.Situation.Levels.CopyTo(_levels);
            ResourceLevels.Follow(engine.Task, engine.Plan, _levels);
            for (int resource = 0; resource < _levels.Length; resource++)
            {
                ResourceLevel level = problem.Numbers.Levels[resource];
                _budgets[resource] = _budgets[resource] with { Start = level.ToDecimal(engine.Situation.Levels[resource]), Left = level.ToDecimal(_levels[resource]) };
            }

            if (_bound is { } bound)
                _budgets[^1] = new BudgetUse(BudgetUse.Bound, bound, bound - Cost);
            return _budgets.AsSpan(0, _levels.Length + (_bound is null ? 0 : 1));
        }
    }

    /// <summary>Gives the engine its situation. Call it before each search.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for that situation, or for the engine's options.</exception>
    public void Prepare()
    {
        NumberMap numbers = problem.Numbers;
        if (!numbers.MayChangeBound && engine.Options is { Cheapest: true } or { TradeOff: true, TradeOffResource: null })
            throw Circumstances.CostsAreFixed(numbers, "be searched by cost");
        Score = circumstances?.WriteTo(engine) ?? ScoreMap.Of(problem.Scope.Lifted, numbers, engine.Task.UtilityScale);
        _bound = circumstances is null ? problem.Scope.Lifted.Bound : circumstances.Budget;
        if (numbers.HasComputedCosts)
            (_origin ??= problem.CreateState()).CopyFrom(circumstances!.Start);
    }

    public decimal CostOf(ReadOnlySpan<int> plan)
    {
        if (_origin is not null)
            return circumstances!.CostFrom(_origin, plan);
        long units = 0;
        foreach (int action in plan)
            units = checked(units + engine.Situation.CostOf(action));
        return engine.Situation.CostScale.ToDecimal(units);
    }

    /// <summary>The same options, with their progress reported in the numbers of the PDDL.</summary>
    public SolveOptions Relay(SolveOptions options) => options.Progress is { } progress ? options with { Progress = new ProgressRelay(this, progress) } : options;

    public PlanResult ToResult(Func<int, PlanStep> stepOf) =>
        new(engine.Status, engine.HasPlan, ImmutableArray.CreateRange(engine.Plan.ToImmutableArray(), stepOf), Utility, Cost, UpperBound, engine.Statistics)
        {
            Metric = Metric,
            MetricBound = MetricBound,
            OptimisesMetric = Score.IsMetric,
            Budgets = [.. Budgets],
        };

    private sealed class ProgressRelay(ResultReader reader, IProgress<SearchProgress> target) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) =>
            target.Report(new SearchProgress(reader.Engine.HasPlan ? reader.Utility : null, reader.UpperBound, value.Statistics) { Metric = reader.Metric, MetricBound = reader.MetricBound });
    }
}
