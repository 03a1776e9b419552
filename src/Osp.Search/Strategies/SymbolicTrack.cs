using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Symbolic;

namespace Osp.Search.Strategies;

/// <summary>Runs symbolic search in turns, and trades incumbents with it.</summary>
internal sealed class SymbolicTrack : IDisposable
{
    private readonly SearchContext _context;
    private readonly SymbolicSearch _search;
    private readonly int[] _operators;
    private long _threshold;

    private SymbolicTrack(SearchContext context, OspTask task)
    {
        _context = context;
        _search = new SymbolicSearch(task, context.Memory);
        _operators = [.. context.Situation.AllowedOperators()];
    }

    public bool HasProof => _search.IsFinished;

    public bool IsOutOfMemory => _search.IsOutOfMemory;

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

    public void BeginTurn(long steps) => (_search.StepLimit, _threshold) = (_search.Steps + steps, _context.Incumbent.Threshold);

    /// <summary>Works until the turn is over or the planner wants control back.</summary>
    public void Step()
    {
        _search.Advance(_context.NextPause, _threshold, _context.Cancellation);
        if (_search.HasPlan)
            _context.Incumbent.Offer([.. _search.Plan.Select(action => _operators[action])], _search.Utility);
    }

    public void Dispose() => _search.Dispose();
}
