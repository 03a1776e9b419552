using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Symbolic.Diagrams;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Sweeps backward from the states that are better than the incumbent, in one variable order, and starts again when the incumbent rises.</summary>
internal sealed class BackwardSearch : IDisposable
{
    private readonly long _bound;
    private readonly Findings _findings;
    private readonly Forest _forest;
    private readonly Transitions _transitions;
    private readonly Objective _objective;
    private readonly MutexFilter? _mutexes;
    private Sweep? _sweep;
    private Approach _approach = new(long.MinValue, -1, [], 0);

    public BackwardSearch(OspTask task, MemoryAccount account, SymbolicOptions options, Meeting meeting, H2Mutexes? pairs, Findings findings, Action checkpoint)
    {
        (_bound, _findings, Meeting) = (task.Bound, findings, meeting);
        _forest = new Forest(account, options, checkpoint);
        _transitions = new Transitions(task, meeting.Encoding, _forest, checkpoint);
        _objective = new Objective(task, meeting.Encoding, _forest);
        _mutexes = pairs is null ? null : new MutexFilter(meeting.Encoding, _forest, pairs);
    }

    public Meeting Meeting { get; }

    public long Steps => _forest.Steps;

    public void Initialize() => _forest.Initialize(Meeting.Encoding.Sizes);

    /// <summary>Does a piece of preparation or a step of the sweep, unless a new incumbent or order makes it futile.</summary>
    /// <param name="incumbent">Below the task's maximum.</param>
    /// <exception cref="MemoryLimitException">The step does not fit.</exception>
    public void Step(long incumbent)
    {
        if (_approach.Incumbent != incumbent)
            (_sweep, _approach) = (null, new Approach(incumbent, -1, [], 0));
        _forest.Attempt(Work, () => _findings.Meeting != Meeting || (_sweep is not null && _findings.Incumbent != incumbent), Relocate);
    }

    public void Dispose() => _forest.Dispose();

    private void Work()
    {
        if (_mutexes is { IsComplete: false })
        {
            _mutexes.Extend();
            return;
        }

        _sweep ??= new Sweep(_forest, _transitions, Direction.Backward, () => _objective.Better(_approach.Incumbent), _bound, (set, _) => _mutexes?.Apply(set) ?? set);
        _sweep.Step(layer => _approach = _approach.With(new Reach(layer.Cost, _forest.Export(layer.Closed, Meeting.Archive))));
        if (_sweep.Settled > _approach.Settled)
            Meeting.Publish(_approach = _approach with { Settled = _sweep.Settled });
    }

    private void Relocate(Relocate relocate)
    {
        _mutexes?.Relocate(relocate);
        _sweep?.Relocate(relocate);
    }
}
