using System.Diagnostics;
using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Symbolic;

namespace Osp.Search.Strategies;

/// <summary>Runs symbolic search for the steps that it is granted, in turns with its caller or beside it, and trades incumbents with it.</summary>
internal sealed class SymbolicTrack : IDisposable
{
    /// <summary>How long threads keep their jobs before they are shared out again.</summary>
    private static readonly long Round = Stopwatch.Frequency / 100;

    private readonly SearchContext _context;
    private readonly SymbolicSearch _search;
    private readonly int[] _operators;
    private long _threshold;
    private long _grant;
    private long _roundEnd;

    private SymbolicTrack(SearchContext context, OspTask task)
    {
        _context = context;
        _search = new SymbolicSearch(task, context.Memory, new SymbolicOptions { Mutexes = context.Options.Uses(Techniques.Mutexes) }) { StepLimit = 0 };
        _operators = [.. context.Situation.AllowedOperators()];
    }

    /// <summary>The threads on which it is running beside its caller.</summary>
    public int Threads { get; private set; }

    /// <summary>True only once its plan is with the incumbent.</summary>
    public bool HasProof { get; private set; }

    public bool IsOutOfMemory { get; private set; }

    public bool IsInTurn => !_search.IsAtStepLimit && !HasProof && !IsOutOfMemory;

    /// <summary>How much of the bound its two directions have covered.</summary>
    public long Covered => _search.CompleteCost + Math.Max(0, _search.BackwardCost);

    /// <summary>Null when symbolic search cannot take the task.</summary>
    public static SymbolicTrack? TryCreate(SearchContext context)
    {
        OspTask task = context.Situation.ToTask();
        if (context.Incumbent.Objective == Engine.Objective.LeastCost && context.Incumbent.HasPlan)
            task = new OspTask(task.Structure, task.InitialState, task.Rewards, context.Incumbent.Bound, task.Goal, task.Traits);
        return SymbolicSearch.WhyNot(task) is null ? new SymbolicTrack(context, task) : null;
    }

    /// <summary>Steps taken on spare threads count against the grant, and at most one earlier grant is carried over.</summary>
    public void Grant(long steps)
    {
        Pause();
        (_search.StepLimit, _grant, _threshold) = (Math.Min(_search.StepLimit, _search.Steps + steps) + steps, steps, _context.Incumbent.Threshold);
    }

    /// <summary>Works until the grant is spent or the planner wants control back.</summary>
    public void TakeTurn()
    {
        _search.Advance(_context.NextPause, _threshold, _context.Cancellation);
        Collect();
    }

    /// <summary>Keeps it running on the threads that the caller cannot use, and on more the further it is behind. If the caller is left with nothing to do, it waits out a round.</summary>
    /// <param name="threads">All there are.</param>
    /// <param name="wanted">Those that the caller could use.</param>
    /// <returns>Whether a thread is left for the caller.</returns>
    public bool RunBeside(int threads, int wanted)
    {
        if (Threads > 0 && Stopwatch.GetTimestamp() < _roundEnd && wanted > 0)
            return true;
        Pause();
        long behind = _search.StepLimit - _search.Steps;
        int offered = Math.Max(threads - wanted, behind > _grant ? threads : behind > 0 ? threads - 1 : 0);
        if (offered == 0 || HasProof || IsOutOfMemory)
            return true;
        _roundEnd = Math.Min(Stopwatch.GetTimestamp() + Round, _context.NextPause);
        Threads = _search.StartBeside(offered, _context.Deadline, _context.Incumbent.Threshold, _context.Cancellation);
        if (Threads < threads && wanted > 0)
            return true;
        EndBy(_roundEnd);
        return wanted == 0;
    }

    /// <summary>Ends the work beside the caller, if there is any.</summary>
    public void Pause()
    {
        if (Threads > 0)
            EndBy(long.MinValue);
    }

    public void Dispose() => _search.Dispose();

    private void EndBy(long deadline)
    {
        Threads = 0;
        _search.EndBy(deadline);
        Collect();
    }

    private void Collect()
    {
        if (_search.HasPlan && _search.Utility > _context.Incumbent.Threshold)
            _context.Incumbent.Offer([.. _search.Plan.Select(action => _operators[action])], _search.Utility);
        (HasProof, IsOutOfMemory) = (_search.IsFinished, _search.IsOutOfMemory);
    }
}
