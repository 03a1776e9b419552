using System.Diagnostics;
using Osp.OrTools.Structure;
using Osp.Search.Contracts;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.OrTools.Solving;

/// <summary>Runs a round of CP-SAT for each grant, and hands its plans and bounds to the incumbent as they come.</summary>
/// <remarks>With one thread, the planner's own sleeps while the round runs. With more, the round takes one of them.</remarks>
/// <param name="scope">The solve.</param>
/// <param name="detail">The first model; by default circuits where they fit, and otherwise counts.</param>
internal sealed class IntegerWorker(SearchScope scope, Detail? detail = null) : Prover
{
    /// <summary>The engine's successors that take about as long as a unit of CP-SAT's deterministic time.</summary>
    public const long WorkPerUnit = 10_000_000;

    /// <summary>Larger models take longer to build and presolve than they could save, and cannot be stopped promptly.</summary>
    private const long MostArcs = 70_000, MostJobs = 50_000, MostTableSize = 2_000_000, MostPathWork = 100_000_000;

    /// <summary>What the native library takes, and what a model takes for each arc and job.</summary>
    private const long BaseBytes = 64 << 20, BytesPerVariable = 4096;

    /// <summary>How long the planner's thread sleeps before it looks at its limits again.</summary>
    private const int NapMilliseconds = 5;

    private static readonly long MemoryInterval = Stopwatch.Frequency / 20;

    private readonly Incumbent _incumbent = scope.Incumbent;
    private TaskSurvey? _survey;
    private TaskShape? _shape;
    private Detail? _detail = detail;
    private SolverRound? _round;
    private string? _refusal;
    private bool _isSolved, _provedLoose, _isBeside, _hasProved;
    private long _granted, _unaccounted, _nextMemoryCheck;
    private int _plans, _bounds;

    /// <summary>What lay between the incumbent and the upper bound when the last round began.</summary>
    private double _gap;
    private TimeSpan _timeBeside;

    public override bool HasWork => _round is not null || (_granted > 0 && scope.Control.IsLongSlice);

    public override int Threads => _round is not null && _isBeside ? 1 : 0;

    public override TimeSpan TimeBeside => _timeBeside;

    /// <summary>It does not go by cost.</summary>
    public override long Covered => 0;

    public override Achievement Achievement =>
        new(_plans + _bounds + (_hasProved ? 1 : 0), _refusal is not null ? $"not used: {_refusal}" : Invariant($"found {_plans:N0} better plans and {_bounds:N0} better bounds{(_hasProved ? ", and proved the optimum" : "")}"));

    /// <summary>Whether a grant could be of use now.</summary>
    public bool IsAvailable => _refusal is null && !_isSolved && !IsOutOfMemory && _incumbent.Objective != Objective.TradeOff && scope.Control is { IsLongSlice: true, HasThreads: true };

    /// <summary>The work that the last round used.</summary>
    public long Spent { get; private set; }

    /// <summary>The first call looks at the task, and at no more than it must to find it loose.</summary>
    public Fit Fit => _provedLoose || Chosen != Detail.Circuits ? Fit.Loose : Shape(Detail.Circuits)?.Fit ?? Fit.Loose;

    /// <summary>The part of the gap between the incumbent and the upper bound that the last round closed.</summary>
    public double Progress { get; private set; }

    /// <summary>Whether the last round solved a model, and the next has a finer one.</summary>
    public bool IsRefined { get; private set; }

    private Detail Chosen => _detail ??=
        scope.View.Table.Size > MostTableSize || (_survey ??= new TaskSurvey(scope.View)).IsLoose || Shape(Detail.Circuits)?.Fit == Fit.Loose ? Detail.Counts : Detail.Circuits;

    private double Gap => _incumbent.HasPlan ? (double)_incumbent.UpperBound - _incumbent.Utility : double.MaxValue;

    public override void Grant(long work) => _granted = IsAvailable && _round is null ? work : 0;

    public override void Step() => Attend(NapMilliseconds, isBeside: false);

