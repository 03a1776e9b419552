using Osp.Cli.Shell;
using Osp.Cli.Solving;
using Osp.Cli.Supervision;
using Osp.OrTools;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Search;
using OspCompiled;

namespace Osp.Cli.Analysis;

/// <summary>One explanation, from the files on. The worker publishes each answer, so that a stop loses none of them.</summary>
internal sealed class ExplainRun(TaskInput input, Watchdog watchdog) : IExplanationProgress
{
    private readonly PhaseClock _clock = new();
    private volatile Func<Explanation>? _soFar;
    private volatile LiftedProblem? _problem;
    private volatile string _state = "translating";

    /// <summary>The explanation is null when the run was stopped before its first search returned.</summary>
    public (Outcome Outcome, Explanation? Explanation) Run()
    {
        bool returned;
        using (LiveLine? liveLine = LiveLine.OnTerminal(input.Error))
        {
            TaskInput shown = input with { Error = liveLine ?? input.Error };
            returned = watchdog.TryRun(input.Limits, cancellation => Work(shown, cancellation), liveLine is null ? null : () => liveLine.Show(watchdog.Elapsed, () => _state));
        }

        _clock.Stop();
        Explanation? explanation = _soFar?.Invoke();
        StopReasons stop = explanation switch
        {
            { Result.Status: SolveStatus.Unbounded } => throw SolveRun.Unbounded(),
            { Result.Status: SolveStatus.Unsolvable } => StopReasons.None,
            { Stop: SolveStatus.Memory } => StopReasons.Memory,
            { Stop: SolveStatus.Timeout } => watchdog.Reasons == StopReasons.None ? StopReasons.Time : watchdog.Reasons,
            { Stop: null } when returned => StopReasons.None,
            _ => watchdog.Reasons,
        };
        Answer? answer = explanation?.Result is { HasPlan: true } result ? new Answer(new PlanText(result.Plan), result.Cost, result.Utility, result.Metric) { Budgets = result.Budgets } : null;
        return (new Outcome { Stop = stop, Problem = _problem, Clock = _clock, Answer = answer, UpperBound = explanation?.Result.UpperBound, MetricBound = explanation?.Result.MetricBound }, explanation);
    }

    void IProgress<SearchProgress>.Report(SearchProgress value) => _state =
        $"{(_problem?.Metric is { IsPlainCost: false } ? LiveLine.Standing("metric", value.Metric, value.MetricBound) : LiveLine.Standing("utility", value.Utility, value.UpperBound))}  {Format.Count(value.Statistics.Stored, "state")}";

    void IExplanationProgress.Asking(string question, Func<Explanation> soFar) => (_state, _soFar) = (question, soFar);

    private void Work(TaskInput source, CancellationToken cancellation)
    {
        Translation translation = source.Translate(_problem = source.ReadProblem(cancellation), cancellation);
        _clock.Enter(Phase.Searching);
        _state = "searching";
        var problem = PlanningProblem.Of(translation);
        using Planner engine = problem.CreateEngine(new SolveOptions { TimeLimit = watchdog.TimeLeft, ProcessMemoryLimit = watchdog.MemoryLimit, Progress = this, IntegerSolver = new CpSatSolver() });
        try
        {
            Explanation explanation = new Explainer(new Circumstances(problem, engine.Task), engine, cancellation).Explain();
            _soFar = () => explanation;
        }
        catch (OverflowException overflow)
        {
            throw new CommandException(ExitCode.Unsupported, overflow.Message);
        }
    }
}
