using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>Sweeps backward from the states that are better than the incumbent, and starts again when that rises.</summary>
/// <remarks>
/// Once a sweep is complete up to cost b, a reachable state with at most b left to spend that the sweep has not met
/// leads to no plan better than the incumbent. That stays true as the incumbent rises.
/// </remarks>
internal sealed class BackwardSearch(OspTask task, StateEncoding encoding, Forest forest, Transitions transitions, Objective objective, bool useMutexes, Action checkpoint)
{
    private MutexFilter? _mutexes;
    private Sweep? _latest;
    private long _latestIncumbent;

    // It serves until the latest has caught up with it.
    private Sweep? _furthest;

    /// <summary>The highest budget for which <see cref="Prune"/> does anything; -1 at first.</summary>
    public long Settled => _furthest?.Settled ?? -1;

    /// <summary>The sweep that started from this incumbent, if there is one.</summary>
    public Sweep? From(long incumbent) => _latestIncumbent == incumbent ? _latest : null;

    /// <summary>Does a piece of preparation or a step of the sweep. It can be repeated if it was given up.</summary>
    public void Step(long incumbent, Action<Layer> inspect)
    {
        if (useMutexes && _mutexes is null && task.Variables.Sum(static variable => (long)variable.Size) <= FactPairs.MaxFacts)
        {
            _mutexes = new MutexFilter(encoding, forest, new FactPairs(task, checkpoint));
        }
        else if (_mutexes is { IsComplete: false })
        {
            _mutexes.Extend();
        }
        else if (From(incumbent) is { } sweep)
        {
            sweep.Step(inspect);
            if (sweep.Settled >= Settled)
                _furthest = sweep;
        }
        else
        {
            _latest = new Sweep(forest, transitions, Direction.Backward, () => objective.Better(incumbent), task.Bound, (set, _) => _mutexes?.Apply(set) ?? set);
            _latestIncumbent = incumbent;
        }
    }

    /// <summary>Drops the states that are known to lead to nothing better within a budget.</summary>
    public int Prune(int set, long budget)
    {
        Sweep? covering = _latest?.Settled >= budget ? _latest : Settled >= budget ? _furthest : null;
        return covering is null ? set : forest.Intersect(set, covering.Within(budget));
    }

    public void Relocate(Relocate relocate)
    {
        _mutexes?.Relocate(relocate);
        _latest?.Relocate(relocate);
        if (_furthest != _latest)
            _furthest?.Relocate(relocate);
    }
}
