using System.Diagnostics;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.Symbolic;

/// <summary>Runs symbolic search for the steps that it is granted, in turns with the engine or beside it, and trades incumbents with it.</summary>
/// <remarks>
/// It searches the view's relaxed task, which has no labels and whose derived variables are free. What it proves there bounds the real task,
/// and what it finds counts if it survives a replay. Once a plan has not, it can only lower the upper bound, and claims no lead.
/// </remarks>
internal sealed class SymbolicWorker(SearchScope scope, bool usesMutexes) : Prover
{
    /// <summary>How long threads keep their jobs before they are shared out again.</summary>
    private static readonly long Round = Stopwatch.Frequency / 100;

    private readonly Incumbent _incumbent = scope.Incumbent;
    private readonly RunControl _control = scope.Control;
    private SymbolicSearch? _search;
    private int[] _operators = [];
    private string? _refusal;
    private bool _isFinished;
    private long _relaxedUtility = long.MinValue;
    private long _threshold;
    private long _steps;
    private long _grant;
    private long _began;
    private long _roundEnd;
    private int _threads;
    private int _plans;
    private TimeSpan _timeBeside;

    public override bool HasWork => _search is { IsAtStepLimit: false } && _control.IsLongSlice;

    public override int Threads => _threads;

    public override TimeSpan TimeBeside => _timeBeside;

    public override long Covered => _search is null || _relaxedUtility > _incumbent.Threshold ? 0 : Math.Min(_search.CompleteCost, OspTask.MaxMagnitude) + Math.Max(0, _search.BackwardCost);

    public override long Work => _steps;

    public override Achievement Achievement =>
        new(_plans + (_isFinished ? 1 : 0), _refusal ?? Invariant($"found {_plans:N0} better plans{(_isFinished ? ", and searched to the end" : Invariant($", and covered a cost of {Covered:N0}"))}"));

    /// <summary>Steps taken on spare threads count against the grant, and at most one earlier grant is carried over.</summary>
    public override void Grant(long work)
    {
        Pause();
        if (_search is null && _refusal is null && !_isFinished && !IsOutOfMemory && _control.IsLongSlice)
            Start();
        if (_search is not null)
            (_search.StepLimit, _grant, _threshold) = (Math.Min(_search.StepLimit, _search.Steps + work) + work, work, _incumbent.Threshold);
    }

    /// <summary>Works until the grant is spent or the planner wants control back.</summary>
    public override void Step()
    {
        _search!.Advance(_control.NextPause, _threshold, _control.Cancellation);
        Collect(_search);
    }

    public override bool RunBeside(int threads, int wanted)
    {
        if (_threads > 0 && Stopwatch.GetTimestamp() < _roundEnd && wanted > 0)
            return true;
        Pause();
        if (_search is null)
            return true;
        long behind = _search.StepLimit - _search.Steps;
        int offered = Math.Max(threads - wanted, behind > _grant ? threads : behind > 0 ? threads - 1 : 0);
        if (offered <= 0)
            return true;
        _began = Stopwatch.GetTimestamp();
        _roundEnd = Math.Min(_began + Round, _control.NextPause);
        _threads = _search.StartBeside(offered, _control.Deadline, _incumbent.Threshold, _control.Cancellation);
        if (_threads < threads && wanted > 0)
            return true;
        EndBy(_roundEnd);
        return wanted == 0;
    }

    public override void Pause()
    {
        if (_threads > 0)
            EndBy(long.MinValue);
    }

    public override void Dispose()
    {
        _search?.Dispose();
        (_search, _threads) = (null, 0);
    }

    private void Start()
    {
        TaskView view = scope.View;
        OspTask relaxed = view.Relaxed;
        TaskStructure structure = FreeVariables.In(relaxed.Structure, variable => relaxed.Variables[variable].IsDerived);
        long bound = _incumbent.Objective == Objective.LeastCost && _incumbent.HasPlan ? Math.Max(0, _incumbent.Bound) : relaxed.Bound;
        OspTask task = structure == relaxed.Structure && bound == relaxed.Bound ? relaxed : new OspTask(structure, relaxed.InitialState, relaxed.Rewards, bound, relaxed.Goal, relaxed.Traits);
        var options = new SymbolicOptions { Mutexes = usesMutexes, SharedMutexes = () => view.Mutexes, CostWeight = view.Costs.Weight, UsesThreads = _control.HasThreads };
        _refusal = view.Paths.HasGains ? "Symbolic search does not support actions that improve the metric." : SymbolicSearch.WhyNot(task, options);
        if (_refusal is null)
            (_search, _operators) = (new SymbolicSearch(task, scope.Memory, options) { StepLimit = 0 }, [.. view.AllowedOperators()]);
    }

    private void EndBy(long deadline)
    {
        _threads = 0;
        _search!.EndBy(deadline);
        _timeBeside += Stopwatch.GetElapsedTime(_began);
        Collect(_search);
    }

    private void Collect(SymbolicSearch search)
    {
        _steps = search.Steps;
        if (search.HasPlan && search.Utility > _relaxedUtility)
        {
            _relaxedUtility = search.Utility;
            _plans += _incumbent.OfferUnchecked([.. search.Plan.Where(action => action < _operators.Length).Select(action => _operators[action])]) ? 1 : 0;
        }

        if (search.IsFinished)
            Conclude(search);
        IsOutOfMemory = search.IsOutOfMemory;
        if (search.IsFinished || search.IsOutOfMemory)
            Dispose();
    }

    private void Conclude(SymbolicSearch search)
    {
        _isFinished = true;
        if (!search.HasPlan || (_incumbent.Objective == Objective.LeastCost ? search.Utility == _incumbent.Threshold + 1 && search.Cost > _incumbent.Bound : search.Utility <= _incumbent.Threshold))
            _incumbent.Prove();
        else if (_incumbent.Objective == Objective.MostUtility)
            _incumbent.LowerUpperBound(search.Utility);
    }
}