    public override bool RunBeside(int threads, int wanted)
    {
        if (HasWork)
            Attend(wanted == 0 ? 1 : 0, isBeside: true);
        return true;
    }

    public override void Pause()
    {
        _round?.Stop();
        while (_round is not null)
            Collect(_round, 0);
    }

    public override void Dispose()
    {
        _round?.Dispose();
        (_round, _granted) = (null, 0);
    }

    private TaskShape? Shape(Detail wanted)
    {
        try
        {
            if (_refusal is null && scope.View.Table.Size <= MostTableSize && _shape?.Detail != wanted)
                _shape = new TaskShape(_survey ??= new TaskSurvey(scope.View), wanted);
            if (_shape is null || _shape.Arcs > MostArcs || _shape.Jobs.Count > MostJobs || _shape.Movers.Sum(mover => (long)mover.Stops.Count * mover.Moves.Count) > MostPathWork)
                (_shape, _refusal) = (null, _refusal ?? "the model would be too large");
        }
        catch (OverflowException)
        {
            (_shape, _refusal) = (null, "the task's numbers are too large for it");
        }

        return _shape;
    }

    private void Attend(int milliseconds, bool isBeside)
    {
        _isBeside = isBeside;
        if (_round is null)
            Start();
        else if (IsShortOfMemory())
            Pause();
        else
            Collect(_round, milliseconds);
    }

    private void Start()
    {
        (double limit, _granted, Spent, Progress, IsRefined, _gap) = ((double)_granted / WorkPerUnit, 0, 0, 0, false, Gap);
        if (Shape(Chosen) is not { } shape || (IsOutOfMemory = scope.Memory.Available < BaseBytes + (BytesPerVariable * (shape.Arcs + shape.Jobs.Count))))
            return;
        (_unaccounted, _nextMemoryCheck) = (Environment.WorkingSet - scope.Memory.Used, Stopwatch.GetTimestamp() + MemoryInterval);
        _round = new SolverRound(shape, _incumbent.Objective, _incumbent.Cutoff, limit, givesWay: Fit != Fit.Loose);
    }

    /// <summary>The solver's memory is known only by what the process has grown. A limit on the whole process has that in it already.</summary>
    private bool IsShortOfMemory()
    {
        if (Stopwatch.GetTimestamp() < _nextMemoryCheck)
            return false;
        _nextMemoryCheck = Stopwatch.GetTimestamp() + MemoryInterval;
        return IsOutOfMemory = scope.Memory.Available < 0 || Environment.WorkingSet - _unaccounted > scope.Memory.Limit;
    }

    /// <summary>Takes one finding at a time, so that the search's course does not depend on how they bunch up.</summary>
    private void Collect(SolverRound round, int milliseconds)
    {
        if (round.Take(milliseconds) is { } finding)
        {
            if (finding.Steps is { } steps)
                _plans += _incumbent.OfferUnchecked(steps) ? 1 : 0;
            else if (!_incumbent.IsProven)
                TakeBound(finding.Bound);
            return;
        }

        if (!round.IsOver)
            return;
        (_isSolved, _refusal, Spent) = (round.IsSolved, round.Refusal, (long)(round.Spent * WorkPerUnit));
        (_provedLoose, _timeBeside) = (_provedLoose || round.ProvedLoose, _timeBeside + (_isBeside ? round.Time : TimeSpan.Zero));
        (Progress, IsRefined) = (_gap > 0 ? 1 - (Gap / _gap) : 0, _isSolved && _detail == Detail.Counts);
        if (IsRefined)
            (_detail, _isSolved) = (Detail.OrderedCounts, false);
        Dispose();
        round.ThrowIfFailed();
    }

    private void TakeBound(long bound)
    {
        if (_incumbent.Objective == Objective.LeastCost ? bound < -_incumbent.Bound : bound <= _incumbent.Threshold)
        {
            _incumbent.Prove();
            _hasProved = true;
        }
        else if (_incumbent.Objective == Objective.MostUtility && bound < _incumbent.UpperBound)
        {
            _incumbent.LowerUpperBound(bound);
            _bounds++;
        }
    }
}
