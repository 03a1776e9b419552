using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Keeps a backward search going in the variable order that the forward search uses, for as long as that gains from it.</summary>
internal sealed class BackwardDriver(OspTask task, MemoryAccount account, SymbolicOptions options, SharedSearchState shared, Action checkpoint) : IDisposable
{
    private H2Mutexes? _mutexes;
    private IEnumerator<Pause>? _mutexWork;
    private BackwardSearch? _search;
    private long _pastSteps;
    private bool _isOutOfMemory;

    public long Steps => _pastSteps + (_search?.Steps ?? 0);

    public long StepsInThisOrder => _search is { } search && search.Frontiers == shared.Frontiers ? search.Steps : 0;

    public bool HasWork => HasWorkFor(shared.Incumbent);

    /// <summary>Does a piece of work; false if there is none at present.</summary>
    public bool TryStep()
    {
        if ((_mutexWork ??= ComputeMutexes().GetEnumerator()).MoveNext())
            return true;
        long incumbent = shared.Incumbent;
        if (!HasWorkFor(incumbent))
            return false;
        try
        {
            if (_search is { } search && search.Frontiers == shared.Frontiers)
                search.Step(incumbent);
            else
                Restart(shared.Frontiers!);
            return true;
        }
        catch (MemoryLimitException)
        {
            // The layers in the archive go on pruning.
            _isOutOfMemory = true;
            _search?.Dispose();
            return false;
        }
    }

    /// <summary>Only once the forward search has ended or changed its order, since that reads the archive.</summary>
    public void Dispose()
    {
        _search?.Dispose();
        _search?.Frontiers.Archive.Dispose();
    }

    private IEnumerable<Pause> ComputeMutexes()
    {
        if (!options.Mutexes)
            return [];
        if (options.SharedMutexes is { } sharedMutexes)
            _mutexes = sharedMutexes();
        else if (new FactNumbering(task.Variables) is var facts && H2Mutexes.Fits(facts))
            _mutexes = new H2Mutexes(task, facts);
        return _mutexes?.Compute() ?? [];
    }

    private bool HasWorkFor(long incumbent) =>
        options.Backward && !_isOutOfMemory && (task.Bound != OspTask.NoBound || options.CostWeight > 0) && incumbent < task.MaxUtility && shared.Frontiers?.HaveMet(incumbent) == false;

    private void Restart(SharedFrontiers frontiers)
    {
        Dispose();
        (_pastSteps, _search) = (Steps, new BackwardSearch(task, account, options, frontiers, _mutexes, shared, checkpoint));
        _search.Initialize();
    }
}
