using System.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Search;

namespace OspCompiled;

/// <summary>Solves one problem again and again as its situation changes: edit the start, budget, utilities, weights, goal, costs or allowed steps, solve, and read the plan.</summary>
/// <remarks>
/// Once warm it allocates nothing on the managed heap. It is for one thread at a time, and shares nothing that changes with other planners.
/// A search takes its situation when it begins; later edits are for the next one.
/// </remarks>
public sealed partial class Replanner : IDisposable
{
    private readonly Circumstances _circumstances;

    internal Replanner(PlanningProblem problem, SolveOptions options)
    {
        _engine = problem.CreateEngine(options);
        _engine.BuildOnEarlierSolves();
        _circumstances = new Circumstances(problem, _engine.Task);
        _reader = new ResultReader(problem, _engine, _circumstances);
        _onImproved = (_, _) => _improved?.Invoke(this, EventArgs.Empty);
        Options = options;
    }

    /// <summary>The problem.</summary>
    public PlanningProblem Problem => Present.Problem;

    /// <summary>The state that the next search starts from. Edit it in place.</summary>
    public WorldState Start => Present.Start;

    /// <summary>The most that a plan may cost; null for no limit.</summary>
    public decimal? Budget
    {
        get => Present.Budget;
        set => Present.SetBudget(value is { } budget ? Amounts.NotNegative(budget) : null);
    }

