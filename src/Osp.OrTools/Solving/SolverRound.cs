using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using Google.OrTools.Sat;
using Osp.OrTools.Modelling;
using Osp.OrTools.Structure;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.OrTools.Solving;

/// <summary>What the solver has found: steps to replay, or else a bound on the model's value, which is <see cref="long.MinValue"/> if it has no solution.</summary>
internal sealed record Finding(int[]? Steps, long Bound = long.MaxValue);

/// <summary>One run of CP-SAT, from building the model on. It has a thread of its own, since the native call can be stopped but never left and resumed.</summary>
internal sealed class SolverRound : IDisposable
{
    /// <summary>After so many solutions in a row that are no plans, the model's optimum is unlikely to be one.</summary>
    private const int MostFailures = 8;

    private const int StackBytes = 32 << 20;

    /// <summary>A model of circuits does best with all its rows in the relaxation at once.</summary>
    private const string CircuitParameters = "add_lp_constraints_lazily:false";

    /// <summary>
    /// A model of counts seldom needs its ranks, so rows join one by one. Its presolve is kept short: probing would use up a trial
    /// before the first relaxation is solved, and the trial would show nothing.
    /// </summary>
    private const string CountParameters = "add_lp_constraints_lazily:true cp_model_probing_level:0 max_presolve_iterations:1 symmetry_level:0 find_big_linear_overlap:false";

    private readonly BlockingCollection<Finding> _findings = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;
    private readonly bool _givesWay;
    private volatile Action? _stopSearch;
    private ExceptionDispatchInfo? _failure;
    private int _failures;
    private long _bestValue = long.MinValue;

    /// <param name="shape">The task.</param>
    /// <param name="objective">What makes a plan better.</param>
    /// <param name="cutoff">What a better plan must do.</param>
    /// <param name="limit">In CP-SAT's deterministic time, which is counted work in units of about a second.</param>
    /// <param name="givesWay">Whether to stop when the model turns out to be loose.</param>
    public SolverRound(TaskShape shape, Objective objective, Cutoff cutoff, double limit, bool givesWay)
    {
        _givesWay = givesWay;
        _thread = new Thread(() => Run(shape, objective, cutoff, limit), StackBytes) { IsBackground = true, Name = "Integer programming" };
        _thread.Start();
    }

    /// <summary>Whether it has ended and all its findings are taken. The other properties may be read only then.</summary>
    public bool IsOver => _findings.IsCompleted;

    /// <summary>Whether it ran to its end, so that another round would find nothing new.</summary>
    public bool IsSolved { get; private set; }

    public bool ProvedLoose => _failures >= MostFailures;

    /// <summary>Why the solver cannot be used, if so.</summary>
    public string? Refusal { get; private set; }

    /// <summary>The deterministic time that it used.</summary>
    public double Spent { get; private set; }

    public TimeSpan Time { get; private set; }

    public Finding? Take(int milliseconds) => _findings.TryTake(out Finding? finding, milliseconds) ? finding : null;

    /// <summary>Returns when the thread has ended.</summary>
    public void Stop()
    {
        _stop.Cancel();

        // A request that comes just before the search begins is lost, so it is repeated.
        do
            _stopSearch?.Invoke();
        while (!_thread.Join(1));
    }

    public void ThrowIfFailed() => _failure?.Throw();

    public void Dispose()
    {
        Stop();
        _stop.Dispose();
        _findings.Dispose();
    }

    private static bool IsLoadFailure(Exception exception) =>
        exception is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException or FileNotFoundException or FileLoadException
        || (exception is TypeInitializationException { InnerException: { } inner } && IsLoadFailure(inner));

    private void Run(TaskShape shape, Objective objective, Cutoff cutoff, double limit)
    {
        long began = Stopwatch.GetTimestamp();
        Guard(() => Solve(new PlanModel(shape, objective, cutoff, _stop.Token), limit));
        Time = Stopwatch.GetElapsedTime(began);
        _findings.CompleteAdding();
    }

    /// <summary>No exception may end the thread, or pass through native code.</summary>
    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
        {
            Refusal = exception switch
            {
                OverflowException => "the task's numbers are too large for it",
                NotSupportedException => "it knows no limit on the gains",
                OutOfMemoryException => "it ran out of memory",
                _ => IsLoadFailure(exception) ? "OR-Tools cannot be loaded here" : null,
            };
            _failure ??= Refusal is null && exception is not OperationCanceledException ? ExceptionDispatchInfo.Capture(exception) : null;
            _stopSearch?.Invoke();
        }
    }

    /// <remarks>OR-Tools finds the callbacks by reflection, which Native AOT must be told of.</remarks>
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Listener))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, "Google.OrTools.Sat.BestBoundCallbackDelegate", "Google.OrTools")]
    private void Solve(PlanModel model, double limit)
    {
        // One worker is deterministic, and does best with the full linear relaxation. Ctrl+C belongs to the host.
        string forModel = model.Shape.Detail == Detail.Circuits ? CircuitParameters : CountParameters;
        var solver = new CpSolver { StringParameters = Invariant($"num_workers:1 linearization_level:2 {forModel} catch_sigint_signal:false max_deterministic_time:{limit:R}") };
        using (solver)
        using (var listener = new Listener(this, model))
        {
            solver.SetBestBoundCallback(bound => Guard(() => AddBound(model, bound)));
            _stopSearch = solver.StopSearch;
            _stop.Token.ThrowIfCancellationRequested();
            CpSolverStatus status = solver.Solve(model.Programme.Model, listener);
            (_stopSearch, Spent, IsSolved) = (null, solver.Response!.DeterministicTime, status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible);
            if (status == CpSolverStatus.Optimal)
                _findings.Add(new Finding(null, model.Value.ValueIn([.. solver.Response.Solution])));
            else if (status == CpSolverStatus.Infeasible)
                _findings.Add(new Finding(null, long.MinValue));
            else if (status == CpSolverStatus.ModelInvalid)
                Refusal = $"the solver refused the model: {solver.Response.SolutionInfo}";
        }
    }

    /// <summary>The bound is a whole number that a double holds exactly. Rounding to the nearest is safe even if it were a little off.</summary>
    private void AddBound(PlanModel model, double bound)
    {
        if (Math.Abs(bound) <= 1L << 52)
            _findings.Add(new Finding(null, Math.Max(_bestValue, checked(model.Value.Constant + (long)Math.Floor(bound + 0.5)))));
    }

    private void AddSolution(PlanModel model, long[] solution)
    {
        _bestValue = Math.Max(_bestValue, model.Value.ValueIn(solution));
        (int[] steps, bool isFaithful) = Sequencer.Order(model, solution);
        _findings.Add(new Finding(steps));
        _failures = isFaithful ? 0 : _failures + 1;
        if (_givesWay && ProvedLoose)
            _stopSearch?.Invoke();
    }

    private sealed class Listener(SolverRound round, PlanModel model) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => round.Guard(() =>
        {
            long[] solution = new long[model.Programme.Variables];
            for (int variable = 0; variable < solution.Length; variable++)
                solution[variable] = SolutionIntegerValue(variable);
            round.AddSolution(model, solution);
        });
    }
}