    /// <summary>The limits and other options of the next search.</summary>
    public SolveOptions Options
    {
        get;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            Engine.Options = _reader.Relay(value);
            field = value;
        }
    }

    /// <summary>Says which steps plans may use, beside what is forbidden; null allows all.</summary>
    /// <remarks>It is asked about each step of the problem whenever a search begins, and never during one, so its answers may follow the application's own data.</remarks>
    public Func<PlanStep, bool>? StepFilter
    {
        get => Present.Forbidden.Filter;
        set => Present.Forbidden.Filter = value;
    }

    private MetricTable MetricTable => Present.Metric ?? throw new ArgumentException("The problem has no metric that weighs preferences.");

    private Circumstances Present
    {
        get
        {
            ThrowIfDisposed();
            return _circumstances;
        }
    }

    /// <summary>What it is worth to end with a fact true.</summary>
    public decimal GetUtility(in Atom fact) => Present.Utilities.Get(fact);

    /// <summary>Says what it is worth to end with a fact true. A negative utility is a penalty.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for such a utility on this fact.</exception>
    /// <exception cref="ArgumentOutOfRangeException">With this one, the utilities cannot be added exactly.</exception>
    public void SetUtility(in Atom fact, decimal utility) => Present.SetUtility(fact, utility);

    /// <summary>Makes every utility 0.</summary>
    public void ClearUtilities() => Present.Utilities.Clear();

    /// <summary>How much worse each violation of a preference makes the metric.</summary>
    /// <exception cref="ArgumentException">The metric names no such preference.</exception>
    public decimal GetWeight(string preference) => MetricTable.WeightOf(preference);

    /// <summary>Says how much worse each violation of a preference makes the metric, whether that is minimised or maximised.</summary>
    /// <exception cref="ArgumentException">The metric names no such preference, or could not be held exactly with this weight.</exception>
    /// <exception cref="AssumptionException">The problem was not grounded for such a weight.</exception>
    public void SetWeight(string preference, decimal weight) => MetricTable.SetWeight(preference, weight, Present.Costs);

    /// <summary>Adds to the hard goal that a fact is true, or false, at the end. With a goal and no utility, the cheapest plan is the best.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for such a goal on this fact.</exception>
    public void Require(in Atom fact, bool value = true) => Present.Goal.Require(fact, value);

    /// <summary>Undoes <see cref="Require"/> for a fact. The problem's own goal stays.</summary>
    public void Release(in Atom fact) => Present.Goal.Release(fact);

    /// <summary>Removes the whole hard goal, the problem's own too.</summary>
    /// <exception cref="AssumptionException">The problem's goal never holds, so it was grounded without its actions.</exception>
    public void ClearGoal() => Present.ClearGoal();

    /// <summary>Says what a step costs wherever it applies, in place of the problem's own cost.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The cost is negative, has more than nine digits after the point, or is too large.</exception>
    public void SetCost(PlanStep step, decimal cost) => Present.SetCost(step, cost);

    /// <summary>Undoes <see cref="SetCost"/> for a step.</summary>
    public void ResetCost(PlanStep step) => Present.Costs.Reset(step);

    /// <summary>Keeps a step out of plans.</summary>
    public void Forbid(PlanStep step) => Present.Forbidden.Set(step, true);

    /// <summary>Keeps every step of an action out of plans. A generated step's <c>ActionName</c> gives the name.</summary>
    public void Forbid(string action) => Present.Forbidden.Set(action, true);

    /// <summary>Undoes <see cref="Forbid(PlanStep)"/>. The step stays out while its whole action is forbidden.</summary>
    public void Allow(PlanStep step) => Present.Forbidden.Set(step, false);

    /// <summary>Undoes <see cref="Forbid(string)"/>. Steps that were forbidden one by one stay out.</summary>
    public void Allow(string action) => Present.Forbidden.Set(action, false);

    /// <summary>Goes back to the problem's own start, budget, utilities, weights, goal and costs, with nothing forbidden and no filter.</summary>
    public void Reset() => Present.Reset();

    /// <summary>Whether a plan, or the rest of one, works from <see cref="Start"/> within <see cref="Budget"/>, and what it is now worth. Nothing changes.</summary>
    public PlanCheck Check(params ReadOnlySpan<PlanStep> plan) => Present.Check(plan);

    /// <summary>Finds the best utility at every budget up to <see cref="Budget"/>, with a plan for each, in one search. It leaves <see cref="Plan"/> as it is.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for this start state.</exception>
    public TradeOff FindTradeOff(CancellationToken cancellationToken = default) => FindTradeOff(null, cancellationToken);

    /// <summary>The same for every amount of a fluent that only runs towards a limit, up to what the start has of it.</summary>
    /// <exception cref="ArgumentException">The fluent is no such budget.</exception>
    /// <exception cref="AssumptionException">The problem was not grounded for this start state.</exception>
    public TradeOff FindTradeOffOver(in FluentTerm budget, CancellationToken cancellationToken = default)
    {
        Span<int> key = Problem.Scope.FillTerm(new int[budget.Call.Arguments.Length + 1], budget);
        return FindTradeOff(Problem.Numbers.BudgetOf(new GroundAtom(key[0], [.. key[1..]])) ?? throw new ArgumentException($"{budget} is no budget: it does not just run towards one limit.", nameof(budget)), cancellationToken);
    }

    /// <summary>Finds a plan, and the reason for each utility that it leaves out. That takes a search or two for each, under one time limit. It leaves <see cref="Plan"/> as it is.</summary>
    /// <exception cref="AssumptionException">The problem was not grounded for this start state.</exception>
    public Explanation Explain(CancellationToken cancellationToken = default)
    {
        using Planner engine = Problem.CreateEngine(Options with { Progress = null });
        long began = Stopwatch.GetTimestamp();
        Explanation explanation = new Explainer(_circumstances, engine, cancellationToken).Explain();
        if (Telemetry.IsHeard)
            Telemetry.Report("explain", Problem, explanation.Stop ?? explanation.Result.Status, explanation.Result.Statistics with { Elapsed = Stopwatch.GetElapsedTime(began) });
        return explanation;
    }

    private TradeOff FindTradeOff(int? resource, CancellationToken cancellation)
    {
        using Planner engine = Problem.CreateEngine(Options with { TradeOff = true, TradeOffResource = resource, Progress = null });
        var reader = new ResultReader(Problem, engine, _circumstances);
        reader.Prepare();
        engine.Solve(cancellation);
        Telemetry.Report("trade_off", Problem, engine);
        return new TradeOff(reader, resource is { } budget ? Problem.Numbers.Levels[budget] : null, _circumstances.Steps);
    }
}
